using System.Diagnostics;

namespace QcdMdp.Benchmarks;

/// <summary>
/// Through NATS with durable state, each observation being sent once the one before has its decision.
/// </summary>
internal static class LoneMessage
{
    private const int Messages = 10_000;

    public static async Task ReportAsync()
    {
        await using var broker = await LocalBroker.StartAsync();
        using var worker = broker.CreateWorker(Workload.Paper.Plan());
        await worker.StartAsync();
        await using var decisions = await broker.Client.SubscribeCoreAsync<byte[]>(LocalBroker.Output + ">");
        var times = new List<double>();
        foreach (var observation in Workload.Transitions(Messages, keys: 10))
        {
            var start = Stopwatch.GetTimestamp();
            await broker.Client.PublishAsync(LocalBroker.Input + observation.Key, Workload.Json(observation));
            await decisions.Msgs.ReadAsync();
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        await worker.StopAsync();

        // The first half warms up.
        var sorted = times.Skip(Messages / 2).Order().ToArray();
        Console.WriteLine(
            $"One message at a time: median {sorted[sorted.Length / 2]:F2} ms, 99th percentile "
                + $"{sorted[sorted.Length * 99 / 100]:F2} ms"
        );
    }
}
