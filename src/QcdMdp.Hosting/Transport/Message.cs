namespace QcdMdp.Hosting.Transport;

/// <summary>One message from a source.</summary>
/// <param name="Position">Its place in the source: a line number or a sequence number. It rises from each message to the next.</param>
/// <param name="Body">An observation as UTF-8 JSON.</param>
public sealed record Message(long Position, ReadOnlyMemory<byte> Body)
{
    /// <summary>Whatever the source's own sink needs in order to answer and acknowledge it.</summary>
    public object? Envelope { get; init; }

    /// <summary>The messages that wait behind it, where the source knows.</summary>
    public long Lag { get; init; }

    /// <summary>Stands in for the body where the observation never was text.</summary>
    internal Observation? Parsed { get; init; }

    /// <summary>Stands in for a body that the source refused to hold.</summary>
    internal string? Refusal { get; init; }

    /// <summary>When the worker took it, as a stopwatch timestamp.</summary>
    internal long Arrived { get; set; }
}
