using System.Runtime.CompilerServices;
using System.Threading.Channels;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Hosting.Transport;

/// <summary>A user's own observations or events, which never were text. It cannot go back.</summary>
internal sealed class TypedSource(IAsyncEnumerable<Message> messages) : IObservationSource
{
    /// <summary>Only enough to let the two sides work at once. The worker's inbox is the real queue.</summary>
    private const int PushBuffer = 256;

    public static TypedSource Of(IAsyncEnumerable<Observation> observations) =>
        new(Numbered(observations, (value, position) => new Message(position, Body: default) { Observation = value }));

    public static TypedSource Of(IAsyncEnumerable<StockEvent> events) =>
        new(Numbered(events, (value, position) => new Message(position, Body: default) { Event = new(value) }));

    /// <summary>
    /// Turns a stream that pushes into one that is pulled, by blocking its thread while the buffer is full.
    /// </summary>
    public static async IAsyncEnumerable<T> Pull<T>(
        IObservable<T> source,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var buffer = Channel.CreateBounded<T>(PushBuffer);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var unsubscribe = ended.Token;

        // A stop closes the buffer, and what it has accepted is still read.
        using var closing = unsubscribe.Register(() => buffer.Writer.TryComplete());

        // On another thread, since a source may push everything from inside Subscribe.
        _ = Task.Run(() => Push(source, buffer.Writer, unsubscribe), CancellationToken.None);
        try
        {
            await foreach (var value in buffer.Reader.ReadAllAsync(CancellationToken.None).ConfigureAwait(false))
            {
                yield return value;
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
        await foreach (var message in messages.WithCancellation(cancellationToken).ConfigureAwait(false))
        {
            yield return message;
        }
    }

    public ValueTask AcknowledgeAsync(Message message, CancellationToken cancellationToken) => default;

    private static IAsyncEnumerable<Message> Numbered<T>(IAsyncEnumerable<T> values, Func<T, long, Message> toMessage)
    {
        var position = 0L;
        return values.Select(value => toMessage(value, ++position));
    }

    private static void Push<T>(IObservable<T> source, ChannelWriter<T> buffer, CancellationToken unsubscribe)
    {
        void WriteWhenThereIsRoom(T value)
        {
            while (!buffer.TryWrite(value))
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
