using System.Buffers;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Hosting.Transport;

/// <summary>What became of one message: a decision, or the reason why it has none.</summary>
/// <param name="Message">
/// The message, or one in the name of that which closed a period. After a restart it has a body only if it was
/// rejected.
/// </param>
/// <param name="Decision">Its decision.</param>
/// <param name="Rejection">Why it has none.</param>
public readonly record struct Outcome(Message Message, Decision? Decision, string? Rejection)
{
    private readonly Decision? _decision = Decision;

    /// <summary>Its decision.</summary>
    public Decision? Decision
    {
        get => _decision;
        init
        {
            _decision = value;
            StoredJson = default;
        }
    }

    /// <summary>
    /// Rises from each outcome to the next, and is the same when one comes again. For an observation it is the
    /// message's position. An event may have many outcomes or none, so theirs are numbered apart.
    /// </summary>
    public long Number
    {
        get => field == 0 ? Message.Position : field;
        init;
    }

    /// <summary>The decision's bytes in the outbox, which another release might not write the same way.</summary>
    internal ReadOnlyMemory<byte> StoredJson { get; init; }

    /// <summary>Writes the decision as one JSON object, or nothing if there is none.</summary>
    public void WriteDecision(IBufferWriter<byte> output)
    {
        if (!StoredJson.IsEmpty)
        {
            output.Write(StoredJson.Span);
        }
        else if (_decision is { } decision)
        {
            MessageWriter.Write(output, in decision);
        }
    }
}
