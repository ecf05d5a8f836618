using System.Diagnostics;
using System.Threading.Channels;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Hosting.Processing;

/// <summary>The one queue, at the entrance. It is bounded in messages and in bytes, so a stalled sink slows the source.</summary>
internal sealed class Inbox
{
    public const int MaxBatch = 8192;

    private const long MaxBytes = 16 << 20;

    private readonly Channel<Message> _queue = Channel.CreateBounded<Message>(
        new BoundedChannelOptions(MaxBatch) { SingleReader = true, SingleWriter = true }
    );
    private readonly List<Message> _batch = [];
    private long _bytes;

    public int Count => _queue.Reader.Count;

    /// <summary>Queues messages until they end or <paramref name="stop"/> ends them. A fault comes out after the messages before it.</summary>
    public async Task FillAsync(IAsyncEnumerable<Message> messages, CancellationToken stop, CancellationToken abort)
    {
        try
        {
            await foreach (var message in messages.ConfigureAwait(false))
            {
                while (Interlocked.Read(ref _bytes) > MaxBytes)
                {
                    await Task.Delay(10, abort).ConfigureAwait(false);
                }
                Interlocked.Add(ref _bytes, message.Body.Length);
                message.Arrived = Stopwatch.GetTimestamp();
                await _queue.Writer.WriteAsync(message, abort).ConfigureAwait(false);
            }

            _queue.Writer.Complete();
        }
        catch (Exception e)
        {
            _queue.Writer.Complete(e is OperationCanceledException && stop.IsCancellationRequested ? null : e);
        }
    }

    /// <summary>Whatever is waiting, as soon as anything is: one message when idle, a full batch under load. Null at the end.</summary>
    public async ValueTask<List<Message>?> NextBatchAsync()
    {
        _batch.Clear();
        if (!await _queue.Reader.WaitToReadAsync().ConfigureAwait(false))
        {
            return null;
        }
        var bytes = 0L;
        while (_batch.Count < MaxBatch && _queue.Reader.TryRead(out var message))
        {
            _batch.Add(message);
            bytes += message.Body.Length;
        }

        Interlocked.Add(ref _bytes, -bytes);
        return _batch;
    }
}
