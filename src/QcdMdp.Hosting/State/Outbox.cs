using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Hosting.State;

/// <summary>
/// A batch's outcomes as bytes, inside a <see cref="Checkpoint"/> and under its version. After the source's key, each
/// outcome has its position, number, id, address, trace and rejection, then its decision's JSON or else the rejected
/// body.
/// </summary>
/// <remarks>
/// A position and a number take 64 bits. Every other field follows its 32-bit length, which is −1 for null.
/// </remarks>
internal sealed class Outbox
{
    private const int NullLength = -1;

    private readonly ArrayBufferWriter<byte> _batch = new();
    private readonly ArrayBufferWriter<byte> _decision = new();

    // Where in the batch each outcome's decision or body is.
    private readonly List<Range> _contents = [];

    public static (string SourceKey, List<Outcome> Outcomes) Decode(Checkpoint checkpoint)
    {
        var bytes = checkpoint.Outbox;
        var sourceKey = TakeText(ref bytes)!;
        var outcomes = new List<Outcome>();
        while (!bytes.IsEmpty)
        {
            var position = TakeLong(ref bytes);
            var number = checkpoint.OutboxLayout >= OutboxLayout.Numbered ? TakeLong(ref bytes) : position;
            var id = TakeText(ref bytes);
            var address = TakeText(ref bytes);
            var trace =
                checkpoint.OutboxLayout >= OutboxLayout.Traced
                    ? TraceContext.From(TakeText(ref bytes), TakeText(ref bytes))
                    : null;
            var rejection = TakeText(ref bytes);
            var content = TakeBytes(ref bytes).GetValueOrDefault();

            var message = new Message(position, rejection is null ? default : content)
            {
                Id = id,
                Address = address,
                Trace = trace,
            };
            outcomes.Add(
                rejection is null
                    ? new Outcome(message, DecisionJson.Read(content.Span), Rejection: null)
                    {
                        StoredJson = content,
                        Number = number,
                    }
                    : new Outcome(message, Decision: null, rejection) { Number = number }
            );
        }

        return (sourceKey, outcomes);
    }

    /// <summary>Each decision is also given its bytes, so that it is published as it is stored.</summary>
    public byte[] Encode(string sourceKey, List<Outcome> outcomes)
    {
        _batch.ResetWrittenCount();
        _contents.Clear();
        WriteText(sourceKey);
        foreach (var outcome in outcomes)
        {
            var message = outcome.Message;
            WriteLong(message.Position);
            WriteLong(outcome.Number);
            WriteText(message.Id);
            WriteText(message.Address);
            WriteText(message.Trace?.Parent);
            WriteText(message.Trace?.State);
            WriteText(outcome.Rejection);

            _decision.ResetWrittenCount();
            outcome.WriteDecision(_decision);
            var content = outcome.Rejection is null ? _decision.WrittenSpan : message.Body.Span;
            WriteLength(content.Length);
            _contents.Add(_batch.WrittenCount..(_batch.WrittenCount + content.Length));
            _batch.Write(content);
        }

        var bytes = _batch.WrittenSpan.ToArray();
        for (var index = 0; index < outcomes.Count; index++)
        {
            if (outcomes[index].Rejection is null)
            {
                outcomes[index] = outcomes[index] with { StoredJson = bytes.AsMemory(_contents[index]) };
            }
        }

        return bytes;
    }

    private static long TakeLong(ref ReadOnlyMemory<byte> bytes)
    {
        var value = BinaryPrimitives.ReadInt64LittleEndian(bytes.Span);
        bytes = bytes[sizeof(long)..];
        return value;
    }

    private static string? TakeText(ref ReadOnlyMemory<byte> bytes) =>
        TakeBytes(ref bytes) is { } text ? Encoding.UTF8.GetString(text.Span) : null;

    private static ReadOnlyMemory<byte>? TakeBytes(ref ReadOnlyMemory<byte> bytes)
    {
        var length = BinaryPrimitives.ReadInt32LittleEndian(bytes.Span);
        bytes = bytes[sizeof(int)..];
        if (length == NullLength)
        {
            return null;
        }

        var field = bytes[..length];
        bytes = bytes[length..];
        return field;
    }

    private void WriteText(string? text)
    {
        WriteLength(text is null ? NullLength : Encoding.UTF8.GetByteCount(text));
        Encoding.UTF8.GetBytes(text, _batch);
    }

    private void WriteLong(long value)
    {
        BinaryPrimitives.WriteInt64LittleEndian(_batch.GetSpan(sizeof(long)), value);
        _batch.Advance(sizeof(long));
    }

    private void WriteLength(int length)
    {
        BinaryPrimitives.WriteInt32LittleEndian(_batch.GetSpan(sizeof(int)), length);
        _batch.Advance(sizeof(int));
    }
}
