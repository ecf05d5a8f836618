using System.Reactive;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using Microsoft.Reactive.Testing;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Streaming.Tests.Events;

/// <summary>A seeded shop of several tills, each with a clock of its own, that trades for 70 days.</summary>
/// <param name="Seed">Fixes the sales.</param>
/// <param name="Offsets">How far ahead each till's clock is.</param>
/// <param name="NamesSources">True if each event names its till.</param>
/// <param name="SharesItems">True if every till sells every item. Otherwise each has two of its own.</param>
internal sealed record TillRow(int Seed, TimeSpan[] Offsets, bool NamesSources, bool SharesItems)
{
    private const int Days = 70;
    private const int ItemsPerTill = 2;

    private static readonly DateTimeOffset FirstDay = new(2024, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly Plan Plan = Scenarios.Adaptive.Plan();

    public static DateTimeOffset LastDay => FirstDay.AddDays(Days - 1);

    public TillRow Undisturbed => this with { Offsets = new TimeSpan[Offsets.Length] };

    /// <summary>The items that some till with a right clock sells.</summary>
    public IEnumerable<string> ItemsOfRightTills =>
        Enumerable
            .Range(0, ItemsPerTill * Offsets.Length)
            .Where(item => SharesItems || Offsets[item / ItemsPerTill] == TimeSpan.Zero)
            .Select(item => $"item-{item}");

    /// <param name="readAt">When a backlog is read. Null for a live source.</param>
    /// <param name="eventsPerRun">After this many the state is saved, and a new subscription starts from it.</param>
    public Result Run(DateTimeOffset? readAt, int eventsPerRun)
    {
        var clock = new TestScheduler();
        var result = new Result();
        var controllers = new ControllerSet(Plan);
        var periods = new PeriodSet(new() { Scheduler = clock, Notices = Observer.Create<Notice>(result.Notices.Add) });
        void Decide(Observation day)
        {
            Assert.True(controllers.TryReceive(day, notices: null, out var decision));
            result.EarlyDecisions += clock.Now < day.Time.Value.AddDays(1) ? 1 : 0;
            result.Forecasts[(day.Key, day.Time.Value)] = decision.Forecast.Value;
        }

        clock.AdvanceTo((readAt ?? FirstDay).UtcTicks);
        foreach (var run in Events().Chunk(eventsPerRun))
        {
            using var tills = new Subject<StockEvent>();
            using (tills.Periods(periods).Subscribe(Decide))
            {
                foreach (var (happened, sent) in run)
                {
                    clock.AdvanceTo((readAt ?? happened).UtcTicks);
                    tills.OnNext(sent);
                }
            }

            using var saved = new MemoryStream();
            periods.Save(saved);
            periods = PeriodSet.Restore(periods.Options, new MemoryStream(saved.ToArray()));
        }

        periods.CloseAll();
        Observable.Empty<StockEvent>().Periods(periods).Subscribe(Decide);
        return result;
    }

    public override string ToString() =>
        $"seed {Seed}, offsets {string.Join(' ', Offsets)}, sources {NamesSources}, shared {SharesItems}";

    // Each item is counted once, and then sells 16 to 24 a day between 8 and 20 o'clock.
    private IEnumerable<(DateTimeOffset Happened, StockEvent Sent)> Events()
    {
        var random = new Random(Seed);
        var events = new List<(DateTimeOffset Happened, StockEvent Sent)>();
        void Send(int item, DateTimeOffset time, EventKind kind, int quantity)
        {
            var till = SharesItems ? random.Next(Offsets.Length) : item / ItemsPerTill;
            var source = NamesSources ? $"till-{till}" : null;
            events.Add((time, new($"item-{item}", time + Offsets[till], kind, quantity) { Source = source }));
        }

        for (var item = 0; item < ItemsPerTill * Offsets.Length; item++)
        {
            Send(item, FirstDay.AddHours(7 + random.NextDouble()), EventKind.Count, 100_000);
            foreach (
                var day in Enumerable.Range(0, Days).SelectMany(day => Enumerable.Repeat(day, random.Next(16, 25)))
            )
            {
                Send(item, FirstDay.AddDays(day).AddHours(8 + (12 * random.NextDouble())), EventKind.Sale, 1);
            }
        }

        return events.OrderBy(sent => sent.Happened);
    }

    internal sealed class Result
    {
        public Dictionary<(string Key, DateTimeOffset Day), double> Forecasts { get; } = [];

        public List<Notice> Notices { get; } = [];

        public int EarlyDecisions { get; set; }
    }
}
