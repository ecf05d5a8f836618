using System.Text;
using System.Threading.Channels;
using BenchmarkDotNet.Attributes;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace QcdMdp.Benchmarks;

/// <summary>
/// The durable worker, beside a loop that only passes the same messages through the same quorum queues.
/// </summary>
public class RabbitMqBenchmarks
{
    private const int Messages = 40_000;
    private const int Keys = 1000;
    private const int Batch = 2000;
    private const int Prefetch = 2 * Batch;

    private readonly Plan _plan = Workload.Paper.Plan();
    private LocalRabbitMq _server;
    private IConnection _connection;
    private IChannel _channel;
    private Channel<ulong> _confirmations;
    private string _prefix;

    private string Input => $"{_prefix}.in";

    private string Output => $"{_prefix}.out";

    [GlobalSetup]
    public void StartServer() => _server = new LocalRabbitMq();

    [GlobalCleanup]
    public void StopServer() => _server.Dispose();

    [IterationSetup]
    public void Setup() => Task.Run(FillFreshQueueAsync).Wait();

    [IterationCleanup]
    public void Cleanup() => Task.Run(DeleteQueuesAsync).Wait();

    /// <summary>A batch is published, its confirmations awaited, and one acknowledgement covers it.</summary>
    [Benchmark(Baseline = true, OperationsPerInvoke = Messages)]
    public async Task ConsumeConfirmAcknowledge()
    {
        var deliveries = Channel.CreateUnbounded<(ulong Tag, string Key, byte[] Body)>();
        await using var reading = await _connection.CreateChannelAsync();
        var consumer = new AsyncEventingBasicConsumer(reading);
        consumer.ReceivedAsync += (_, delivery) =>
            deliveries.Writer.WriteAsync((delivery.DeliveryTag, delivery.RoutingKey, delivery.Body.ToArray())).AsTask();
        await reading.BasicQosAsync(prefetchSize: 0, Prefetch, global: false);
        await reading.BasicConsumeAsync(Input, autoAck: false, consumer);
        await foreach (var (tag, key, body) in deliveries.Reader.ReadAllAsync().Take(Messages))
        {
            await PublishAsync(Output, key, body);
            if (tag % Batch == 0)
            {
                await AllConfirmedAsync();
                await reading.BasicAckAsync(tag, multiple: true);
            }
        }
    }

    /// <summary>From the start of the host to its stop.</summary>
    [Benchmark(OperationsPerInvoke = Messages)]
    public Task DurableWorker()
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Configuration.AddCommandLine([
            "QcdMdp:Source=rabbitmq",
            $"QcdMdp:RabbitMq:Url={_server.Url}",
            $"QcdMdp:RabbitMq:Prefix={_prefix}",
            $"QcdMdp:State={_server.NewFolder(_prefix)}",
        ]);
        builder.Services.AddSingleton(_plan).AddQcdMdp(builder.Configuration).AddQcdMdpRabbitMq(builder.Configuration);
        return WorkerRun.UntilPublishedAsync(builder.Build(), Messages);
    }

    private async Task FillFreshQueueAsync()
    {
        _prefix = $"run{Guid.NewGuid():N}"[..12];
        _connection = await new ConnectionFactory { Uri = new(_server.Url) }.CreateConnectionAsync();
        _channel = await _connection.CreateChannelAsync(
            new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: false)
        );
        _confirmations = Channel.CreateUnbounded<ulong>();
        _channel.BasicAcksAsync += (_, answer) => _confirmations.Writer.WriteAsync(answer.DeliveryTag).AsTask();
        await DeclareAsync(Input, hasOneConsumer: true);
        await DeclareAsync(Output, hasOneConsumer: false);
        foreach (var batch in Workload.Transitions(Messages, Keys).Chunk(Batch))
        {
            foreach (var observation in batch)
            {
                await PublishAsync(Input, observation.Key, Encoding.UTF8.GetBytes(Workload.Json(observation)));
            }

            await AllConfirmedAsync();
        }
    }

    private async Task DeclareAsync(string name, bool hasOneConsumer)
    {
        var arguments = new Dictionary<string, object>
        {
            ["x-queue-type"] = "quorum",
            ["x-single-active-consumer"] = hasOneConsumer,
        };
        await _channel.ExchangeDeclareAsync(name, ExchangeType.Topic, durable: true);
        await _channel.QueueDeclareAsync(name, durable: true, exclusive: false, autoDelete: false, arguments);
        await _channel.QueueBindAsync(name, name, "#");
    }

    private ValueTask PublishAsync(string exchange, string key, byte[] body) =>
        _channel.BasicPublishAsync(exchange, key, mandatory: false, new BasicProperties { Persistent = true }, body);

    // One queue confirms in order, so the last confirmation stands for all.
    private async Task AllConfirmedAsync()
    {
        var last = await _channel.GetNextPublishSequenceNumberAsync() - 1;
        while (await _confirmations.Reader.ReadAsync() < last) { }
    }

    private async Task DeleteQueuesAsync()
    {
        await _channel.QueueDeleteAsync(Input);
        await _channel.QueueDeleteAsync(Output);
        await _connection.DisposeAsync();
    }
}
