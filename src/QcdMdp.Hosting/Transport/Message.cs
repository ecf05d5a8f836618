using System.Runtime.CompilerServices;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Hosting.Transport;

/// <summary>One message from a source.</summary>
/// <param name="Position">
/// Its place in the source: a line or sequence number. It rises from each message to the next.
/// </param>
/// <param name="Body">An observation, or an event, as UTF-8 JSON.</param>
public sealed record Message(long Position, ReadOnlyMemory<byte> Body)
{
    // Boxed, since most messages have none, and room for one would double what each costs the garbage collector.
    private readonly object? _observation;

    /// <summary>Stands in for the body where the observation never was text.</summary>
    public Observation? Observation
    {
        get => (Observation?)_observation;
        init => _observation = value;
    }

    /// <summary>When the broker took it, where the source knows. It shows whether events are live.</summary>
    public DateTimeOffset? Received { get; init; }

    /// <summary>
    /// A name that is the same each time the source gives this message, by which a sink can tell a repeat. It is stored
    /// with the outcome.
    /// </summary>
    public string? Id { get; init; }

    /// <summary>
    /// What the sink needs in order to route the outcome, such as a subject. It is stored with the outcome.
    /// </summary>
    public string? Address { get; init; }

    /// <summary>
    /// Its place in a trace. The sink puts that of an outcome's message on the decision or dead letter.
    /// </summary>
    public TraceContext? Trace { get; init; }

    /// <summary>Whatever the source's own sink needs in order to answer and acknowledge it.</summary>
    /// <remarks>
    /// It cannot be stored. So a message with an envelope and no <see cref="Address"/> is published before its batch is
    /// committed, and is decided again after a crash. One with an address comes from the outbox with no envelope.
    /// </remarks>
    public object? Envelope { get; init; }

    /// <summary>The messages that wait behind it, where the source knows.</summary>
    public long Lag { get; init; }

    /// <summary>Stands in for the body where the event never was text.</summary>
    internal StrongBox<StockEvent>? Event { get; init; }

    /// <summary>True for a tick of the worker's own clock, which has no place in the source.</summary>
    internal bool IsFromClock { get; init; }

    /// <summary>Stands in for a body that the source refused to hold.</summary>
    internal string? Refusal { get; init; }

    /// <summary>When the worker took it, as a stopwatch timestamp. 0 for one from the outbox.</summary>
    internal long Arrived { get; set; }

    /// <summary>True if its sink can publish its outcome from what the outbox keeps.</summary>
    internal bool CanBeStored => Envelope is null || Address is not null;
}
