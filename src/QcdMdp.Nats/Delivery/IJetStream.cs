namespace QcdMdp.Nats.Delivery;

/// <summary>
/// All that delivery asks of a broker. Any call may fail, before or after it has had its effect. The tests put a
/// simulated broker behind this, which does both.
/// </summary>
internal interface IJetStream
{
    Task<StreamFacts> DescribeAsync(string stream, CancellationToken cancellationToken);

    /// <summary>Null if the stream no longer holds that message.</summary>
    Task<StoredEntry?> GetAsync(string stream, long sequence, CancellationToken cancellationToken);

    /// <summary>Null if the stream holds nothing under that subject.</summary>
    Task<StoredEntry?> GetLastAsync(string stream, string subject, CancellationToken cancellationToken);

    /// <summary>
    /// Sends in order, and stops once a refusal is heard. It does not throw: a failure is in the receipts.
    /// </summary>
    Task<Receipts> PublishAsync(
        IReadOnlyList<Publication> publications,
        int mostInFlight,
        CancellationToken cancellationToken
    );

    /// <summary>Asks whether anybody answers on a subject.</summary>
    Task<Presence> PingAsync(string subject, CancellationToken cancellationToken);
}

/// <summary>A stream as it stands.</summary>
internal sealed record StreamFacts
{
    /// <summary>The oldest message that it holds, or one past the last if it holds none.</summary>
    public long FirstSequence { get; init; }

    /// <summary>The last message that it has ever taken, whether or not it still holds it.</summary>
    public long LastSequence { get; init; }

    /// <summary>Headers included.</summary>
    public int MaxMessageBytes { get; init; }

    public bool IsReplicated { get; init; }

    /// <summary>True for work-queue and interest retention, under which a message goes once it has been read.</summary>
    public bool IsEmptiedByReading { get; init; }
}

/// <summary>A message that a stream holds.</summary>
internal sealed record StoredEntry(long Sequence, string? Id, ReadOnlyMemory<byte> Body, DateTimeOffset Time);

/// <summary>What a ping found.</summary>
internal enum Presence
{
    Alive,

    /// <summary>The broker has a connection for it, but no answer came: it is frozen or cut off.</summary>
    Silent,

    /// <summary>The broker has no connection for it.</summary>
    Gone,
}
