using CsCheck;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Streaming.Tests.Events;

/// <summary>Tills whose clocks are wrong, and what an operator can do about them.</summary>
public sealed class WrongClockTests : TillTest
{
    /// <summary>From ten minutes to ten years either way, evenly on a logarithmic scale.</summary>
    private static readonly Gen<TimeSpan> AnyOffset = Gen.Select(Gen.Int[0, 1000], Gen.OneOf(1, 1, -1), (size, sign) =>
        TimeSpan.FromMinutes(sign * Math.Round(10 * Math.Pow(525_600, size / 1000.0)))
    );

    /// <summary>Three to seven tills, of which fewer than half are wrong, all alike or each in its own way.</summary>
    private static readonly Gen<TimeSpan[]> Minority =
        from tills in Gen.Int[3, 7]
        from wrong in AnyOffset.Array[1, (tills - 1) / 2]
        from areAlike in Gen.Bool
        select wrong.Select(own => areAlike ? wrong[0] : own).Concat(new TimeSpan[tills - wrong.Length]).ToArray();

    [Theory]
    [InlineData(null)]
    [InlineData("2024-03-11T00:00Z")]
    [InlineData("2040-01-01T00:00Z")]
    public void Any_minority_of_wrong_clocks_leaves_the_other_tills_items_their_forecasts(string readAt)
    {
        var shops = Gen.Select(Gen.Int, Minority, Gen.Bool, (seed, offsets, names) =>
            new TillRow(seed, offsets, names, SharesItems: false)
        );
        Gen.Select(shops, Gen.OneOf(137, 537, 100_000)).Seeded().Sample(Check, iter: 30);

        void Check(TillRow shop, int eventsPerRun) =>
            AssertForecastsKept(shop, readAt is null ? null : Time(readAt), eventsPerRun, tolerance: 0.05);
    }

    // A slow till's sales are counted a period or more late, and two such reshuffled logs differ by up to a tenth.
    [Theory]
    [InlineData(null, true)]
    [InlineData(null, false)]
    [InlineData("2040-01-01T00:00Z", true)]
    public void Items_that_a_wrong_till_also_sells_keep_most_of_their_forecasts(string readAt, bool names)
    {
        var shops = Gen.Select(Gen.Int, Minority, (seed, offsets) =>
            new TillRow(seed, offsets, names, SharesItems: true)
        );
        shops
            .Seeded()
            .Sample(
                shop => AssertForecastsKept(shop, readAt is null ? null : Time(readAt), 537, tolerance: 0.2),
                iter: 15
            );
    }

    [Theory]
    [InlineData(null, true, "the clock of source 'till-0' is about 2 days ahead")]
    [InlineData(null, false, "is about 2 days ahead")]
    [InlineData("2040-01-01T00:00Z", true, "the clock of source 'till-0' is about 2 days ahead")]
    [InlineData("2040-01-01T00:00Z", false, "is about 2 days ahead")]
    public void A_till_two_days_ahead_gets_one_notice_and_makes_no_sale_late(string readAt, bool names, string reason)
    {
        var shop = new TillRow(Seed: 1, [TimeSpan.FromDays(2), default, default, default], names, SharesItems: true);

        var notices = shop.Run(readAt is null ? null : Time(readAt), eventsPerRun: 137).Notices;

        Assert.Contains(reason, Assert.Single(notices, notice => notice.Kind == NoticeKind.WrongClock).Reason);
        Assert.DoesNotContain(notices, notice => notice.Kind == NoticeKind.Late);

        // The two before the proof are each said to be held.
        Assert.InRange(notices.Count, 1, 3);
    }

    [Theory]
    [InlineData("2027-03-10T08:00Z a count 9, 2027-03-11T09:00Z a sale 1, 2026-03-10T08:00Z b count 1")]
    [InlineData("2026-03-10T08:00Z b count 1, 2026-04-10T08:00Z")]
    [InlineData(
        "2026-03-10T08:00Z b count 1, 2026-03-23T08:00Z, 2026-03-23T09:00Z, 2026-04-05T08:00Z, 2027-04-05T08:00Z, "
            + "2027-04-05T09:00Z"
    )]
    public void No_run_of_future_dates_closes_a_period_before_the_real_clock_does(string events)
    {
        Clock.AdvanceTo(Time("2026-03-10T08:00Z").UtcTicks);
        Start(new PeriodOptions());

        Send(events.Split(", "));
        Clock.AdvanceTo(Time("2026-03-11T00:00Z").UtcTicks - 1);
        Assert.Empty(Closed);
        Clock.AdvanceBy(1);

        Assert.Equal("b1 1+0>1", Shown());
    }

    [Fact]
    public void A_clock_a_minute_fast_dates_its_sale_but_does_not_end_the_day()
    {
        Clock.AdvanceTo(Time("2026-03-10T23:59Z").UtcTicks);
        Start(new PeriodOptions());

        Send("2026-03-10T23:58Z a count 9", "2026-03-11T00:00Z a sale 1", "2026-03-10T23:59Z a sale 2");
        Clock.AdvanceBy(TimeSpan.FromDays(1.5).Ticks);

        Assert.Equal("a1 9+0>7; a2 7+0>6", Shown());
        Assert.Empty(Notices);
    }

    [Fact]
    public void A_weekend_in_a_backlog_is_believed_once_most_keys_or_a_silence_bear_it_out()
    {
        Clock.AdvanceTo(Time("2026-12-01T00:00Z").UtcTicks);
        Start(new PeriodOptions());
        Send("2026-03-07T08:00Z a count 9", "2026-03-07T08:00Z b count 9", "2026-03-09T08:00Z a sale 1");
        Assert.Empty(Closed);

        Send("2026-03-09T09:00Z b sale 1", "2026-03-11T08:00Z a sale 1");
        Assert.Equal(2 * 2, Closed.Count);
        Clock.AdvanceBy(TimeSpan.FromSeconds(5).Ticks);

        Assert.Equal(2 * 4, Closed.Count);
        Assert.Empty(Notices);
    }

    [Fact]
    public void Held_events_can_be_listed_and_dropped_and_one_too_many_is_refused()
    {
        var now = Time("2026-03-10T08:00Z");
        var periods = new PeriodSet(new PeriodOptions());
        StockEvent Ahead(int index) => new("a", now.AddYears(1), EventKind.Sale, 1) { Source = $"till-{index % 2}" };
        periods.Add(Parse("2026-03-10T08:00Z a count 9"), now);

        Assert.All(Enumerable.Range(0, 1000), index => Assert.Null(periods.Add(Ahead(index), now)));
        Assert.Contains("is not counted", periods.Add(Ahead(0), now).Reason);
        Assert.Equal(500, periods.DropHeld("till-1").Count);

        Assert.Equal(Enumerable.Repeat(Ahead(0), 500), periods.GetClock().Held);
    }

    [Fact]
    public void A_clock_that_is_put_back_opens_its_periods_again_under_new_steps()
    {
        Clock.AdvanceTo(Time("2026-03-10T08:00Z").UtcTicks);
        var periods = new PeriodSet(new PeriodOptions { Scheduler = Clock });
        Till.Periods(periods).Subscribe(Closed.Add);
        Send("2026-03-10T08:00Z a count 9");
        Till.OnNext(Parse("2026-03-12T08:00Z a sale 1") with { IsSure = true });

        Assert.True(periods.PutBack(Clock.Now));
        Send("2026-03-10T08:01Z a sale 2");
        Clock.AdvanceTo(Time("2026-03-11T00:00Z").UtcTicks);

        Assert.Equal("a1 9+0>9; a2 9+0>9; a3 9+0>6", Shown());
        Assert.Equal(Time("2026-03-10T00:00Z"), Closed[2].Time);
        Assert.False(periods.PutBack(Clock.Now));
    }

    private static void AssertForecastsKept(TillRow shop, DateTimeOffset? readAt, int eventsPerRun, double tolerance)
    {
        var undisturbed = shop.Undisturbed.Run(readAt, eventsPerRun: int.MaxValue);

        var disturbed = shop.Run(readAt, eventsPerRun);

        // The day before the last, since the end of the source closes the last one early.
        var day = TillRow.LastDay.AddDays(-1);
        Assert.All(shop.ItemsOfRightTills, item =>
            Assert.Equal(1, disturbed.Forecasts[(item, day)] / undisturbed.Forecasts[(item, day)], tolerance)
        );
        Assert.Equal(undisturbed.EarlyDecisions, disturbed.EarlyDecisions);
    }
}
