using System.Globalization;
using System.Reactive;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using CsCheck;
using Microsoft.Reactive.Testing;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Streaming.Tests.Events;

public sealed class PeriodOperatorTests : IDisposable
{
    private static readonly TimeZoneInfo Paris = TimeZoneInfo.FindSystemTimeZoneById(TillShop.Zone);

    private readonly TestScheduler _clock = new();
    private readonly Subject<StockEvent> _till = new();
    private readonly List<Observation> _periods = [];
    private readonly List<Notice> _notices = [];

    public void Dispose() => _till.Dispose();

    [Fact]
    public void Events_however_late_repeated_or_cut_by_restarts_give_the_decisions_of_the_same_transitions()
    {
        var plan = Scenarios.Adaptive.Plan();
        Gen.Select(Gen.Int, Gen.OneOf(0, 1, 30, 60), Gen.OneOf(3, 50, 10_000)).Seeded().Sample(Check, iter: 150);

        void Check(int seed, int hoursLate, int eventsPerRun)
        {
            var shop = new TillShop(seed, keys: 4, days: 12);
            var options = new PeriodOptions
            {
                TimeZone = Paris,
                Lateness = TimeSpan.FromHours(hoursLate),
                Scheduler = _clock,
            };
            var events = shop.Arrivals(options.Lateness)
                .Select(ToEvent)
                .Append(StockEvent.Tick(shop.End + options.Lateness));
            var folded = new List<Observation>();
            var periods = new PeriodSet(options);
            foreach (var run in events.Chunk(eventsPerRun))
            {
                run.ToObservable().Periods(periods).Subscribe(folded.Add);
                periods = Restarted(periods);
            }

            var byKey = folded.OrderBy(period => period.Key, StringComparer.Ordinal).ToArray();
            Assert.Equal(shop.Transitions, byKey);
            Assert.Equal(Pipeline.Run(plan, shop.Transitions).Decisions, Pipeline.Run(plan, byKey).Decisions);
        }
    }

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

        _till.OnCompleted();
        Assert.Equal(expected, Shown());
    }

    [Fact]
    public void A_shelf_that_is_empty_until_an_evening_delivery_has_hidden_the_days_demand()
    {
        Start(new PeriodOptions());

        Send("2026-03-10T00:00Z a count 0", "2026-03-10T21:00Z a receipt 5");

        _till.OnCompleted();
        Assert.Equal("a1 0+5>5 ran out", Shown());
    }

    [Fact]
    public void Any_keys_event_closes_the_period_for_all_once_the_lateness_has_passed()
    {
        Start(new PeriodOptions { Lateness = TimeSpan.FromHours(1) });

        Send("2026-03-10T08:00Z a count 9", "2026-03-10T08:00Z quiet count 4", "2026-03-11T00:59Z b count 1");
        Send("2026-03-10T23:59Z a sale 2");
        Assert.Empty(_periods);
        Send("2026-03-11T01:00Z b sale 1");
        Assert.Equal("a1 9+0>7; quiet1 4+0>4", Shown());
        Send("2026-03-13T01:00Z");

        Assert.Equal(
            "a1 9+0>7; quiet1 4+0>4; a2 7+0>7; quiet2 4+0>4; b1 1+0>0; a3 7+0>7; quiet3 4+0>4; b2 0+0>0",
            Shown()
        );
        Assert.Empty(_notices);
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
        Assert.Equal(
            (NoticeKind.Late, "a", 1),
            Assert.Single(_notices) is var notice ? (notice.Kind, notice.Key, notice.Step) : default
        );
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
        Assert.Equal([NoticeKind.Repeated, NoticeKind.Repeated], _notices.Select(notice => notice.Kind));
    }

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
        Assert.Equal(NoticeKind.FarAhead, Assert.Single(_notices).Kind);
    }

    [Fact]
    public void A_real_gap_is_believed_once_three_times_bear_it_out_and_no_event_is_lost()
    {
        _clock.AdvanceTo(Time("2026-12-01T00:00Z").UtcTicks);
        Start(new PeriodOptions());
        Send("2026-03-10T08:00Z a count 9", "2026-03-10T09:00Z a sale 2");

        Send("2026-05-09T09:00Z a sale 1", "2026-05-09T09:00Z a sale 2", "2026-05-09T10:00Z a sale 1");
        Assert.Empty(_periods);
        Send("2026-05-09T11:00Z a sale 1", "2026-05-10T00:00Z");

        Assert.Equal(61, _periods.Count);
        Assert.EndsWith("a60 7+0>7; a61 7+0>2", Shown());
    }

    [Fact]
    public void A_till_whose_clock_is_a_year_fast_is_never_believed()
    {
        _clock.AdvanceTo(Time("2026-03-10T08:00Z").UtcTicks);
        Start(new PeriodOptions());
        Send("2026-03-10T08:00Z a count 9");

        Send([.. Enumerable.Range(10, 40).Select(minute => $"2027-03-10T09:{minute}Z a sale 1")]);

        Assert.Empty(_periods);
    }

    [Fact]
    public void A_jump_of_centuries_does_not_decide_every_day_between()
    {
        Start(new PeriodOptions());
        Send("2026-03-10T08:00Z a count 9", "2026-03-10T09:00Z a sale 2");

        _till.OnNext(StockEvent.Tick(Time("2900-01-01T00:00Z")) with { IsSure = true });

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
        _till.OnNext(StockEvent.Tick(Time(first) + (4 * period.Length)) with { IsSure = true });

        var times = _periods
            .Take(3)
            .Select(closed => closed.Time.Value.ToString("MM-dd HH:mmzz", CultureInfo.InvariantCulture));
        Assert.Equal(starts, string.Join(", ", times));
    }

    [Fact]
    public void A_day_whose_midnight_is_skipped_starts_at_one()
    {
        Start(new PeriodOptions { TimeZone = TimeZoneInfo.FindSystemTimeZoneById("America/Havana") });

        Send("2024-03-10T04:59Z a count 5", "2024-03-10T05:00Z a sale 1");
        _till.OnCompleted();

        Assert.Equal("a1 5+0>5; a2 5+0>4", Shown());
        Assert.Equal(Time("2024-03-10T01:00-04:00"), _periods[1].Time);
    }

    [Fact]
    public void On_a_live_source_the_clock_closes_periods_until_the_subscription_ends()
    {
        _clock.AdvanceTo(Time("2026-03-10T08:00Z").UtcTicks);
        var subscription = Start(new PeriodOptions { Lateness = TimeSpan.FromHours(1) });
        Send("2026-03-10T08:00Z a count 9");

        _clock.AdvanceTo(Time("2026-03-11T01:00Z").UtcTicks - 1);
        Assert.Empty(_periods);
        _clock.AdvanceTo(Time("2026-03-12T01:00Z").UtcTicks);
        Assert.Equal("a1 9+0>9; a2 9+0>9", Shown());
        subscription.Dispose();
        _clock.AdvanceBy(TimeSpan.FromDays(5).Ticks);

        Assert.Equal(2, _periods.Count);
        Assert.False(_till.HasObservers);
    }

    [Fact]
    public void The_clock_closes_nothing_while_old_events_are_replayed()
    {
        _clock.AdvanceTo(Time("2026-12-01T00:00Z").UtcTicks);
        Start(new PeriodOptions());

        Send("2026-03-10T08:00Z a count 9", "2026-03-10T09:00Z a sale 2");
        _clock.AdvanceBy(TimeSpan.FromDays(5).Ticks);

        Assert.Empty(_periods);
    }

    [Fact]
    public void Bad_events_are_notices_and_the_stream_goes_on()
    {
        Start(new PeriodOptions());

        _till.OnNext(default);
        Send("2026-03-10T08:00Z a count 9", "2026-03-10T09:00Z a sale -2");
        _till.OnNext(new StockEvent(Key: null, Time("2026-03-10T09:00Z"), EventKind.Sale, 1));
        _till.OnCompleted();

        Assert.Equal("a1 9+0>9", Shown());
        Assert.Equal(["time", "quantity", "key"], _notices.Select(notice => notice.Reason.Split(' ')[0]));
    }

    [Fact]
    public void An_observer_may_send_events_from_inside_its_own_call()
    {
        Start(new PeriodOptions());
        _till
            .Periods(new PeriodOptions { Scheduler = _clock })
            .Take(1)
            .Subscribe(_ => Send("2026-03-11T06:00Z a receipt 5"));

        Send("2026-03-10T08:00Z a count 9", "2026-03-10T08:00Z b count 1", "2026-03-11T00:00Z", "2026-03-12T00:00Z");

        Assert.Equal("a1 9+0>9; b1 1+0>1; a2 9+5>14; b2 1+0>1", Shown());
    }

    [Fact]
    public void State_does_not_grow_with_events()
    {
        var periods = new PeriodSet(new PeriodOptions());
        var start = Time("2026-03-10T00:00Z");

        for (var sale = 0; sale < 100_000; sale++)
        {
            periods.Add(
                new StockEvent("a", start.AddMilliseconds(sale), EventKind.Sale, 1) { Id = $"{sale}" },
                default
            );
        }

        Assert.InRange(Saved(periods).Length, 1, 80_000);
        periods.CloseAll();
        Assert.True(periods.TryTake(out var day));
        Assert.Equal(100_000, day.Demand);
    }

    [Fact]
    public void Saved_periods_are_refused_if_damaged_or_for_another_calendar()
    {
        var periods = new PeriodSet(new PeriodOptions());
        periods.Add(Parse("2026-03-10T08:00Z a count 9") with { IsSure = true }, default);
        var saved = Saved(periods);

        string Refusal(byte[] bytes, PeriodOptions options) =>
            Assert.Throws<StateException>(() => PeriodSet.Restore(options, new MemoryStream(bytes))).Message;
        Assert.Contains("saved for periods of day in UTC", Refusal(saved, new() { Period = Period.Week }));
        for (var index = 0; index < saved.Length; index++)
        {
            byte[] damaged = [.. saved];
            damaged[index] ^= 0x55;
            Assert.Contains("is damaged", Refusal(damaged, new()));
            Assert.Contains("is damaged", Refusal(saved[..index], new()));
        }
    }

    [Fact]
    public void Stored_periods_still_open()
    {
        using var file = File.OpenRead(SeasonalFixture.Stored("v4-events.periods"));
        var periods = PeriodSet.Restore(new PeriodOptions { TimeZone = Paris, Scheduler = _clock }, file);
        using var subscription = _till.Periods(periods).Subscribe(_periods.Add);

        Send("2026-03-11T23:00Z");

        // The first day left 16 of milk and 5 of jam. On the second, 24 of milk came and 25 were sold.
        Assert.Equal("milk2 16+24>15; jam2 5+0>5", Shown());
    }

    private static byte[] Saved(PeriodSet periods)
    {
        using var stream = new MemoryStream();
        periods.Save(stream);
        return stream.ToArray();
    }

    private static PeriodSet Restarted(PeriodSet periods) =>
        PeriodSet.Restore(periods.Options, new MemoryStream(Saved(periods)));

    private static StockEvent ToEvent(TillShop.Event sent) =>
        new(sent.Key, sent.Time, Enum.Parse<EventKind>(sent.Kind, ignoreCase: true), sent.Quantity) { Id = sent.Id };

    private static DateTimeOffset Time(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>"TIME KEY KIND QUANTITY [ID]", or a time alone for a tick.</summary>
    private static StockEvent Parse(string text) =>
        text.Split(' ') is [var time, var key, var kind, var quantity, .. var id]
            ? ToEvent(
                new(id.FirstOrDefault(), key, Time(time), kind, int.Parse(quantity, CultureInfo.InvariantCulture))
            )
            : StockEvent.Tick(Time(text));

    private IDisposable Start(PeriodOptions options) =>
        _till
            .Periods(options with { Scheduler = _clock, Notices = Observer.Create<Notice>(_notices.Add) })
            .Subscribe(_periods.Add);

    private void Send(params string[] events) => Array.ForEach(events, text => _till.OnNext(Parse(text)));

    /// <summary>As "a1 10+5>11", which is step 1 of key a: opening 10, received 5, closing 11.</summary>
    private string Shown()
    {
        static string Show(Observation period) =>
            $"{period.Key}{period.Step} {period.State}+{period.Action}>{period.NextState}"
            + (period.Waste is { } waste ? $" waste {waste}" : "")
            + (period.Demand is { } demand ? $" demand {demand}" : "")
            + (period.InStock ? "" : " ran out");
        return string.Join("; ", _periods.Select(Show));
    }
}
