using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace QcdMdp.Nats.Connection;

/// <summary>A connection for a tool. Unlike the worker's, it does not wait for a broker that is down.</summary>
internal static class ShortConnection
{
    /// <exception cref="IOException">The broker cannot be used.</exception>
    public static async Task UseAsync(BrokerContext context, Func<NatsJSContext, Task> work)
    {
        try
        {
            var connection = await context.Connector.ConnectAsync(CancellationToken.None).ConfigureAwait(false);
            await using var owned = connection.ConfigureAwait(false);
            await work(new NatsJSContext(connection)).ConfigureAwait(false);
        }
        catch (NatsJSApiException e) when (e.Error.ErrCode == JetStreamErrors.StreamNotFound)
        {
            throw SettingsReader.Refusal(
                $"The broker at {context.Settings.Address} has no stream {context.Names.InputStream}, so no "
                    + $"worker has run on it. Check --nats-url and --nats-prefix."
            );
        }
        catch (NatsException e)
        {
            var message =
                $"The broker at {context.Settings.Address} cannot be used: {e.Message.TrimEnd('.')}. "
                + "Start nats-server -js, or give --nats-url.";
            throw context.Settings.RefusalFor(e) ?? (Exception)new IOException(message, e);
        }
    }

    /// <summary>The messages that a stream now holds, from some sequence number on.</summary>
    public static async Task ReadAsync(
        INatsJSStream stream,
        long from,
        Func<INatsJSMsg<byte[]>, Task> visit,
        CancellationToken cancellationToken
    )
    {
        var last = stream.Info.State.LastSeq;
        var settings = new ConsumerConfig($"qcdmdp-tool-{Guid.NewGuid():N}")
        {
            DeliverPolicy = ConsumerConfigDeliverPolicy.ByStartSequence,
            OptStartSeq = (ulong)Math.Max(1, from),
            AckPolicy = ConsumerConfigAckPolicy.None,
            InactiveThreshold = TimeSpan.FromMinutes(1),
        };
        var consumer = await stream.CreateOrUpdateConsumerAsync(settings, cancellationToken).ConfigureAwait(false);
        if (consumer.Info.NumPending > 0)
        {
            await foreach (
                var message in consumer
                    .ConsumeAsync<byte[]>(opts: Pulls.For(consumer), cancellationToken: cancellationToken)
                    .ConfigureAwait(false)
            )
            {
                var metadata = message.Metadata.GetValueOrDefault();
                if (metadata.Sequence.Stream <= last)
                {
                    await visit(message).ConfigureAwait(false);
                }

                if (metadata.Sequence.Stream >= last || metadata.NumPending == 0)
                {
                    break;
                }
            }
        }

        await stream.DeleteConsumerAsync(settings.Name!, cancellationToken).ConfigureAwait(false);
    }
}
