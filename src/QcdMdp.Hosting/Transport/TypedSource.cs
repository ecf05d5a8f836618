using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace QcdMdp.Hosting.Transport;

/// <summary>A user's own observations, which never were text. It cannot go back.</summary>
internal sealed class TypedSource(IAsyncEnumerable<Observation> observations) : IObservationSource
{
    /// <summary>Only enough to let the two sides work at once. The worker's inbox is the real queue.</summary>
    private const int PushBuffer = 256;

    /// <summary>
    /// Turns a stream that pushes into one that is pulled, by blocking its thread while the buffer is full.
    /// </summary>
    public static async IAsyncEnumerable<Observation> Pull(
        IObservable<Observation> source,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var buffer = Channel.CreateBounded<Observation>(PushBuffer);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var unsubscribe = ended.Token;

        // A stop closes the buffer, and what it has accepted is still read.
        using var closing = unsubscribe.Register(() => buffer.Writer.TryComplete());

        // On another thread, since a source may push everything from inside Subscribe.
        _ = Task.Run(() => Push(source, buffer.Writer, unsubscribe), CancellationToken.None);
        try
        {
            await foreach (var observation in buffer.Reader.ReadAllAsync(CancellationToken.None).ConfigureAwait(false))
            {
                yield return observation;
            }
        }
        finally
        {
            await ended.CancelAsync().ConfigureAwait(false);
        }
    }

    public ValueTask<string?> OpenAsync(CancellationToken cancellationToken) => default;

    public async IAsyncEnumerable<Message> ReadAsync(
        long after,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        var position = 0L;
        await foreach (var observation in observations.WithCancellation(cancellationToken).ConfigureAwait(false))
        {
            position++;
            yield return new Message(position, Body: default) { Observation = observation };
        }
    }

    public ValueTask AcknowledgeAsync(Message message, CancellationToken cancellationToken) => default;

    private static void Push(
        IObservable<Observation> source,
        ChannelWriter<Observation> buffer,
        CancellationToken unsubscribe
    )
    {
        void WriteWhenThereIsRoom(Observation observation)
        {
            while (!buffer.TryWrite(observation))
            {
                var isOpen = buffer.WaitToWriteAsync(CancellationToken.None).AsTask().GetAwaiter().GetResult();
                if (!isOpen)
                {
                    return;
                }
            }
        }

        try
        {
            source.Subscribe(
                WriteWhenThereIsRoom,
                error => buffer.TryComplete(error),
                () => buffer.TryComplete(),
                unsubscribe
            );
        }
        catch (Exception e)
        {
            buffer.TryComplete(e);
        }
    }
}
