using System.Reactive.Linq;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Streaming.Tests.Events;

/// <summary>Sales that come after their period has closed.</summary>
public sealed class LateSaleTests : TillTest
{
    private const int Days = 40;

    private static readonly DateTimeOffset FirstDay = Time("2026-01-05T00:00Z");

    [Fact]
    public void They_go_to_their_own_periods_until_they_become_a_habit()
    {
        Start(new PeriodOptions());
        Send("2026-03-10T08:00Z a count 90", "2026-03-13T00:00Z");

        Send("2026-03-10T09:00Z a sale 4", "2026-03-12T09:00Z a sale 1", "2026-03-14T00:00Z");
        Send("2026-03-13T09:00Z a sale 7", "2026-03-15T00:00Z", "2026-03-16T00:00Z");

        // Five came late on the fourth day, so five of the fifth day's seven count as its own.
        Assert.Equal([null, null, null, [0, 1, 0, 4], [5, 2], null], Closed.Select(day => day.LateSales));
    }

    [Theory]
    [InlineData(1, 18)]
    [InlineData(3, 20)]
    [InlineData(10, 20)]
    [InlineData(10, 10)]
    public void A_till_that_was_offline_puts_the_forecast_right_when_it_is_back(int daysOffline, int unitsOfTill)
    {
        var forecast = Forecast(day => day >= Days - 1 - daysOffline ? (unitsOfTill, Days - 1) : (0, day));

        Assert.Equal(20, forecast, tolerance: 1);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(20)]
    public void A_till_that_always_reports_the_next_day_costs_the_forecast_nothing(int unitsOfTill) =>
        Assert.Equal(20, Forecast(day => (unitsOfTill, day + 1)), tolerance: 1);

    [Fact]
    public void The_papers_controllers_decide_as_they_do_without_them()
    {
        Observation[] days = [new("a", 1, 0, 5, 3), new("a", 2, 3, 2, 0)];
        var plan = Scenarios.Paper.Plan();

        var corrected = Pipeline.Run(plan, [days[0], days[1] with { LateSales = [2, 9] }]);

        Assert.Equal(Pipeline.Run(plan, days).Decisions, corrected.Decisions);
    }

    // An item sells 20 a day, live. For each day, some of those units are reported on some day.
    private double Forecast(Func<int, (int Units, int ReportedOn)> lateOf)
    {
        var decisions = new List<Decision>();
        Clock.AdvanceTo(FirstDay.UtcTicks);
        Till.Periods(new PeriodOptions { Scheduler = Clock })
            .Control(Scenarios.Adaptive.Plan())
            .Subscribe(decisions.Add);
        Till.OnNext(new StockEvent("a", FirstDay, EventKind.Count, 10_000));
        for (var day = 0; day < Days; day++)
        {
            Clock.AdvanceTo(FirstDay.AddDays(day + 0.5).UtcTicks);
            Till.OnNext(new StockEvent("a", Clock.Now, EventKind.Sale, 20 - lateOf(day).Units));
            foreach (var sold in Enumerable.Range(0, day + 1).Where(sold => lateOf(sold).ReportedOn == day))
            {
                Till.OnNext(new StockEvent("a", FirstDay.AddDays(sold + 0.5), EventKind.Sale, lateOf(sold).Units));
            }
        }

        Clock.AdvanceTo(FirstDay.AddDays(Days).UtcTicks);
        return decisions[^1].Forecast.Value;
    }
}
