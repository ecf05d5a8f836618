using NATS.Client.JetStream;
using QcdMdp.Nats.Connection;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Nats.Input;

/// <summary>
/// Finds the subjects under which keys are sent. Senders choose them, and usually take the key itself.
/// </summary>
internal static class KeyTokens
{
    /// <summary>If this many of the newest messages all have their key as their token, the rest are taken to.</summary>
    private const int SampleSize = 10_000;

    /// <summary>The latest subject of each key whose token is not the key.</summary>
    public static async Task<Dictionary<string, string>> FindUnusualAsync(
        NatsJSContext jetStream,
        NatsNames names,
        CancellationToken cancellationToken
    )
    {
        var stream = await jetStream
            .GetStreamAsync(names.InputStream, cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        var reader = new ObservationReader();
        var subjects = new Dictionary<string, string>();
        var sampleStart = (long)stream.Info.State.LastSeq - SampleSize;
        await ShortConnection.ReadAsync(stream, sampleStart, Note, cancellationToken).ConfigureAwait(false);
        if (subjects.Count > 0 && sampleStart > 1)
        {
            await ShortConnection.ReadAsync(stream, from: 1, Note, cancellationToken).ConfigureAwait(false);
        }

        return subjects;

        Task Note(INatsJSMsg<byte[]> message)
        {
            if (reader.Read(message.Data, out var observation) is null)
            {
                var isUsual = names.Answering(message.Subject, start: "") == NatsNames.TokenFor(observation.Key);
                if (isUsual)
                {
                    subjects.Remove(observation.Key);
                }
                else
                {
                    subjects[observation.Key] = message.Subject;
                }
            }

            return Task.CompletedTask;
        }
    }
}
