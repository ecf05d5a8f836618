using System.Diagnostics;
using System.Reactive.Subjects;
using QcdMdp.Nats;
using QcdMdp.Streaming;

namespace QcdMdp.Benchmarks;

/// <summary>
/// From observation to decision at a fixed arrival rate. Each is timed from when it was due, not from when it was sent, so a stall
/// counts against every observation that it delays. The first fifth warms up and is left out.
/// </summary>
internal static class Latency
{
    public static async Task ReportAsync()
    {
        Console.WriteLine("| Path | Arrivals a second | p50 µs | p99 µs | p99.9 µs |");
        InProcess(100_000, 1_000_000);
        await ThroughBrokerAsync(1000, 25_000);
    }

    private static void InProcess(int rate, int count)
    {
        var observations = Workload.Transitions(count, 1000).ToArray();
        var delays = new long[count];
        var index = 0;
        using var input = new Subject<Observation>();
        var due = 0L;
        input.Control(Workload.Paper.Plan()).Subscribe(_ => delays[index] = Stopwatch.GetTimestamp() - due);
        for (var start = Stopwatch.GetTimestamp(); index < count; index++)
        {
            for (due = start + (index * Stopwatch.Frequency / rate); Stopwatch.GetTimestamp() < due; )
            {
                continue;
            }
            input.OnNext(observations[index]);
        }

        Print("In process", rate, delays);
    }

    private static async Task ThroughBrokerAsync(int rate, int count)
    {
        await using var broker = await LocalBroker.StartAsync();
        using var worker = broker.Worker(Workload.Paper.Plan());
        await worker.StartAsync();
        await using var decisions = await broker.Client.SubscribeCoreAsync<byte[]>(Subjects.Out + ">");
        var observations = Workload.Transitions(count, 1000).ToArray();
        var delays = new long[count];
        var start = Stopwatch.GetTimestamp() + Stopwatch.Frequency;
        long Due(int index) => start + (index * Stopwatch.Frequency / rate);
        var sending = Task.Factory.StartNew(
            () =>
            {
                for (var index = 0; index < count; index++)
                {
                    // Sleeping, not spinning, since the broker and the worker need both cores. Waking late counts too.
                    while (Stopwatch.GetTimestamp() < Due(index))
                    {
                        Thread.Sleep(1);
                    }
                    broker
                        .Client.PublishAsync(Subjects.In + observations[index].Key, Workload.Json(observations[index]))
                        .AsTask()
                        .Wait();
                }
            },
            TaskCreationOptions.LongRunning
        );
        for (var index = 0; index < count; index++)
        {
            await decisions.Msgs.ReadAsync();
            delays[index] = Stopwatch.GetTimestamp() - Due(index);
        }

        await sending;
        await worker.StopAsync();
        Print("Through the broker, with durable state", rate, delays);
    }

    private static void Print(string path, int rate, long[] delays)
    {
        var sorted = delays.Skip(delays.Length / 5).Order().ToArray();
        Console.WriteLine(
            $"| {path} | {rate:N0} | {string.Join(" | ", new[] { 0.5, 0.99, 0.999 }.Select(share => $"{sorted[(int)(share * sorted.Length)] * 1e6 / Stopwatch.Frequency:N2}"))} |"
        );
    }
}
