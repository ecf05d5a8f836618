using System.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using QcdMdp.Conformance;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace QcdMdp.Service.Tests.Rig;

/// <summary>One deployment's names on a server, and a client that sends to its input and reads its output.</summary>
internal sealed class RabbitDeployment(RabbitServer server) : IBrokerUnderTest, IAsyncDisposable
{
    private const int MessagesPerBurst = 1000;

    private readonly List<PublishedMessage> _published = [];
    private IConnection _connection;
    private IChannel _reading;

    public string Prefix { get; init; } = $"t{Guid.NewGuid():N}"[..12];

    public string SourceName => "rabbitmq";

    public bool MayRepeat => true;

    public bool HasStandby => true;

    public string[] Arguments => ["--source", "rabbitmq", "--rabbitmq-url", server.Url, "--rabbitmq-prefix", Prefix];

    public void AddTo(IServiceCollection services) =>
        services.AddQcdMdpRabbitMq(
            new ConfigurationBuilder()
                .AddCommandLine([$"QcdMdp:RabbitMq:Url={server.Url}", $"QcdMdp:RabbitMq:Prefix={Prefix}"])
                .Build()
        );

    public Task SendAsync(IEnumerable<(string Token, string Body)> messages) =>
        SendAsync([.. messages.Select(message => new SentMessage(message.Token, message.Body))], default);

    public async Task SendAsync(IReadOnlyList<SentMessage> messages, CancellationToken cancellationToken)
    {
        await using var channel = await OpenChannelAsync();
        foreach (var burst in messages.Chunk(MessagesPerBurst))
        {
            var confirmed = 0UL;
            var last = await channel.GetNextPublishSequenceNumberAsync(cancellationToken) + (ulong)burst.Length - 1;
            Task Note(object sender, BasicAckEventArgs answer) =>
                Task.FromResult(confirmed = Math.Max(confirmed, answer.DeliveryTag));
            channel.BasicAcksAsync += Note;
            foreach (var message in burst)
            {
                var properties = new BasicProperties { Persistent = true };
                if (message.TraceParent is { } parent)
                {
                    properties.Headers = new Dictionary<string, object> { ["traceparent"] = parent };
                }

                await channel.BasicPublishAsync(
                    $"{Prefix}.in",
                    message.Token,
                    mandatory: false,
                    properties,
                    Encoding.UTF8.GetBytes(message.Body),
                    cancellationToken
                );
            }

            await Eventually.Holds(() => confirmed == last);
            channel.BasicAcksAsync -= Note;
        }
    }

    public async Task<uint> CountAsync(string queue)
    {
        await using var channel = await OpenChannelAsync();
        return await channel.MessageCountAsync($"{Prefix}.{queue}");
    }

    public async Task<IReadOnlyList<PublishedMessage>> ReadDecisionsAsync(CancellationToken cancellationToken)
    {
        if (_reading is not { IsOpen: true })
        {
            await StartReadingAsync();
        }

        await Eventually.Holds(async () => await CountAsync("out") == 0);

        // The channel's answer comes behind the deliveries that were on their way.
        await _reading.MessageCountAsync($"{Prefix}.out", cancellationToken);
        lock (_published)
        {
            return [.. _published];
        }
    }

    public Task InterruptAsync(CancellationToken cancellationToken) => server.KillAndStartAsync();

    public async Task<IChannel> OpenChannelAsync()
    {
        if (_connection is not { IsOpen: true })
        {
            _connection = await new ConnectionFactory
            {
                Uri = new(server.Url),
                AutomaticRecoveryEnabled = false,
            }.CreateConnectionAsync();
        }

        return await _connection.CreateChannelAsync(
            new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: false)
        );
    }

    public async ValueTask DisposeAsync() => await (_connection?.AbortAsync() ?? Task.CompletedTask);

    private async Task StartReadingAsync()
    {
        const int DeliveriesPerAcknowledgement = 500;
        var channel = _reading = await OpenChannelAsync();
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += async (_, delivery) =>
        {
            object parent = null;
            delivery.BasicProperties.Headers?.TryGetValue("traceparent", out parent);
            var trace = parent is byte[] bytes ? Encoding.UTF8.GetString(bytes) : null;
            lock (_published)
            {
                _published.Add(
                    new(delivery.BasicProperties.MessageId, Encoding.UTF8.GetString(delivery.Body.Span), trace)
                );
            }

            if (delivery.DeliveryTag % DeliveriesPerAcknowledgement == 0)
            {
                await channel.BasicAckAsync(delivery.DeliveryTag, multiple: true);
            }
        };
        await channel.BasicQosAsync(prefetchSize: 0, 4 * DeliveriesPerAcknowledgement, global: false);
        await channel.BasicConsumeAsync($"{Prefix}.out", autoAck: false, consumer);
    }
}
