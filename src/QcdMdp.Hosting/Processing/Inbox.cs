using System.Diagnostics;
using System.Reactive.Concurrency;
using System.Threading.Channels;
using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Hosting.Processing;

/// <summary>
/// The one queue, at the entrance. It is bounded in messages and bytes, so a stalled sink slows the source.
/// </summary>
internal sealed class Inbox
{
    /// <summary>
    /// Enough messages to share the cost of a commit, and few enough to finish in a tenth of a second.
    /// </summary>
    public const int MaxBatch = 8192;

    private const long MaxBytes = 16 << 20;

    /// <summary>Only a run of huge messages meets the limit on bytes, so it is polled.</summary>
    private static readonly TimeSpan WaitForRoom = TimeSpan.FromMilliseconds(10);

    /// <summary>Far longer than a sender takes to answer a decision, and short beside a restart.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    private readonly Channel<Message> _queue = Channel.CreateBounded<Message>(
        new BoundedChannelOptions(MaxBatch) { SingleReader = true }
    );
    private long _bytes;

    public int Count => _queue.Reader.Count;

    /// <summary>True if the source has come to its end by itself, and not because it was stopped.</summary>
    public bool HasSourceEnded { get; private set; }

    /// <summary>Queues a tick of the worker's clock behind the messages that wait.</summary>
    public void AddTick(StockEvent tick) =>
        _ = AddWhenThereIsRoomAsync(new Message(Position: 0, Body: default) { Event = new(tick), IsFromClock = true });

    /// <summary>Queues a source's messages until they end. A fault comes out after the messages before it.</summary>
    /// <param name="source">The source.</param>
    /// <param name="after">The position to read from.</param>
    /// <param name="stop">Ends the reading.</param>
    /// <param name="abort">Also gives up a message that has been read and is waiting for room.</param>
    public async Task FillAsync(IObservationSource source, long after, CancellationToken stop, CancellationToken abort)
    {
        try
        {
            await foreach (var message in source.ReadAsync(after, stop).ConfigureAwait(false))
            {
                while (Interlocked.Read(ref _bytes) > MaxBytes)
                {
                    await Task.Delay(WaitForRoom, abort).ConfigureAwait(false);
                }

                Interlocked.Add(ref _bytes, message.Body.Length);
                message.Arrived = Stopwatch.GetTimestamp();
                await _queue.Writer.WriteAsync(message, abort).ConfigureAwait(false);
            }

            HasSourceEnded = !stop.IsCancellationRequested;
            _queue.Writer.Complete();
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            _queue.Writer.Complete();
        }
        catch (Exception e)
        {
            _queue.Writer.Complete(e);
        }
    }

    /// <summary>Whatever is waiting, as soon as anything is: one message when idle, a full batch under load.</summary>
    /// <remarks>The list is reused for the next batch. An empty one comes once when the messages pause.</remarks>
    public async IAsyncEnumerable<IReadOnlyList<Message>> ReadBatchesAsync(IScheduler scheduler)
    {
        var batch = new List<Message>();
        while (true)
        {
            var hasMore = _queue.Reader.WaitToReadAsync().AsTask();
            if (!hasMore.IsCompleted && await PausesAsync(hasMore, scheduler).ConfigureAwait(false))
            {
                yield return [];
            }

            if (!await hasMore.ConfigureAwait(false))
            {
                yield break;
            }

            batch.Clear();
            var bytes = 0L;
            while (batch.Count < MaxBatch && _queue.Reader.TryRead(out var message))
            {
                batch.Add(message);
                bytes += message.Body.Length;
            }

            Interlocked.Add(ref _bytes, -bytes);
            yield return batch;
        }
    }

    private static async Task<bool> PausesAsync(Task nextMessage, IScheduler scheduler)
    {
        var pause = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var timer = scheduler.Schedule(Pause, pause.SetResult);
        return await Task.WhenAny(nextMessage, pause.Task).ConfigureAwait(false) != nextMessage;
    }

    // It gives up once the queue has been closed, for whatever reason.
    private async Task AddWhenThereIsRoomAsync(Message message) =>
        await _queue.Writer.WriteAsync(message).AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
