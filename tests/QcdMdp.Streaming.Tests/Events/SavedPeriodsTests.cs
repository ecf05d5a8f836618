using System.Reactive.Linq;
using CsCheck;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Streaming.Tests.Events;

/// <summary>Open periods across a restart.</summary>
public sealed class SavedPeriodsTests : TillTest
{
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
                Scheduler = Clock,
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
        var periods = PeriodSet.Restore(new PeriodOptions { TimeZone = Paris, Scheduler = Clock }, file);
        using var subscription = Till.Periods(periods).Subscribe(Closed.Add);

        Send("2026-03-11T23:00Z");

        // The first day left 16 of milk and 5 of jam. On the second, 24 of milk came and 25 were sold.
        Assert.Equal("milk2 16+24>15; jam2 5+0>5", Shown());
    }

    [Fact]
    public void Periods_of_release_1_1_keep_their_held_event()
    {
        using var file = File.OpenRead(SeasonalFixture.Stored("r11-held.periods"));
        var periods = PeriodSet.Restore(new PeriodOptions { Scheduler = Clock }, file);
        using var subscription = Till.Periods(Restarted(periods)).Subscribe(Closed.Add);

        Send("2026-04-02T00:00Z");

        Assert.StartsWith("milk2 31+0>20; jam2 6+0>6", Shown());
        Assert.EndsWith("milk23 20+0>20; jam23 6+0>4", Shown());
    }

    private static byte[] Saved(PeriodSet periods)
    {
        using var stream = new MemoryStream();
        periods.Save(stream);
        return stream.ToArray();
    }

    private static PeriodSet Restarted(PeriodSet periods) =>
        PeriodSet.Restore(periods.Options, new MemoryStream(Saved(periods)));
}
