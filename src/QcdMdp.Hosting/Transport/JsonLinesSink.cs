using System.Buffers;

namespace QcdMdp.Hosting.Transport;

/// <summary>Writes each decision as a line. A rejected message has only its line in the log.</summary>
internal sealed class JsonLinesSink(Stream output) : IDecisionSink
{
    private readonly ArrayBufferWriter<byte> _lines = new();

    public ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        _lines.ResetWrittenCount();
        foreach (var outcome in outcomes.Where(outcome => outcome.Decision is not null))
        {
            outcome.WriteDecision(_lines);
            _lines.Write("\n"u8);
        }

        output.Write(_lines.WrittenSpan);
        output.Flush();
        return default;
    }
}
