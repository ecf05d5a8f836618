using System.Threading.Channels;
using QcdMdp.Hosting.Transport;
using QcdMdp.RabbitMq.Connection;
using RabbitMQ.Client;

namespace QcdMdp.RabbitMq.Input;

/// <summary>One message as the broker delivered it.</summary>
/// <param name="Tag">Its number on this channel, by which it is acknowledged.</param>
/// <param name="MayBeRepeat">True if some consumer has had it before.</param>
/// <param name="RoutingKey">What it was sent with.</param>
/// <param name="Body">What it says.</param>
/// <param name="MessageId">Its sender's id for it, if any.</param>
/// <param name="Trace">Its place in a trace, if any.</param>
internal sealed record Delivery(
    ulong Tag,
    bool MayBeRepeat,
    string RoutingKey,
    byte[] Body,
    string? MessageId,
    TraceContext? Trace
);

/// <summary>A consumer's deliveries, in order. The prefetch count bounds how many wait here.</summary>
internal sealed class QueueFeed(QueueSession session) : AsyncDefaultBasicConsumer(session.Channel)
{
    private readonly Channel<Delivery> _deliveries = System.Threading.Channels.Channel.CreateUnbounded<Delivery>();

    public ChannelReader<Delivery> Deliveries => _deliveries.Reader;

    public override Task HandleBasicDeliverAsync(
        string consumerTag,
        ulong deliveryTag,
        bool redelivered,
        string exchange,
        string routingKey,
        IReadOnlyBasicProperties properties,
        ReadOnlyMemory<byte> body,
        CancellationToken cancellationToken = default
    )
    {
        // The client takes the body's memory back as soon as this returns.
        _deliveries.Writer.TryWrite(
            new(deliveryTag, redelivered, routingKey, body.ToArray(), properties.MessageId, properties.Trace())
        );
        return Task.CompletedTask;
    }

    public override Task HandleBasicCancelAsync(string consumerTag, CancellationToken cancellationToken = default) =>
        session.BreakAsync("the queue has been deleted, or has lost its leader");
}
