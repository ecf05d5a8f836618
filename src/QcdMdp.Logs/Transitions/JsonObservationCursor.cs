using System.Text.Unicode;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Reading;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Logs.Transitions;

/// <summary>Observations from JSON Lines, with no allocation for a good line.</summary>
internal sealed class JsonObservationCursor(LogFile file, SummaryBuilder summary, Action<double>? progress)
    : ObservationCursor
{
    private readonly Stream _stream = file.OpenAsUtf8(progress);
    private readonly LineSplitter _lines = new();
    private readonly ObservationReader _reader = new();

    public override long Line => _lines.Line;

    public override bool TryRead(out Observation observation)
    {
        while (_lines.TryRead(_stream, out var line, out var length))
        {
            if (TryParse(line, length, out observation))
            {
                return true;
            }
        }

        observation = default;
        return false;
    }

    public override bool TryReadSkippingNextSteps(KeyTracker keys, out Observation observation)
    {
        while (_lines.TryRead(_stream, out var line, out var length))
        {
            if (!TryRecordNextStep(line, keys) && TryParse(line, length, out observation))
            {
                return true;
            }
        }

        observation = default;
        return false;
    }

    public override void Dispose() => _stream.Dispose();

    private static bool TryRecordNextStep(ReadOnlySpan<byte> line, KeyTracker keys)
    {
        if (!JsonGlance.TryReadKeyAndStep(line, out var key, out var step))
        {
            return false;
        }

        var progress = keys.Find(key);
        if (progress is null || progress.LastStep != step - 1)
        {
            return false;
        }

        progress.LastStep = step;
        return true;
    }

    private static string Explain(string problem, ReadOnlySpan<byte> line, long length)
    {
        if (line.IsEmpty)
        {
            return ObservationRules.TooLong(length);
        }

        return Utf8.IsValid(line) ? problem : Utf8Lines.NotUtf8;
    }

    private bool TryParse(ReadOnlySpan<byte> line, long length, out Observation observation)
    {
        summary.CountRow();
        var problem = _reader.Read(line, out observation) ?? ObservationRules.Refusal(in observation);
        if (problem is null)
        {
            return true;
        }

        summary.Reject(file.Name, Line, Explain(problem, line, length));
        return false;
    }
}
