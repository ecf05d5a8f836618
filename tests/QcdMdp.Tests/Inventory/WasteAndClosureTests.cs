using QcdMdp.Backtesting;
using QcdMdp.Inventory;
using QcdMdp.Streaming;

namespace QcdMdp.Tests.Inventory;

/// <summary>Each new kind of period is compared with a plain one that must teach the same.</summary>
public class WasteAndClosureTests
{
    private static readonly int[] Sales = [2, 1, 3, 2, 0, 4, 2, 3, 1, 2, 9, 8];

    public static TheoryData<string> Kinds => Scenarios.KindNames;

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_shelf_emptied_by_waste_shows_the_whole_demand(string kind)
    {
        var wasted = Decide(kind, (step, sold) => new("a", step, 0, sold + 3, 0) { Waste = 3 });
        var told = Decide(kind, (step, sold) => new("a", step, 0, sold, 0) { Demand = sold });
        var soldOut = Decide(kind, (step, sold) => new("a", step, 0, sold + 3, 0));

        Assert.Equal(told, wasted);
        Assert.NotEqual(soldOut, wasted);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Sales_while_out_of_stock_are_a_floor(string kind)
    {
        var flagged = Decide(kind, (step, sold) => new("a", step, 0, sold, 0) { Demand = sold, InStock = false });
        var soldOut = Decide(kind, (step, sold) => new("a", step, 0, sold, 0));

        Assert.Equal(soldOut, flagged);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_closed_period_is_a_step_with_no_evidence(string kind)
    {
        // Stock that appears from nowhere is the other transition that counts as no evidence.
        var closed = Decide(kind, EveryThird(new("a", 0, 5, 0, 5) { Closed = true }));
        var impossible = Decide(kind, EveryThird(new("a", 0, 4, 0, 5)));
        var quiet = Decide(kind, EveryThird(new("a", 0, 5, 0, 5)));

        Assert.Equal(impossible, closed);
        Assert.NotEqual(quiet, closed);

        static Func<int, int, Observation> EveryThird(Observation odd) =>
            (step, sold) => step % 3 == 0 ? odd with { Step = step } : new("a", step, 5, sold, 5);
    }

    [Theory]
    [InlineData(-1, NoticeKind.Rejected, "waste is -1")]
    [InlineData(4, NoticeKind.Impossible, "plus the waste of 4")]
    public void Waste_that_cannot_be_is_reported(int waste, NoticeKind kind, string reason)
    {
        var notices = new Notices();
        var controller = Scenarios.Adaptive.Plan().CreateController("a");

        controller.TryReceive(new("a", 1, 0, 5, 2) { Waste = waste }, notices, out _);

        Assert.Equal(kind, Assert.Single(notices).Kind);
        Assert.Contains(reason, notices[0].Reason);
    }

    [Fact]
    public void A_recorded_shelf_marks_its_periods_and_takes_deliveries_while_closed()
    {
        var series = new DemandSeries("a", [0, 0, 2]) { Closed = [false, true, false], InStock = [true, true, false] };
        var shelf = new RecordedShelf(series, Scenarios.Adaptive.Inventory with { LeadTime = 1 }, ReportedDemand.Whole);

        Observation[] periods = [shelf.Trade(5).Value, shelf.Trade(0).Value, shelf.Trade(0).Value];

        Assert.Equal(
            [(0, false, true), (5, true, true), (3, false, false)],
            periods.Select(period => (period.NextState.Value, period.Closed, period.InStock))
        );
    }

    [Fact]
    public void A_backtest_reopens_with_the_usual_stock()
    {
        int?[] demand = [.. Enumerable.Repeat(20, 40), .. Enumerable.Repeat(0, 10), .. Enumerable.Repeat(20, 3)];
        var unmarked = new DemandSeries("a", demand);
        var marked = unmarked with { Closed = [.. demand.Select(units => units == 0)] };

        Assert.Equal(0, Lost(marked));
        Assert.NotEqual(0, Lost(unmarked));

        static long Lost(DemandSeries series) =>
            Backtest.Run([series], Scenarios.Adaptive, new() { WarmUp = 50 }).Policies["adaptive"].Lost;
    }

    private static Decision[] Decide(string kind, Func<int, int, Observation> report)
    {
        var controller = Scenarios.Kinds[kind].Plan().CreateController("a");
        return [.. Sales.Select((sold, index) => controller.Observe(report(index + 1, sold)))];
    }
}
