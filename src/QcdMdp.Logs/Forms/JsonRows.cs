using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using QcdMdp.Logs.Cells;

namespace QcdMdp.Logs.Forms;

/// <summary>JSON Lines as a table, with the names of the fields as its header on line 0.</summary>
internal sealed class JsonRows(Source source, string[] names, Action<double>? progress) : Rows
{
    public const string NotUtf8 =
        "The line is not UTF-8. Name the file's encoding with --encoding, such as windows-1252.";

    private readonly Stream _stream = source.OpenUtf8(progress);
    private readonly LineSplitter _lines = new();
    private string[]? _cells;

    public override long Line => _lines.Line;

    public override int Count => names.Length;

    public override ReadOnlySpan<char> this[int column] => column < Count ? _cells![column].AsSpan().Trim() : default;

    public static string[] Names(IEnumerable<byte[]> lines) =>
        [.. lines.SelectMany(line => Fields(line)?.Keys.ToArray() ?? []).Distinct()];

    public override bool Next()
    {
        if (_cells is null)
        {
            _cells = names;
            return true;
        }

        if (!_lines.TryRead(_stream, out var line, out var length))
        {
            return false;
        }
        var fields = Fields(line.StartsWith("\uFEFF"u8) ? line[3..] : line);
        Problem =
            fields is not null ? null
            : line.IsEmpty ? ObservationRules.TooLong(length)
            : !Utf8.IsValid(line) ? NotUtf8
            : $"{MessageText.Quote(Encoding.UTF8.GetString(line))} is not a JSON object. Write one object a line.";
        _cells = [.. names.Select(name => fields?.GetValueOrDefault(name) ?? "")];
        return true;
    }

    public override void Dispose() => _stream.Dispose();

    private static OrderedDictionary<string, string>? Fields(ReadOnlySpan<byte> line)
    {
        try
        {
            var fields = new OrderedDictionary<string, string>();
            foreach (var field in JsonElement.Parse(line).EnumerateObject())
            {
                fields[field.Name] =
                    field.Value.ValueKind == JsonValueKind.Number
                        ? NumberText.Unambiguous(field.Value.ToString())
                        : field.Value.ToString();
            }
            return fields;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}
