using BenchmarkDotNet.Attributes;
using Microsoft.Extensions.DependencyInjection;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Nats;

namespace QcdMdp.Benchmarks;

public class WorkerBenchmarks
{
    private const int Messages = 200_000;
    private const int Batch = 2000;

    private readonly Plan _plan = Workload.Paper.Plan();
    private LocalBroker _broker;

    [IterationSetup]
    public void Setup() =>
        Task.Run(async () =>
            {
                _broker = await LocalBroker.StartAsync();
                foreach (var some in Workload.Transitions(Messages, 1000).Chunk(Batch))
                {
                    foreach (var observation in some[..^1])
                    {
                        await _broker.Client.PublishAsync(Subjects.In + observation.Key, Workload.Json(observation));
                    }
                    await new NatsJSContext(_broker.Client).PublishAsync(
                        Subjects.In + some[^1].Key,
                        Workload.Json(some[^1])
                    );
                }
            })
            .Wait();

    [IterationCleanup]
    public void Cleanup() => _broker.DisposeAsync().AsTask().Wait();

    /// <summary>Pipelined as the worker is: a batch is published, its receipts awaited, and one acknowledgement covers it.</summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Messages)]
    public async Task ConsumePublishAcknowledge()
    {
        var client = _broker.Client;
        var consumer = await new NatsJSContext(client).CreateConsumerAsync(
            Subjects.InStream,
            new("bare") { AckPolicy = ConsumerConfigAckPolicy.All, MaxAckPending = 32_768 }
        );
        await using var receipts = await client.SubscribeCoreAsync<byte[]>("receipts");
        var count = 0;
        await foreach (var message in consumer.ConsumeAsync<byte[]>(opts: new() { MaxMsgs = Batch }).Take(Messages))
        {
            await client.PublishAsync(
                Subjects.Out + message.Subject[Subjects.In.Length..],
                message.Data,
                replyTo: "receipts"
            );
            if (++count % Batch != 0)
            {
                continue;
            }
            for (var i = 0; i < Batch; i++)
            {
                await receipts.Msgs.ReadAsync();
            }
            await message.AckAsync();
        }
    }

    /// <summary>From the start of the host to its stop.</summary>
    [Benchmark(OperationsPerInvoke = Messages)]
    public async Task DurableWorker()
    {
        using var host = _broker.Worker(_plan);
        await host.StartAsync();
        while (host.Services.GetRequiredService<WorkerMonitor>().Steps < Messages)
        {
            await Task.Delay(5);
        }
        await host.StopAsync();
    }
}
