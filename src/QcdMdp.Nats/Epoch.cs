using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace QcdMdp.Nats;

/// <summary>
/// Tells the input stream from an earlier one of the same name, whose sequence numbers it repeats. The broker can move a stream's
/// creation time when it is updated, so the time first seen is kept in the name of an idle consumer, which lasts as long as the stream.
/// </summary>
internal static class Epoch
{
    private const string Marker = "qcdmdp-epoch-";

    public static async ValueTask<string> OfAsync(INatsJSStream stream, CancellationToken cancellationToken)
    {
        if (stream.Info.Config.Retention != StreamConfigRetention.Limits)
        {
            throw NatsSettings.Refusal(
                $"The stream {Subjects.InStream} has {stream.Info.Config.Retention} retention, under which a restart could lose messages. Create it with limits retention."
            );
        }
        await foreach (var name in stream.ListConsumerNamesAsync(cancellationToken).ConfigureAwait(false))
        {
            if (name.StartsWith(Marker, StringComparison.Ordinal))
            {
                return name[Marker.Length..];
            }
        }

        var epoch = Invariant($"{stream.Info.Created.ToUnixTimeMilliseconds():x}");
        await stream
            .CreateOrUpdateConsumerAsync(
                new ConsumerConfig(Marker + epoch) { FilterSubject = Subjects.In + Marker + epoch },
                cancellationToken
            )
            .ConfigureAwait(false);
        return epoch;
    }
}
