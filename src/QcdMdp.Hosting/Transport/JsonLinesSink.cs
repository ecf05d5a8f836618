using System.Buffers;

namespace QcdMdp.Hosting.Transport;

/// <summary>Writes each decision as a line. A rejected message has only its line in the log.</summary>
internal sealed class JsonLinesSink(Stream output) : IDecisionSink
{
    private readonly ArrayBufferWriter<byte> _buffer = new();

    public ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        _buffer.ResetWrittenCount();
        foreach (var outcome in outcomes)
        {
            outcome.WriteDecision(_buffer);
            _buffer.Write(outcome.Decision is null ? [] : "\n"u8);
        }

        output.Write(_buffer.WrittenSpan);
        output.Flush();
        return default;
    }
}
