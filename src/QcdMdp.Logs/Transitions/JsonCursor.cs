using System.Text.Unicode;
using QcdMdp.Logs.Forms;
using QcdMdp.Logs.Reading;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Logs.Transitions;

/// <summary>Observations from JSON Lines, with no allocation for a good line.</summary>
internal sealed class JsonCursor(Source source, Tally tally, Action<double>? progress) : Cursor
{
    private readonly Stream _stream = source.OpenUtf8(progress);
    private readonly LineSplitter _lines = new();
    private readonly ObservationReader _reader = new();

    public override long Line => _lines.Line;

    public override bool Next(out Observation observation)
    {
        while (_lines.TryRead(_stream, out var line, out var length))
        {
            if (Parse(line, length, out observation))
            {
                return true;
            }
        }

        observation = default;
        return false;
    }

    public override bool NextSurprise(KeyRuns runs, out Observation observation)
    {
        while (_lines.TryRead(_stream, out var line, out var length))
        {
            if (!TakesOneStep(line, runs) && Parse(line, length, out observation))
            {
                return true;
            }
        }

        observation = default;
        return false;
    }

    public override void Dispose() => _stream.Dispose();

    // A glance at key and step, several times cheaper than parsing. Whatever it does not expect is parsed in full.
    private static bool TakesOneStep(ReadOnlySpan<byte> line, KeyRuns runs)
    {
        var rest = line.StartsWith("{\"key\":\""u8) ? line[7..] : After(line, "\"key\":"u8);
        if (
            rest is not [(byte)'"', ..]
            || rest[1..].IndexOfAny((byte)'"', (byte)'\\') is not (> 0 and var length)
            || rest[length + 1] != '"'
        )
        {
            return false;
        }
        var key = rest.Slice(1, length);
        rest = rest[(length + 2)..];
        rest = rest.StartsWith(",\"step\":"u8) ? rest[8..] : After(line, "\"step\":"u8);
        var step = 0L;
        var digits = 0;
        while (digits < rest.Length && digits < 16 && char.IsAsciiDigit((char)rest[digits]))
        {
            step = (step * 10) + (rest[digits++] - '0');
        }
        if (
            step == 0
            || rest[digits..] is not [(byte)',' or (byte)'}', ..]
            || runs.Known(key) is not { } run
            || run.Last != step - 1
        )
        {
            return false;
        }
        run.Last = step;
        return true;
    }

    private static ReadOnlySpan<byte> After(ReadOnlySpan<byte> line, ReadOnlySpan<byte> name) =>
        line.IndexOf(name) is >= 0 and var at ? line[(at + name.Length)..].TrimStart((byte)' ') : default;

    private bool Parse(ReadOnlySpan<byte> line, long length, out Observation observation)
    {
        tally.Rows++;
        if ((_reader.Read(line, out observation) ?? ObservationRules.Refusal(in observation)) is not { } problem)
        {
            return true;
        }
        tally.Reject(
            source.Name,
            Line,
            line.IsEmpty ? ObservationRules.TooLong(length)
                : Utf8.IsValid(line) ? problem
                : JsonRows.NotUtf8
        );
        return false;
    }
}
