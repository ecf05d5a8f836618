using System.Runtime.CompilerServices;

namespace QcdMdp.Hosting.Transport;

/// <summary>One observation a line, from a stream that cannot go back, such as standard input.</summary>
internal sealed class JsonLinesSource(Stream input) : IObservationSource
{
    public ValueTask<string?> OpenAsync(CancellationToken cancellationToken) => default;

    public async IAsyncEnumerable<Message> ReadAsync(
        long after,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        var lines = new LineSplitter();
        while (!lines.Ended)
        {
            // A read of the console cannot be cancelled, only abandoned. Lines already read are still handed over.
            await Task.Run(() => lines.Fill(input), cancellationToken)
                .WaitAsync(cancellationToken)
                .ConfigureAwait(false);
            while (Next(lines) is { } message)
            {
                yield return message;
            }
        }
    }

    public ValueTask AcknowledgeAsync(Message message, CancellationToken cancellationToken) => default;

    private static Message? Next(LineSplitter lines)
    {
        if (!lines.TryNext(out var line, out var length))
        {
            return null;
        }

        var wasTooLong = length > line.Length;
        return new Message(lines.Line, line.ToArray())
        {
            Refusal = wasTooLong ? ObservationRules.TooLong(length) : null,
        };
    }
}
