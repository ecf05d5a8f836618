using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace QcdMdp.RabbitMq.Connection;

/// <summary>Creates the exchanges and queues that are missing. Those that exist are left as they are.</summary>
internal static class Topology
{
    /// <summary>
    /// From RabbitMQ 4 a message is dropped after 20 deliveries, unless a limit is set. A crash is no reason to.
    /// </summary>
    private const int DeliveryLimit = 1_000_000_000;

    /// <summary>Each is of one batch. The broker is seldom even one batch behind with the acknowledgements.</summary>
    private const int NotesKept = 16;

    public static async Task CreateMissingAsync(
        IConnection connection,
        RabbitMqNames names,
        CancellationToken cancellationToken
    )
    {
        foreach (var name in new[] { names.Input, names.Decisions, names.DeadLetters, names.Handover })
        {
            var hasQueue = await HasQueueAsync(connection, name, cancellationToken).ConfigureAwait(false);
            using var channel = await connection
                .CreateChannelAsync(cancellationToken: cancellationToken)
                .ConfigureAwait(false);
            await channel
                .ExchangeDeclareAsync(name, ExchangeType.Topic, durable: true, cancellationToken: cancellationToken)
                .ConfigureAwait(false);
            if (!hasQueue)
            {
                var settings = QueueSettings(name, names);
                await channel
                    .QueueDeclareAsync(
                        name,
                        durable: true,
                        exclusive: false,
                        autoDelete: false,
                        settings,
                        cancellationToken: cancellationToken
                    )
                    .ConfigureAwait(false);
            }

            await channel
                .QueueBindAsync(name, name, routingKey: "#", cancellationToken: cancellationToken)
                .ConfigureAwait(false);
            await channel.CloseAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    private static Dictionary<string, object?> QueueSettings(string name, RabbitMqNames names)
    {
        var settings = new Dictionary<string, object?>
        {
            ["x-queue-type"] = "quorum",
            ["x-single-active-consumer"] = name == names.Input,
            ["x-delivery-limit"] = DeliveryLimit,

            // Should a policy limit the length, a full queue refuses the sender and keeps what it has.
            ["x-overflow"] = "reject-publish",
        };
        if (name == names.Handover)
        {
            settings["x-overflow"] = "drop-head";
            settings["x-max-length"] = NotesKept;
        }

        return settings;
    }

    // Asking for a queue that is missing closes the channel.
    private static async Task<bool> HasQueueAsync(
        IConnection connection,
        string name,
        CancellationToken cancellationToken
    )
    {
        using var channel = await connection
            .CreateChannelAsync(cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        try
        {
            await channel.QueueDeclarePassiveAsync(name, cancellationToken).ConfigureAwait(false);
            await channel.CloseAsync(cancellationToken).ConfigureAwait(false);
            return true;
        }
        catch (OperationInterruptedException e) when (e.ShutdownReason?.ReplyCode == Constants.NotFound)
        {
            return false;
        }
    }
}
