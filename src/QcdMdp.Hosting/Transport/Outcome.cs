using System.Buffers;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Hosting.Transport;

/// <summary>What became of one message: a decision, or the reason why it has none.</summary>
/// <param name="Message">The message.</param>
/// <param name="Decision">Its decision.</param>
/// <param name="Rejection">Why it has none.</param>
public readonly record struct Outcome(Message Message, Decision? Decision, string? Rejection)
{
    /// <summary>Writes the decision as one JSON object, or nothing if there is none.</summary>
    public void WriteDecision(IBufferWriter<byte> output)
    {
        if (Decision is { } decision)
        {
            MessageWriter.Write(output, in decision);
        }
    }
}
