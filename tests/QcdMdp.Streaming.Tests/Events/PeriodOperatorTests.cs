using System.Reactive.Linq;
using CsCheck;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Streaming.Tests.Events;

/// <summary>How events add up to the transition of a period.</summary>
public sealed class PeriodOperatorTests : TillTest
{
    [Theory]
    [InlineData("a count 10, a sale 3, a receipt 5, a waste 1", "a1 10+5>11 waste 1")]
    [InlineData("a count 10, a sale 3, a return 1", "a1 10+0>8")]
    [InlineData("a count 10, a return 2", "a1 12+0>12")]
    [InlineData("a count 10, a sale 3, a count 4, a sale 1", "a1 7+0>3")]
    [InlineData("a count 0, a receipt 10, a sale 2, a count 5", "a1 0+7>5")]
    [InlineData("a sale 2, a count 5", "a1 7+0>5")]
    [InlineData("a count 2, a sale 2", "a1 2+0>0")]
    [InlineData("a count 1, a sale 4", "a1 4+0>0 demand 4")]
    [InlineData("a sale 4", "a1 4+0>0 demand 4")]
    [InlineData("a count 2, a sale 2, a receipt 9", "a1 2+9>9 ran out")]
    [InlineData("a count 3, a sale 2, a receipt 9", "a1 3+9>10")]
    [InlineData("a count 0, a receipt 9, a sale 2", "a1 0+9>7")]
    [InlineData("a count 3, a sale 2, a waste 1, a receipt 9", "a1 3+9>9 waste 1")]
    public void A_days_events_make_one_transition(string events, string expected)
    {
        Start(new PeriodOptions());

        foreach (var (hour, text) in events.Split(", ").Index())
        {
            Send($"2026-03-10T{hour:00}:00Z {text}");
        }

        Till.OnCompleted();
        Assert.Equal(expected, Shown());
    }

    [Fact]
    public void A_shelf_that_is_empty_until_an_evening_delivery_has_hidden_the_days_demand()
    {
        Start(new PeriodOptions());

        Send("2026-03-10T00:00Z a count 0", "2026-03-10T21:00Z a receipt 5");

        Till.OnCompleted();
        Assert.Equal("a1 0+5>5 ran out", Shown());
    }

    [Fact]
    public void Any_keys_event_closes_the_period_for_all_once_the_lateness_has_passed()
    {
        Start(new PeriodOptions { Lateness = TimeSpan.FromHours(1) });

        Send("2026-03-10T08:00Z a count 9", "2026-03-10T08:00Z quiet count 4", "2026-03-11T00:59Z b count 1");
        Send("2026-03-10T23:59Z a sale 2");
        Assert.Empty(Closed);
        Send("2026-03-11T01:00Z b sale 1");
        Assert.Equal("a1 9+0>7; quiet1 4+0>4", Shown());
        Send("2026-03-13T01:00Z");

        Assert.Equal(
            "a1 9+0>7; quiet1 4+0>4; a2 7+0>7; quiet2 4+0>4; b1 1+0>0; a3 7+0>7; quiet3 4+0>4; b2 0+0>0",
            Shown()
        );
        Assert.Empty(Notices);
    }

    [Theory]
    [InlineData("2026-03-10T12:00Z a sale 3", "a2 5+0>5")]
    [InlineData("2026-03-10T12:00Z a receipt 3", "a2 11+0>11")]
    [InlineData("2026-03-10T12:00Z a count 6", "a2 4+0>4")]
    [InlineData("2026-03-10T07:00Z a sale 3", "a2 8+0>8")]
    public void An_event_that_comes_too_late_corrects_the_stock_with_a_notice(string late, string expected)
    {
        Start(new PeriodOptions());
        Send("2026-03-10T08:00Z a count 10", "2026-03-10T15:00Z a sale 2", "2026-03-11T09:00Z");

        Send(late, "2026-03-12T00:00Z");

        Assert.Equal($"a1 10+0>8; {expected}", Shown());
        var notice = Assert.Single(Notices);
        Assert.Equal((NoticeKind.Late, "a", 1), (notice.Kind, notice.Key, notice.Step));
        Assert.Contains("when the others had reached 2026-03-11 09:00:00Z.", notice.Reason);
    }

    [Fact]
    public void A_late_receipt_first_makes_up_for_what_was_sold_beyond_the_books()
    {
        Start(new PeriodOptions());

        Send("2026-03-10T08:00Z a count 0", "2026-03-10T15:00Z a sale 4", "2026-03-11T09:00Z");
        Send("2026-03-10T09:00Z a receipt 10", "2026-03-12T00:00Z");

        Assert.Equal("a1 4+0>0 demand 4; a2 6+0>6", Shown());
    }

    [Fact]
    public void An_id_counts_once_for_its_key_also_after_its_period_has_closed()
    {
        Start(new PeriodOptions());
        Send("2026-03-10T08:00Z a count 9", "2026-03-10T08:00Z b count 9");

        Send("2026-03-10T09:00Z a sale 1 x", "2026-03-10T09:00Z b sale 1 x", "2026-03-10T09:00Z a sale 1 x");
        Send("2026-03-11T00:00Z", "2026-03-10T09:00Z a sale 1 x", "2026-03-12T00:00Z");

        Assert.Equal("a1 9+0>8; b1 9+0>8; a2 8+0>8; b2 8+0>8", Shown());
        Assert.Equal([NoticeKind.Repeated, NoticeKind.Repeated], Notices.Select(notice => notice.Kind));
    }

    [Fact]
    public void Bad_events_are_notices_and_the_stream_goes_on()
    {
        Start(new PeriodOptions());

        Till.OnNext(default);
        Send("2026-03-10T08:00Z a count 9", "2026-03-10T09:00Z a sale -2");
        Till.OnNext(new StockEvent(Key: null, Time("2026-03-10T09:00Z"), EventKind.Sale, 1));
        Till.OnCompleted();

        Assert.Equal("a1 9+0>9", Shown());
        Assert.Equal(["time", "quantity", "key"], Notices.Select(notice => notice.Reason.Split(' ')[0]));
    }

    [Fact]
    public void An_observer_may_send_events_from_inside_its_own_call()
    {
        Start(new PeriodOptions());
        Till.Periods(new PeriodOptions { Scheduler = Clock })
            .Take(1)
            .Subscribe(_ => Send("2026-03-11T06:00Z a receipt 5"));

        Send("2026-03-10T08:00Z a count 9", "2026-03-10T08:00Z b count 1", "2026-03-11T00:00Z", "2026-03-12T00:00Z");

        Assert.Equal("a1 9+0>9; b1 1+0>1; a2 9+5>14; b2 1+0>1", Shown());
    }
}
