using System.Globalization;
using System.Reactive.Linq;
using CsCheck;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Streaming.Tests.Events;

/// <summary>When periods start and close, and which times are believed.</summary>
public sealed class PeriodTimeTests : TillTest
{
    [Theory]
    [InlineData(0, "2027-03-10T09:00Z a sale 1")]
    [InlineData(1, "2027-03-10T09:00Z a sale 1")]
    [InlineData(2, "2027-03-10T09:00Z a sale 1")]
    [InlineData(2, "2027-03-10T09:00Z")]
    [InlineData(2, "2026-04-10T09:00Z a sale 1")]
    public void One_event_dated_far_ahead_closes_nothing(int place, string wild)
    {
        Start(new PeriodOptions());
        List<string> events =
        [
            "2026-03-10T08:00Z a count 9",
            "2026-03-10T09:00Z a sale 2",
            "2026-03-10T10:00Z a sale 3",
        ];
        events.Insert(place, wild);

        Send([.. events, "2026-03-11T00:00Z"]);

        Assert.Equal("a1 9+0>4", Shown());
        Assert.Equal(NoticeKind.FarAhead, Assert.Single(Notices).Kind);
    }

    [Fact]
    public void A_real_gap_is_believed_once_three_times_bear_it_out_and_no_event_is_lost()
    {
        Clock.AdvanceTo(Time("2026-12-01T00:00Z").UtcTicks);
        Start(new PeriodOptions());
        Send("2026-03-10T08:00Z a count 9", "2026-03-10T09:00Z a sale 2");

        Send("2026-05-09T09:00Z a sale 1", "2026-05-09T09:00Z a sale 2", "2026-05-09T10:00Z a sale 1");
        Assert.Empty(Closed);
        Send("2026-05-09T11:00Z a sale 1", "2026-05-10T00:00Z");

        Assert.Equal(61, Closed.Count);
        Assert.EndsWith("a60 7+0>7; a61 7+0>2", Shown());
    }

    [Fact]
    public void A_till_whose_clock_is_a_year_fast_is_never_believed()
    {
        Clock.AdvanceTo(Time("2026-03-10T08:00Z").UtcTicks);
        Start(new PeriodOptions());
        Send("2026-03-10T08:00Z a count 9");

        Send([.. Enumerable.Range(10, 40).Select(minute => $"2027-03-10T09:{minute}Z a sale 1")]);

        Assert.Empty(Closed);
    }

    [Fact]
    public void A_jump_of_centuries_does_not_decide_every_day_between()
    {
        Start(new PeriodOptions());
        Send("2026-03-10T08:00Z a count 9", "2026-03-10T09:00Z a sale 2");

        Till.OnNext(StockEvent.Tick(Time("2900-01-01T00:00Z")) with { IsSure = true });

        Assert.Equal("a1 9+0>7", Shown());
    }

    [Theory]
    [InlineData("day", "2026-03-28T12:00Z", "03-28 00:00+01, 03-29 00:00+01, 03-30 00:00+02")]
    [InlineData("day", "2026-10-24T22:00Z", "10-25 00:00+02, 10-26 00:00+01, 10-27 00:00+01")]
    [InlineData("week", "2026-03-22T22:59Z", "03-16 00:00+01, 03-23 00:00+01, 03-30 00:00+02")]
    [InlineData("month", "2026-01-31T23:00Z", "02-01 00:00+01, 03-01 00:00+01, 04-01 00:00+02")]
    [InlineData("08:00:00", "2026-03-28T20:00Z", "03-28 16:00+01, 03-29 00:00+01, 03-29 08:00+02")]
    [InlineData("02:00:00", "2026-03-28T23:30Z", "03-29 00:00+01, 03-29 03:00+02, 03-29 04:00+02")]
    [InlineData("01:00:00", "2026-10-25T00:30Z", "10-25 02:00+02, 10-25 02:00+01, 10-25 03:00+01")]
    [InlineData("01:00:00", "2026-03-29T00:30Z", "03-29 01:00+01, 03-29 03:00+02, 03-29 04:00+02")]
    public void Periods_follow_the_zones_clock_through_its_changes(string length, string first, string starts)
    {
        Assert.True(Period.TryParse(length, out var period));
        Start(new PeriodOptions { Period = period, TimeZone = Paris });

        Send($"{first} a count 1", $"{first} a sale 1");
        Till.OnNext(StockEvent.Tick(Time(first) + (4 * period.Length)) with { IsSure = true });

        var times = Closed
            .Take(3)
            .Select(closed => closed.Time.Value.ToString("MM-dd HH:mmzz", CultureInfo.InvariantCulture));
        Assert.Equal(starts, string.Join(", ", times));
    }

    [Fact]
    public void A_day_whose_midnight_is_skipped_starts_at_one()
    {
        Start(new PeriodOptions { TimeZone = TimeZoneInfo.FindSystemTimeZoneById("America/Havana") });

        Send("2024-03-10T04:59Z a count 5", "2024-03-10T05:00Z a sale 1");
        Till.OnCompleted();

        Assert.Equal("a1 5+0>5; a2 5+0>4", Shown());
        Assert.Equal(Time("2024-03-10T01:00-04:00"), Closed[1].Time);
    }

    [Fact]
    public void On_a_live_source_the_clock_closes_periods_until_the_subscription_ends()
    {
        Clock.AdvanceTo(Time("2026-03-10T08:00Z").UtcTicks);
        var subscription = Start(new PeriodOptions { Lateness = TimeSpan.FromHours(1) });
        Send("2026-03-10T08:00Z a count 9");

        Clock.AdvanceTo(Time("2026-03-11T01:00Z").UtcTicks - 1);
        Assert.Empty(Closed);
        Clock.AdvanceTo(Time("2026-03-12T01:00Z").UtcTicks);
        Assert.Equal("a1 9+0>9; a2 9+0>9", Shown());
        subscription.Dispose();
        Clock.AdvanceBy(TimeSpan.FromDays(5).Ticks);

        Assert.Equal(2, Closed.Count);
        Assert.False(Till.HasObservers);
    }

    [Fact]
    public void The_clock_closes_nothing_while_old_events_are_replayed()
    {
        Clock.AdvanceTo(Time("2026-12-01T00:00Z").UtcTicks);
        Start(new PeriodOptions());

        Send("2026-03-10T08:00Z a count 9", "2026-03-10T09:00Z a sale 2");
        Clock.AdvanceBy(TimeSpan.FromDays(5).Ticks);

        Assert.Empty(Closed);
    }
}
