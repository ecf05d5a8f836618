using QcdMdp.Hosting.Transport;

namespace QcdMdp.Nats.Delivery;

/// <summary>
/// What was published before a move between a lone worker and a cluster. Each has records of its own, so the one that
/// takes over must also heed the other's.
/// </summary>
internal sealed class Predecessors
{
    private readonly NatsNames _names;

    // The lone worker's record, or one for each partition.
    private readonly DeliveryRecord[] _records;

    private Predecessors(NatsNames names, DeliveryRecord[] records)
    {
        _names = names;
        _records = records;
    }

    /// <param name="broker">The broker.</param>
    /// <param name="names">The deployment.</param>
    /// <param name="partitions">The partitions that went before, or a single null for a lone worker.</param>
    /// <param name="cancellationToken">Gives up.</param>
    /// <returns>Null if none of them has published anything.</returns>
    public static async Task<Predecessors?> ReadAsync(
        IJetStream broker,
        NatsNames names,
        IEnumerable<int?> partitions,
        CancellationToken cancellationToken
    )
    {
        var records = new List<DeliveryRecord>();
        foreach (var subject in partitions.Select(names.DeliverySubject))
        {
            var stored = await broker.GetLastAsync(names.StateStream, subject, cancellationToken).ConfigureAwait(false);
            records.Add(stored is null ? new() : DeliveryRecord.FromJson(stored.Body, subject));
        }

        return records.Exists(record => record.Epoch.Length > 0) ? new(names, [.. records]) : null;
    }

    /// <summary>The last position that any of them has answered.</summary>
    public long AnsweredThrough(string epoch) => _records.Max(record => record.AnsweredThrough(epoch));

    public bool HavePublished(Outcome outcome)
    {
        var partition = _records.Length == 1 ? 0 : _names.PartitionOf(outcome.Message.Address!, _records.Length);
        var record = _records.ElementAtOrDefault(partition);
        var progress = outcome.Decision is null ? record?.DeadLetters : record?.Decisions;

        // The outcomes of events are numbered differently by a lone worker and by a partition.
        var isOfObservation = outcome.Number == outcome.Message.Position;
        return isOfObservation
            && outcome.Number <= progress?.Through
            && record!.Epoch == MessageId.EpochOf(outcome.Message.Id!);
    }
}
