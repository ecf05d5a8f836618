using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using QcdMdp.Logs.Cells;

namespace QcdMdp.Logs.Files;

/// <summary>JSON Lines as a table, with the names of the fields as its header on line 0.</summary>
internal sealed class JsonRowCursor(LogFile file, string[] fieldNames, Action<double>? progress) : RowCursor
{
    private readonly Stream _stream = file.OpenAsUtf8(progress);
    private readonly LineSplitter _lines = new();
    private string[] _cells = [];
    private bool _hasGivenHeader;

    public override long Line => _lines.Line;

    public override int CellCount => fieldNames.Length;

    public override ReadOnlySpan<char> this[int column] =>
        column < CellCount ? _cells[column].AsSpan().Trim() : default;

    /// <summary>The fields of one line. None if it is not a JSON object.</summary>
    public static IEnumerable<string> FieldNames(byte[] line) => ParseObject(line)?.Keys ?? Enumerable.Empty<string>();

    public override bool MoveNext()
    {
        if (!_hasGivenHeader)
        {
            _hasGivenHeader = true;
            _cells = fieldNames;
            return true;
        }

        if (!_lines.TryRead(_stream, out var line, out var length))
        {
            return false;
        }

        var fields = ParseObject(line.WithoutByteOrderMark());
        Problem = fields is null ? WhyNotAnObject(line, length) : null;
        _cells = [.. fieldNames.Select(name => fields?.GetValueOrDefault(name) ?? "")];
        return true;
    }

    public override void Dispose() => _stream.Dispose();

    private static OrderedDictionary<string, string>? ParseObject(ReadOnlySpan<byte> line)
    {
        try
        {
            var fields = new OrderedDictionary<string, string>();
            foreach (var field in JsonElement.Parse(line).EnumerateObject())
            {
                var text = field.Value.ToString();
                var isNumber = field.Value.ValueKind == JsonValueKind.Number;
                fields[field.Name] = isNumber ? NumberText.MakeUnambiguous(text) : text;
            }

            return fields;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static string WhyNotAnObject(ReadOnlySpan<byte> line, long length)
    {
        if (line.IsEmpty)
        {
            return ObservationRules.TooLong(length);
        }

        if (!Utf8.IsValid(line))
        {
            return Utf8Lines.NotUtf8;
        }

        return $"{MessageText.Quote(Encoding.UTF8.GetString(line))} is not a JSON object. Write one object a line.";
    }
}
