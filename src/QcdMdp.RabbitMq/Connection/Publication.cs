using RabbitMQ.Client;

namespace QcdMdp.RabbitMq.Connection;

/// <summary>A message to publish. Those with the same exchange and routing key keep their order.</summary>
internal sealed class Publication(string exchange, string routingKey, ReadOnlyMemory<byte> body)
{
    public string Exchange => exchange;

    public string RoutingKey => routingKey;

    public ReadOnlyMemory<byte> Body => body;

    public BasicProperties Properties { get; init; } = new() { Persistent = true, ContentType = "application/json" };

    /// <summary>True once the broker has confirmed it, so that a later attempt leaves it out.</summary>
    public bool IsConfirmed { get; set; }
}
