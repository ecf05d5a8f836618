using QcdMdp.Streaming.Events;

namespace QcdMdp.Streaming.Tests.Events;

/// <summary>Orders, and customers who wait.</summary>
public sealed class SupplyEventTests : TillTest
{
    [Fact]
    public void Orders_are_reported_from_the_first_on_and_a_late_one_with_the_next_period()
    {
        Start(new PeriodOptions());

        Send("2026-03-10T08:00Z a count 9", "2026-03-11T08:00Z a order 4", "2026-03-11T09:00Z a order 3");
        Send(
            "2026-03-12T08:00Z a sale 1",
            "2026-03-13T08:00Z a receipt 7",
            "2026-03-12T09:00Z a order 5",
            "2026-03-14T00:00Z"
        );

        Assert.Equal([null, 7, 0, 5], Closed.Select(period => period.Ordered));
        Assert.Equal("a1 9+0>9; a2 9+0>9; a3 9+0>8; a4 8+7>15", Shown());
        Assert.Contains("counts as placed in the next period", Assert.Single(Notices).Reason);
    }

    [Fact]
    public void With_backorders_what_is_owed_carries_over_even_past_a_count_of_the_empty_shelf()
    {
        Start(new PeriodOptions { Backorders = true });

        Send(
            "2026-03-10T08:00Z a count 2",
            "2026-03-10T09:00Z a sale 7",
            "2026-03-11T08:00Z a receipt 3",
            "2026-03-11T20:00Z a count 0"
        );
        Send("2026-03-12T08:00Z a receipt 10", "2026-03-12T09:00Z a sale 1", "2026-03-13T00:00Z");

        Assert.Equal("a1 2+0>-5; a2 -5+3>-2; a3 -2+10>7", Shown());
    }
}
