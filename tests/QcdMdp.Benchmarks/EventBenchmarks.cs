using System.Reactive.Subjects;
using BenchmarkDotNet.Attributes;
using QcdMdp.Streaming;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Benchmarks;

/// <summary>The Periods operator, beside a sum for each key that knows no time, no repeat and no count.</summary>
public class EventBenchmarks
{
    private const int Events = 1_000_000;
    private const int EventsPerKeyAndDay = 20;

    private static readonly DateTimeOffset Start = new(2026, 3, 10, 0, 0, 0, TimeSpan.Zero);
    private static readonly PeriodOptions Paris = new()
    {
        TimeZone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Paris"),
        Lateness = TimeSpan.FromHours(1),
    };

    private StockEvent[] _events;

    [Params(1000, 10_000)]
    public int Keys { get; set; }

    /// <summary>Sales with ids, of keys in random order, each up to an hour late.</summary>
    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        string[] keys = [.. Enumerable.Range(0, Keys).Select(key => $"sku-{key}")];
        var daysApart = 1.0 / (Keys * EventsPerKeyAndDay);
        StockEvent Sale(int index)
        {
            var time = Start.AddDays(index * daysApart) - (random.NextDouble() * Paris.Lateness);
            return new StockEvent(keys[random.Next(Keys)], time, EventKind.Sale, 1) { Id = $"receipt-{index}" };
        }

        _events = [.. Enumerable.Range(0, Events).Select(Sale)];
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Events)]
    public int SumByKey()
    {
        var sums = new Dictionary<string, int>();
        Play(till => till.Subscribe(sale => sums[sale.Key] = sums.GetValueOrDefault(sale.Key) + sale.Quantity));
        return sums.Count;
    }

    [Benchmark(OperationsPerInvoke = Events)]
    public int Periods()
    {
        var closed = 0;
        Play(till => till.Periods(Paris).Subscribe(_ => closed++));
        return closed;
    }

    private void Play(Func<IObservable<StockEvent>, IDisposable> subscribe)
    {
        using var till = new Subject<StockEvent>();
        using var subscription = subscribe(till);
        Array.ForEach(_events, till.OnNext);
    }
}
