using System.Buffers;
using BenchmarkDotNet.Attributes;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Benchmarks;

/// <summary>The durable worker, beside a loop that only passes the same messages through the same broker.</summary>
public class WorkerBenchmarks
{
    private const int Messages = 200_000;
    private const int Keys = 1000;
    private const int Batch = 2000;

    private readonly Plan _plan = Workload.Paper.Plan();
    private LocalBroker _broker;

    [IterationSetup]
    public void Setup() => Task.Run(FillFreshBrokerAsync).Wait();

    [IterationCleanup]
    public void Cleanup() => _broker.DisposeAsync().AsTask().Wait();

    /// <summary>
    /// Pipelined as the worker is: a batch is published, its receipts awaited, and one acknowledgement covers it.
    /// </summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Messages)]
    public Task ConsumePublishAcknowledge() => PassOnAsync(asDecisions: false);

    /// <summary>
    /// The same loop, but each message has an id and is as long as a decision. It shows the broker's share of the cost.
    /// </summary>
    [Benchmark(OperationsPerInvoke = Messages)]
    public Task WithIdsAndDecisions() => PassOnAsync(asDecisions: true);

    /// <summary>From the start of the host to its stop.</summary>
    [Benchmark(OperationsPerInvoke = Messages)]
    public Task DurableWorker() => WorkerRun.UntilPublishedAsync(_broker.CreateWorker(_plan), Messages);

    private async Task PassOnAsync(bool asDecisions)
    {
        var client = _broker.Client;
        var settings = new ConsumerConfig("bare") { AckPolicy = ConsumerConfigAckPolicy.All, MaxAckPending = 32_768 };
        var consumer = await new NatsJSContext(client).CreateConsumerAsync(LocalBroker.InputStream, settings);
        await using var receipts = await client.SubscribeCoreAsync<byte[]>("receipts");
        var decision = TypicalDecision();
        var headers = asDecisions ? new NatsHeaders() : null;
        var sent = 0;
        var inFlight = 0;
        await foreach (var message in consumer.ConsumeAsync<byte[]>(opts: new() { MaxMsgs = Batch }).Take(Messages))
        {
            var subject = LocalBroker.Output + message.Subject[LocalBroker.Input.Length..];
            headers?["Nats-Msg-Id"] = $"bare-{++sent}";
            await client.PublishAsync(subject, asDecisions ? decision : message.Data, headers, replyTo: "receipts");
            inFlight++;
            if (inFlight < Batch)
            {
                continue;
            }

            for (; inFlight > 0; inFlight--)
            {
                await receipts.Msgs.ReadAsync();
            }

            await message.AckAsync();
        }
    }

    private ReadOnlyMemory<byte> TypicalDecision()
    {
        var observation = Workload.Transitions(count: 1, Keys).Single();
        var json = new ArrayBufferWriter<byte>();
        MessageWriter.Write(json, _plan.CreateController(observation.Key).Observe(observation));
        return json.WrittenMemory;
    }

    // The receipt for the last message of a batch shows that the broker has stored the others.
    private async Task FillFreshBrokerAsync()
    {
        _broker = await LocalBroker.StartAsync();
        var jetStream = new NatsJSContext(_broker.Client);
        foreach (var batch in Workload.Transitions(Messages, Keys).Chunk(Batch))
        {
            foreach (var observation in batch[..^1])
            {
                await _broker.Client.PublishAsync(LocalBroker.Input + observation.Key, Workload.Json(observation));
            }

            await jetStream.PublishAsync(LocalBroker.Input + batch[^1].Key, Workload.Json(batch[^1]));
        }
    }
}
