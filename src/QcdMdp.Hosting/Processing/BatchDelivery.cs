using System.Diagnostics;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting.Processing;

/// <summary>
/// Makes a decided batch final: commit, publish, acknowledge. The commit holds the keys' state, the position in the
/// source and the outcomes themselves. So after a crash the same outcomes are sent again, and none is decided twice.
/// </summary>
internal sealed class BatchDelivery(IObservationSource source, IDecisionSink sink, KeyCache keys, WorkerMonitor monitor)
{
    private readonly Outbox _outbox = new();

    // When the sink was given the outcomes that it now has, as a stopwatch timestamp. 0 while it has none.
    private long _publishingSince;

    /// <summary>The name under which the source is registered.</summary>
    public required string SourceKey { get; init; }

    /// <summary>What <see cref="IObservationSource.OpenAsync"/> gave: null for a source that cannot go back.</summary>
    public required string? LogName { get; init; }

    /// <summary>The messages of the batch in hand, and those behind it in the broker.</summary>
    public long Lag { get; private set; }

    /// <summary>How long the sink has had the batch in hand.</summary>
    public TimeSpan TimeInHand => _publishingSince is var since and > 0 ? Stopwatch.GetElapsedTime(since) : default;

    /// <summary>Publishes what an earlier run committed and may not have published.</summary>
    public async Task ResendOutboxAsync(CancellationToken cancellationToken)
    {
        var stored = keys.Checkpoint;
        if (stored.Outbox.IsEmpty)
        {
            return;
        }

        var (sourceKey, outcomes) = Outbox.Decode(stored);
        if (sourceKey != SourceKey)
        {
            throw new StateException(
                Invariant(
                    $"The state holds {outcomes.Count} outcomes for the source {MessageText.Quote(sourceKey)} "
                        + $"that may not have been published. Start the worker once on that source first."
                )
            );
        }

        await PublishAsync(outcomes, preparing: Task.CompletedTask, cancellationToken).ConfigureAwait(false);
        if (stored.Source == LogName)
        {
            await source.AcknowledgeAsync(outcomes[^1].Message, cancellationToken).ConfigureAwait(false);
        }

        await keys.ClearOutboxAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <param name="outcomes">The batch's outcomes. Events that close no period have none.</param>
    /// <param name="last">The last message that the batch has used.</param>
    /// <param name="cancellationToken">Gives up.</param>
    public async Task DeliverAsync(List<Outcome> outcomes, Message last, CancellationToken cancellationToken)
    {
        Lag = last.Lag + outcomes.Count;
        using var trace = BatchTrace.Start(outcomes);
        if (outcomes.Count == 0)
        {
            await CommitAsync(last, outbox: default, cancellationToken).ConfigureAwait(false);
        }
        else if (keys.IsDurable && outcomes.TrueForAll(outcome => outcome.Message.CanBeStored))
        {
            var outbox = _outbox.Encode(SourceKey, outcomes);
            var preparing = sink.PrepareAsync(outcomes, cancellationToken).AsTask();
            await CommitAsync(last, outbox, cancellationToken).ConfigureAwait(false);
            await PublishAsync(outcomes, preparing, cancellationToken).ConfigureAwait(false);
        }
        else
        {
            // With no outbox the order is reversed, so that a crash in between repeats the batch and does not lose it.
            await PublishAsync(outcomes, preparing: Task.CompletedTask, cancellationToken).ConfigureAwait(false);
            await CommitAsync(last, outbox: default, cancellationToken).ConfigureAwait(false);
        }

        await source.AcknowledgeAsync(last, cancellationToken).ConfigureAwait(false);
        Lag = last.Lag;
    }

    private async Task PublishAsync(List<Outcome> outcomes, Task preparing, CancellationToken cancellationToken)
    {
        _publishingSince = Stopwatch.GetTimestamp();
        await preparing.ConfigureAwait(false);
        await sink.PublishAsync(outcomes, cancellationToken).ConfigureAwait(false);
        _publishingSince = 0;
        monitor.Published(outcomes);
    }

    private Task CommitAsync(Message last, ReadOnlyMemory<byte> outbox, CancellationToken cancellationToken)
    {
        // A source that cannot go back has no position, and leaves that of one which can as it was.
        var checkpoint = LogName is null
            ? keys.Checkpoint
            : keys.Checkpoint with
            {
                Source = LogName,
                Position = last.Position,
                Bookmark = (source as IBookmarkedSource)?.BookmarkAt(last.Position) ?? default,
            };
        return keys.CommitAsync(
            checkpoint with
            {
                Outbox = outbox,
                OutboxLayout = OutboxLayout.Traced,
            },
            cancellationToken
        );
    }
}
