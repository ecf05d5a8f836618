namespace QcdMdp.Streaming;

/// <summary>
/// A bad or doubtful record, or a silent key. It is a value on a stream of its own, and never ends the stream of
/// decisions.
/// </summary>
/// <param name="Kind">What happened.</param>
/// <param name="Key">The plant or item.</param>
/// <param name="Step">The record's step; for a silent key, its last one.</param>
/// <param name="Reason">The cause, the value and the cure.</param>
public sealed record Notice(NoticeKind Kind, string Key, long Step, string Reason)
{
    /// <summary>The record. Null for a silent key.</summary>
    public Observation? Observation { get; init; }

    /// <summary>One line fit for a log.</summary>
    public override string ToString() => Invariant($"Key {MessageText.Quote(Key)}, step {Step}: {Reason}");
}
