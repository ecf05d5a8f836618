using System.Buffers;
using System.Text;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Cli.Replay;

/// <summary>Writes decisions a line each, in large blocks.</summary>
internal sealed class DecisionWriter : IDisposable
{
    private const int BlockBytes = 1 << 16;

    private readonly ArrayBufferWriter<byte> _buffer = new(2 * BlockBytes);
    private readonly Stream _output;
    private readonly DecisionFormat _format;

    public DecisionWriter(Stream output, DecisionFormat format)
    {
        _output = output;
        _format = format;
        if (format == DecisionFormat.Csv)
        {
            _buffer.Write(
                "key,step,date,state,action,mode,regime,statistic,posterior,alarm,changedAt,levelBefore,levelAfter\n"u8
            );
        }
    }

    public void Write(in Decision decision, DateTimeOffset? time)
    {
        if (_format == DecisionFormat.Jsonl)
        {
            MessageWriter.Write(_buffer, in decision);
        }
        else
        {
            Encoding.UTF8.GetBytes(Row(in decision, time), _buffer);
        }

        _buffer.Write("\n"u8);
        if (_buffer.WrittenCount > BlockBytes)
        {
            Flush();
        }
    }

    public void Flush()
    {
        var pending = _buffer.WrittenMemory;
        _buffer.ResetWrittenCount();
        _output.Write(pending.Span);
    }

    public void Dispose() => Flush();

    private static string Row(in Decision decision, DateTimeOffset? time)
    {
        var mode = decision.Mode.ToString().ToLowerInvariant();
        var alarm = decision.Alarm ? "true" : "false";
        return Invariant(
            $"{Csv.Text(decision.Key)},{decision.Step},{time:yyyy-MM-dd},{decision.State},{decision.Action},{mode},"
                + $"{Csv.Text(decision.Regime)},{decision.Statistic},{decision.Posterior},{alarm},"
                + $"{decision.ChangedAt},{decision.LevelBefore},{decision.LevelAfter}"
        );
    }
}
