using QcdMdp.Logs.Files;
using QcdMdp.Logs.Words;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Logs.Reading;

/// <summary>Tells JSON Lines from delimited text, and observations from other JSON Lines.</summary>
internal static class JsonLinesDetector
{
    /// <exception cref="LogException">The file is one JSON document, which is neither.</exception>
    public static bool IsJsonLines(LogFile file)
    {
        var lines = file.FirstLines(Thresholds.Sample.FormatLines).ToList();
        var objectCount = lines.Count(LooksLikeObject);
        var hasFewObjects = objectCount == 0 || objectCount < lines.Count / 2;
        if (lines.Count > 0 && OpensDocument(lines[0]) && hasFewObjects)
        {
            throw new LogException(
                $"{file.Name} line 1: this is one JSON document. Write it as JSON Lines, one object a line."
            );
        }

        if (objectCount > 0)
        {
            return true;
        }

        // The name earns a longer look, in case the file starts with many bad lines.
        var isNamedJsonLines =
            file.Name.Contains(".jsonl", StringComparison.OrdinalIgnoreCase)
            || file.Name.Contains(".ndjson", StringComparison.OrdinalIgnoreCase);
        return isNamedJsonLines && file.FirstLines(Thresholds.Sample.JsonLines).Any(line => line is [(byte)'{', ..]);
    }

    /// <summary>True if the lines can be read as observations, without being made into a table.</summary>
    public static bool HoldsObservations(LogFile file, LogOptions options)
    {
        var reader = new ObservationReader();
        return FlagsSuitObservations(options)
            && file.FirstLines(Thresholds.Sample.JsonLines).Any(line => IsObservation(line, reader));
    }

    private static bool LooksLikeObject(byte[] line) => line is [(byte)'{', .., (byte)'}'] && line.Contains((byte)':');

    private static bool OpensDocument(byte[] line) => line is [(byte)'[' or (byte)'{'] or [(byte)'[', (byte)'{', ..];

    private static bool FlagsSuitObservations(LogOptions options) =>
        options.Layout is null or LogLayout.Transitions
        && options.Key is null or [] or ["key"]
        && options.Time is null or [] or ["time" or "step"]
        && options is { Opening: null, Received: null, Closing: null, Where: null or [] };

    private static bool IsObservation(byte[] line, ObservationReader reader)
    {
        var problem = reader.Read(line, out var observation);
        if (problem is not null)
        {
            return false;
        }

        // Reading a field "sku" as no key at all would merge every item into one.
        return observation.Key != ObservationRules.DefaultKey || !JsonRowCursor.FieldNames(line).Any(NamesProduct);
    }

    private static bool NamesProduct(string field) => field != "key" && new HeaderName(field).Mentions(Term.Product);
}
