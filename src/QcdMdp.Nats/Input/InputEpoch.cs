using System.Globalization;
using System.Text.Json;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using QcdMdp.Nats.Connection;
using QcdMdp.Nats.Delivery;

namespace QcdMdp.Nats.Input;

/// <summary>
/// Tells the input stream from an earlier one of the same name, whose sequence numbers it repeats. The epoch is the
/// stream's creation time as first seen, since the broker can move that time when the stream is updated.
/// </summary>
/// <remarks>
/// It is kept in the name of an idle consumer, which goes when the stream does. In case somebody removes that, it is
/// also kept in the state stream, where the broker's own time stamp says when the stream was last seen.
/// </remarks>
internal static class InputEpoch
{
    private const string Marker = "qcdmdp-epoch-";

    public static async Task<string> OfAsync(
        BrokerSession session,
        INatsJSStream stream,
        NatsNames names,
        CancellationToken cancellationToken
    )
    {
        var retention = stream.Info.Config.Retention;
        if (retention != StreamConfigRetention.Limits)
        {
            throw SettingsReader.Refusal(
                $"The stream {names.InputStream} has {retention} retention, under which a restart could lose messages. "
                    + "Create it with limits retention."
            );
        }

        var subject = names.State + "input";
        var consumers = await stream
            .ListConsumerNamesAsync(cancellationToken)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        var epoch = consumers
            .Where(name => name.StartsWith(Marker, StringComparison.Ordinal))
            .Min(StringComparer.Ordinal)
            ?[Marker.Length..];
        if (epoch is null)
        {
            var lastSeen = await session
                .Streams.GetLastAsync(names.StateStream, subject, cancellationToken)
                .ConfigureAwait(false);
            epoch = Remembered(lastSeen, stream.Info) ?? Invariant($"{stream.Info.Created.ToUnixTimeMilliseconds():x}");
            var idleConsumer = new ConsumerConfig(Marker + epoch) { FilterSubject = names.Input + Marker + epoch };
            await stream.CreateOrUpdateConsumerAsync(idleConsumer, cancellationToken).ConfigureAwait(false);
        }

        var record = JsonSerializer.SerializeToUtf8Bytes(new Sighting(Version: 1, epoch), JsonSerializerOptions.Web);
        var receipts = await session
            .Streams.PublishAsync([new Publication(subject, record)], mostInFlight: 1, cancellationToken)
            .ConfigureAwait(false);
        receipts.ThrowIfFailed();
        return epoch;
    }

    // A stream made since the last sighting has nothing older than that.
    private static string? Remembered(StoredEntry? lastSeen, StreamInfo stream)
    {
        if (lastSeen is null)
        {
            return null;
        }

        var hasOlderMessage =
            stream.State.Messages > 0
            && DateTimeOffset.Parse(stream.State.FirstTs!, CultureInfo.InvariantCulture) <= lastSeen.Time;
        if (stream.Created > lastSeen.Time && !hasOlderMessage)
        {
            return null;
        }

        try
        {
            return JsonSerializer.Deserialize<Sighting>(lastSeen.Body.Span, JsonSerializerOptions.Web)?.Epoch;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Sighting(int Version, string Epoch);
}
