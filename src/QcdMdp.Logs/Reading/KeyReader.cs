using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Reading;

/// <summary>Joins a row's key cells in a buffer and looks them up there, so each key becomes a string once.</summary>
internal sealed class KeyReader(IReadOnlyList<Column> columns, string tableName)
{
    /// <summary>What joins the parts of a key, as in north/masks.</summary>
    public const char Separator = '/';

    // From the text as written to the key.
    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> _knownKeys = NewKeyTable();

    // Every part is followed by a separator, the last too.
    private readonly char[] _buffer = new char[ObservationRules.MaxKeyLength + 1];

    /// <returns>The key, which is empty if there is a problem.</returns>
    public string Read(RowCursor row, out string? problem)
    {
        problem = null;
        if (columns.Count == 0)
        {
            return ObservationRules.DefaultKey;
        }

        var length = 0;
        for (var i = 0; i < columns.Count; i++)
        {
            var part = ReadPart(row, columns[i]);
            if (part.IsEmpty || length + part.Length > ObservationRules.MaxKeyLength)
            {
                problem = DescribeBadPart(columns[i], part);
                return "";
            }

            part.CopyTo(_buffer.AsSpan(length));
            length += part.Length;
            _buffer[length++] = Separator;
        }

        var text = _buffer.AsSpan(0, length - 1);
        return _knownKeys.TryGetValue(text, out var key) ? key : AddKey(text.ToString(), row.Line);
    }

    private static Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> NewKeyTable() =>
        new Dictionary<string, string>().GetAlternateLookup<ReadOnlySpan<char>>();

    private static ReadOnlySpan<char> ReadPart(RowCursor row, Column column)
    {
        // A numeric code that has been through a data frame comes back as 1042.0.
        var cell = row[column.Index];
        if (cell is [.. var code, '.' or ',', '0'] && column.IsWhole && NumberText.TryDigits(code, out _))
        {
            return code;
        }

        return cell;
    }

    private static string DescribeBadPart(Column column, ReadOnlySpan<char> part)
    {
        if (part.IsEmpty)
        {
            return $"{column} is blank, so the row belongs to no item. Fill it in, or choose another --key.";
        }

        return Invariant(
            $"{column} is {MessageText.Quote(part.ToString())}, which takes the key past the limit of "
                + $"{ObservationRules.MaxKeyLength} characters. Choose another --key."
        );
    }

    private string AddKey(string text, long line)
    {
        if (_knownKeys.Dictionary.Count == Limits.Keys)
        {
            throw Limits.TooManyKeys(tableName, line);
        }

        var key = UnicodeText.ComposeAccents(text);
        _knownKeys.Dictionary[text] = key;
        return key;
    }
}
