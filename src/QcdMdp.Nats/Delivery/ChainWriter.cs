using QcdMdp.Hosting.Transport;

namespace QcdMdp.Nats.Delivery;

/// <summary>
/// The way to write for a stream's only writer. Each message tells the broker which one it must follow, so the stream
/// always holds an unbroken beginning of what was sent, and nothing that a frozen worker sends late can be stored
/// twice.
/// </summary>
/// <remarks>
/// It follows that the stream's sequence number counts what was stored, even once the messages have been consumed or
/// have expired. None of this relies on the broker's window for duplicates.
/// </remarks>
internal sealed class ChainWriter(OutputStream output) : IStreamWriter
{
    /// <summary>
    /// A receipt for a message that follows an id vouches for all before it. Receipts cost both sides, so only
    /// enough are asked for to keep the window moving.
    /// </summary>
    private const int MessagesPerReceipt = 64;

    // Confirmations that the broker's record does not have yet.
    private StreamProgress? _confirmed;

    // How the last batch ended, if it was confirmed whole.
    private StreamProgress? _lastWhole;

    // What has been done ahead for the next batch. It holds only while its note is the broker's latest record.
    private (StreamProgress Note, long? Revision)? _earlyNote;
    private StreamFacts? _earlyFacts;

    /// <summary>
    /// Writes a batch's note ahead of <see cref="WriteAsync"/>, if the stream still ends at the last receipt. It must
    /// be asked: a successor counts from the note, and would take a stranger's consumed messages for this batch's.
    /// </summary>
    public async Task PrepareAsync(IJetStream broker, long lastPosition, CancellationToken cancellationToken)
    {
        var progress = output.Progress;
        if (progress != _lastWhole)
        {
            return;
        }

        // It is tried once. After a failure the usual way says what is wrong.
        _lastWhole = null;
        var stream = await broker.DescribeAsync(output.Name, cancellationToken).ConfigureAwait(false);
        if (stream.LastSequence != progress.Sequence)
        {
            return;
        }

        var note = progress.Sending(lastPosition);
        await output.RecordAsync(broker, note, cancellationToken).ConfigureAwait(false);

        // Nothing has been sent, so this process has no doubt.
        output.RecordLater(progress);
        _earlyFacts = stream;
        _earlyNote = (note, output.Revision);
    }

    /// <summary>The stream as <see cref="PrepareAsync"/> found it, once. Null if it must be asked.</summary>
    public StreamFacts? TakePrepared()
    {
        var facts = _earlyNote?.Revision == output.Revision ? _earlyFacts : null;
        _earlyNote = facts is null ? null : _earlyNote;
        _earlyFacts = null;
        return facts;
    }

    public async Task WriteAsync(
        IJetStream broker,
        List<Outcome> outcomes,
        StreamFacts stream,
        CancellationToken cancellationToken
    )
    {
        var progress =
            _confirmed?.Through > output.Progress.Through && output.Progress.IsInDoubt ? _confirmed : output.Progress;
        if (!progress.IsTracked)
        {
            await TakeOverFromVersion1Async(broker, outcomes, stream, cancellationToken).ConfigureAwait(false);
            return;
        }

        output.EnsureNotBehind(stream, progress);

        // After a failure every message gets a receipt, since only the one that is refused can say why.
        var messagesPerReceipt = progress.IsInDoubt ? 1 : MessagesPerReceipt;
        if (progress.IsInDoubt)
        {
            progress = await SettleDoubtAsync(broker, outcomes, stream, progress, cancellationToken)
                .ConfigureAwait(false);
        }

        // Nearly always all are, and copying them would make a large object.
        bool IsUnstored(Outcome outcome) => outcome.Number > progress.Through;
        var unstored = outcomes.TrueForAll(IsUnstored) ? outcomes : outcomes.FindAll(IsUnstored);
        if (unstored.Count > 0)
        {
            progress = progress.Sending(unstored[^1].Number) with
            {
                Sequence = stream.LastSequence,
                WentInWaves = false,
            };
            if (progress == _earlyNote?.Note)
            {
                output.RecordLater(progress);
            }
            else
            {
                await output.RecordAsync(broker, progress, cancellationToken).ConfigureAwait(false);
            }

            var chain = Chain(unstored, stream, messagesPerReceipt);
            var receipts = await output.SendAsync(broker, chain, cancellationToken).ConfigureAwait(false);
            progress = Confirmed(progress, unstored, chain, receipts);
            _confirmed = progress;
            receipts.ThrowIfFailed();
        }

        if (progress.IsInDoubt)
        {
            // The rest is counted from here, which could not be done from the earlier note without these outcomes.
            await output.RecordAsync(broker, progress, cancellationToken).ConfigureAwait(false);
        }
        else
        {
            // The next batch's note carries this, or else the claim's next check.
            output.RecordLater(progress);
            _lastWhole = progress;
        }

        _confirmed = null;
    }

    private static StreamProgress Confirmed(
        StreamProgress progress,
        List<Outcome> sent,
        List<Publication> chain,
        Receipts receipts
    )
    {
        var count = 0;
        for (var index = 0; index < chain.Count && (receipts.IsConfirmed(index) || !chain[index].WantsReceipt); index++)
        {
            count = receipts.IsConfirmed(index) ? index + 1 : count;
        }

        if (count == 0)
        {
            return progress;
        }

        // A duplicate is confirmed under the number that it had the first time.
        var sequence = Math.Max(progress.Sequence, receipts.SequenceOf(count - 1));
        return progress with { Through = sent[count - 1].Number, Sequence = sequence };
    }

    private List<Publication> Chain(List<Outcome> outcomes, StreamFacts stream, int messagesPerReceipt)
    {
        var publications = output.Prepare(outcomes, stream);
        for (var index = 0; index < publications.Count; index++)
        {
            // Following an id holds even if a stranger writes to the stream. But a replica that restarts can forget
            // the last id and then disagree with the others, so there each message follows a sequence number.
            if (index == 0 || stream.IsReplicated)
            {
                publications[index].AfterSequence = stream.LastSequence + index;
            }
            else
            {
                publications[index].AfterId = publications[index - 1].Id;
                publications[index].WantsReceipt = index % messagesPerReceipt == 0 || index == publications.Count - 1;
            }
        }

        return publications;
    }

    // Finds how much of what was sent has been stored: by the newest id that the stream still holds, and then by count.
    private async Task<StreamProgress> SettleDoubtAsync(
        IJetStream broker,
        List<Outcome> outcomes,
        StreamFacts stream,
        StreamProgress progress,
        CancellationToken cancellationToken
    )
    {
        // No worker goes past an outcome before it has been stored, so only the last word on those is missing.
        if (outcomes[0].Number > progress.SentThrough)
        {
            return progress with { Through = progress.SentThrough };
        }

        var hasStrangers = false;
        var oldest = Math.Max(progress.Sequence + 1, stream.FirstSequence);
        for (var sequence = stream.LastSequence; sequence >= oldest; sequence--)
        {
            var entry = await broker.GetAsync(output.Name, sequence, cancellationToken).ConfigureAwait(false);
            if (MessageId.PositionIn(output.Epoch, entry?.Id) is { } position)
            {
                progress = progress with { Through = Math.Max(progress.Through, position), Sequence = sequence };
                break;
            }

            hasStrangers |= entry is not null;
        }

        // If others write to the stream its count means nothing, and a repeat is better than a loss.
        var storedAndGone = hasStrangers ? 0 : stream.LastSequence - progress.Sequence;
        var counted = outcomes
            .Select(outcome => outcome.Number)
            .Where(position => position > progress.Through && position <= progress.SentThrough)
            .Take((int)Math.Clamp(storedAndGone, 0, outcomes.Count))
            .ToList();
        return counted.Count == 0
            ? progress
            : progress with
            {
                Through = counted[^1],
                Sequence = progress.Sequence + counted.Count,
            };
    }

    // Release 1.0 may have crashed with part of a batch published, and even with holes in that part.
    private async Task TakeOverFromVersion1Async(
        IJetStream broker,
        List<Outcome> outcomes,
        StreamFacts stream,
        CancellationToken cancellationToken
    )
    {
        var tail = await UntrackedTail.ReadAsync(broker, output, stream, cancellationToken).ConfigureAwait(false);
        var holes = outcomes.FindAll(outcome => tail.HasHoleAt(outcome.Number));
        if (holes.Count > 0)
        {
            var receipts = await output
                .SendAsync(broker, Chain(holes, stream, messagesPerReceipt: 1), cancellationToken)
                .ConfigureAwait(false);
            receipts.ThrowIfFailed();
        }

        // While a later batch could still meet a hole, the stream stays untracked.
        var lastPosition = outcomes[^1].Number;
        var isTracked = lastPosition >= tail.Newest || !tail.MayHaveHolesAfter(lastPosition);
        var through = Math.Max(output.Progress.Through, isTracked ? tail.Newest : lastPosition);
        await output
            .RecordAsync(broker, new StreamProgress { Through = through, IsTracked = isTracked }, cancellationToken)
            .ConfigureAwait(false);
        if (lastPosition > through)
        {
            // The rest of the batch follows by the usual way.
            throw TryAgainException.Quietly();
        }
    }
}
