namespace QcdMdp.Nats.Delivery;

/// <summary>
/// The positions answered by a stream's last messages, for when there is no record of what was published.
/// </summary>
internal sealed class UntrackedTail
{
    /// <summary>The largest batch of release 1.0. Whatever is older was confirmed before that batch began.</summary>
    private const int MostMessages = 8192;

    private readonly SortedSet<long> _positions = [];

    // The position up to which every outcome is taken to have been stored.
    private long _wholeThrough;

    public long Newest => _positions.Count == 0 ? 0 : _positions.Max;

    public static async Task<UntrackedTail> ReadAsync(
        IJetStream broker,
        OutputStream output,
        StreamFacts stream,
        CancellationToken cancellationToken
    )
    {
        var tail = new UntrackedTail { _wholeThrough = output.Progress.Through };
        var oldest = Math.Max(stream.FirstSequence, stream.LastSequence - MostMessages);
        var oldestPosition = 0L;
        for (var sequence = stream.LastSequence; sequence >= oldest; sequence--)
        {
            var entry = await broker.GetAsync(output.Name, sequence, cancellationToken).ConfigureAwait(false);
            if (MessageId.PositionIn(output.Epoch, entry?.Id) is not { } position)
            {
                // From here back a missing outcome may have been stored and removed, so it is no hole.
                break;
            }

            tail._positions.Add(position);
            oldestPosition = position;
        }

        tail._wholeThrough = Math.Max(tail._wholeThrough, oldestPosition);
        return tail;
    }

    public bool HasHoleAt(long position) =>
        position > _wholeThrough && position < Newest && !_positions.Contains(position);

    /// <summary>A gap may also be a message whose outcome went to the other stream.</summary>
    public bool MayHaveHolesAfter(long position)
    {
        var from = Math.Max(position, _wholeThrough);
        return _positions.Count(stored => stored > from) < Newest - from;
    }
}
