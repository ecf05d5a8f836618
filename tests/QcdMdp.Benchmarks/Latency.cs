using System.Diagnostics;
using System.Reactive.Subjects;
using QcdMdp.Streaming;

namespace QcdMdp.Benchmarks;

/// <summary>
/// From observation to decision at a fixed arrival rate. Each is timed from when it was due, not from when it was sent,
/// so a stall counts against every observation that it delays. The first fifth warms up and is left out.
/// </summary>
internal static class Latency
{
    private const int Keys = 1000;

    public static async Task ReportAsync()
    {
        Console.WriteLine("| Path | Arrivals a second | p50 µs | p99 µs | p99.9 µs |");
        InProcess(rate: 100_000, count: 1_000_000);
        await ThroughBrokerAsync(rate: 1000, count: 25_000);
    }

    private static void InProcess(int rate, int count)
    {
        var observations = Workload.Transitions(count, Keys).ToArray();
        var delays = new List<long>(count);
        var due = 0L;
        using var input = new Subject<Observation>();
        input.Control(Workload.Paper.Plan()).Subscribe(_ => delays.Add(Stopwatch.GetTimestamp() - due));

        var arrivals = new Arrivals(Stopwatch.GetTimestamp(), rate);
        for (var index = 0; index < count; index++)
        {
            due = arrivals.Due(index);
            while (Stopwatch.GetTimestamp() < due)
            {
                // Spinning, since no sleep is this short.
            }

            input.OnNext(observations[index]);
        }

        Print("In process", rate, delays);
    }

    private static async Task ThroughBrokerAsync(int rate, int count)
    {
        await using var broker = await LocalBroker.StartAsync();
        using var worker = broker.CreateWorker(Workload.Paper.Plan());
        await worker.StartAsync();
        await using var decisions = await broker.Client.SubscribeCoreAsync<byte[]>(LocalBroker.Output + ">");
        var observations = Workload.Transitions(count, Keys).ToArray();

        var inOneSecond = Stopwatch.GetTimestamp() + Stopwatch.Frequency;
        var arrivals = new Arrivals(inOneSecond, rate);
        var sending = Task.Factory.StartNew(
            () => Send(broker, observations, arrivals),
            TaskCreationOptions.LongRunning
        );
        var delays = new List<long>(count);
        for (var index = 0; index < count; index++)
        {
            await decisions.Msgs.ReadAsync();
            delays.Add(Stopwatch.GetTimestamp() - arrivals.Due(index));
        }

        await sending;
        await worker.StopAsync();
        Print("Through the broker, with durable state", rate, delays);
    }

    private static void Send(LocalBroker broker, Observation[] observations, Arrivals arrivals)
    {
        foreach (var (index, observation) in observations.Index())
        {
            // Sleeping, not spinning, since the broker and the worker need both cores. Waking late counts too.
            while (Stopwatch.GetTimestamp() < arrivals.Due(index))
            {
                Thread.Sleep(1);
            }

            broker.Client.PublishAsync(LocalBroker.Input + observation.Key, Workload.Json(observation)).AsTask().Wait();
        }
    }

    private static void Print(string path, int rate, List<long> delays)
    {
        var sorted = delays.Skip(delays.Count / 5).Order().ToArray();
        string Microseconds(double share) => $"{sorted[(int)(share * sorted.Length)] * 1e6 / Stopwatch.Frequency:N2}";
        Console.WriteLine(
            $"| {path} | {rate:N0} | {Microseconds(0.5)} | {Microseconds(0.99)} | {Microseconds(0.999)} |"
        );
    }

    /// <summary>When each observation is due, in stopwatch ticks.</summary>
    private readonly record struct Arrivals(long Start, int PerSecond)
    {
        public long Due(int index) => Start + (index * Stopwatch.Frequency / PerSecond);
    }
}
