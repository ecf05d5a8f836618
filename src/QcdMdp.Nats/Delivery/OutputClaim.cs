using QcdMdp.Hosting.Processing;

namespace QcdMdp.Nats.Delivery;

/// <summary>
/// The right to publish, for a lone worker or a partition: being the owner named in its <see cref="DeliveryRecord"/>.
/// The broker accepts a new record only from whoever saw the last, and one is written before every batch. So a worker
/// that has been replaced learns of it before it sends anything new.
/// </summary>
internal sealed class OutputClaim(NatsNames names, string workerId, int? partition)
{
    /// <summary>
    /// With a second's patience and a second's wait each, an owner is replaced after about five seconds.
    /// </summary>
    private const int MissedPingsToReplace = 4;

    private readonly string _subject = names.DeliverySubject(partition);

    // The sequence number of the record last seen, which is 0 for none. Null after a write whose fate is unknown.
    private long? _revision;
    private bool _hasOwned;

    // The other worker that this one is waiting on.
    private string? _rival;
    private bool _hasHeardRival;
    private int _missedPings;

    /// <summary>As last read or written, with any confirmations that have been postponed.</summary>
    public DeliveryRecord Record { get; private set; } = new();

    /// <summary>As far as this worker knows.</summary>
    public bool IsHeld => _revision is not null && Record.Owner == workerId;

    /// <summary>Differs for each record that the broker takes.</summary>
    public long? Revision => _revision;

    /// <summary>True if the record in hand has confirmations that the broker's lacks.</summary>
    public bool IsAhead { get; private set; }

    /// <summary>
    /// At the start: becomes the owner, or throws <see cref="TryAgainException"/> while another worker is.
    /// </summary>
    /// <param name="broker">The broker.</param>
    /// <param name="epoch">The input stream's epoch.</param>
    /// <param name="acknowledged">How far an earlier release had answered, in case there is no record yet.</param>
    /// <param name="cancellationToken">Gives up.</param>
    public Task TakeAsync(IJetStream broker, string epoch, long acknowledged, CancellationToken cancellationToken)
    {
        var progress = new StreamProgress { Through = acknowledged };
        Record = new DeliveryRecord
        {
            Epoch = epoch,
            Decisions = progress,
            DeadLetters = progress,
        };
        return RefreshAsync(broker, cancellationToken);
    }

    /// <summary>
    /// Makes sure that <see cref="Record"/> is this worker's, as far as it knows, reading it only if in doubt.
    /// </summary>
    public Task EnsureHeldAsync(IJetStream broker, CancellationToken cancellationToken) =>
        IsHeld ? Task.CompletedTask : RefreshAsync(broker, cancellationToken);

    /// <summary>Reads the record, and takes it back if its owner has gone.</summary>
    /// <exception cref="TryAgainException">Another lone worker is at work.</exception>
    /// <exception cref="OwnershipLostException">Another worker has taken this partition.</exception>
    public async Task RefreshAsync(IJetStream broker, CancellationToken cancellationToken)
    {
        // If the record has been deleted, what is remembered of it is written again.
        var stored = await broker.GetLastAsync(names.StateStream, _subject, cancellationToken).ConfigureAwait(false);
        if (IsAhead && stored?.Sequence == _revision)
        {
            await FlushAsync(broker, cancellationToken).ConfigureAwait(false);
            return;
        }

        IsAhead = false;
        _revision = stored?.Sequence ?? 0;
        if (stored is not null)
        {
            Record = DeliveryRecord.FromJson(stored.Body, _subject);
        }

        if (stored is not null && Record.Owner == workerId)
        {
            return;
        }

        if (stored is not null)
        {
            await EnsureReplaceableAsync(broker, Record.Owner, cancellationToken).ConfigureAwait(false);
        }

        await WriteAsync(broker, Record with { Owner = workerId }, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>
    /// Keeps confirmations for the next record that is written. Until then the broker's has them in doubt, which a
    /// successor settles from the stream.
    /// </summary>
    public void Postpone(DeliveryRecord record)
    {
        Record = record;
        IsAhead = true;
    }

    /// <summary>Writes what has been postponed, if anything.</summary>
    public Task FlushAsync(IJetStream broker, CancellationToken cancellationToken) =>
        IsAhead ? WriteAsync(broker, Record, cancellationToken) : Task.CompletedTask;

    public async Task WriteAsync(IJetStream broker, DeliveryRecord record, CancellationToken cancellationToken)
    {
        var publication = new Publication(_subject, record.ToJson()) { AfterSubjectSequence = _revision!.Value };
        _revision = null;
        IsAhead = false;
        var receipts = await broker
            .PublishAsync([publication], mostInFlight: 1, cancellationToken)
            .ConfigureAwait(false);
        receipts.ThrowIfFailed();
        _revision = receipts.SequenceOf(0);
        _hasOwned = true;
        Record = record;
    }

    private async Task EnsureReplaceableAsync(IJetStream broker, string owner, CancellationToken cancellationToken)
    {
        // The cluster has already decided whose a partition is, so it is taken unasked, but only once.
        if (partition is not null)
        {
            if (_hasOwned)
            {
                throw new OwnershipLostException("another worker is publishing for it");
            }

            return;
        }

        if (_rival != owner)
        {
            _rival = owner;
            _hasHeardRival = false;
            _missedPings = 0;
        }

        var presence = await broker.PingAsync(names.Workers + owner, cancellationToken).ConfigureAwait(false);
        _hasHeardRival |= presence == Presence.Alive;
        _missedPings = presence == Presence.Alive ? 0 : _missedPings + 1;

        // A restart takes over at once. A standby waits, since its rival may only be reconnecting.
        var hasEnded = presence == Presence.Gone && !_hasHeardRival;
        if (!hasEnded && _missedPings < MissedPingsToReplace)
        {
            throw new TryAgainException("another worker is at work on these streams, so this one waits as a standby");
        }
    }
}
