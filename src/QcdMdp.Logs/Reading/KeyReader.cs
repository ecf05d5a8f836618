using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Reading;

/// <summary>Joins a row's key cells in a buffer and looks them up there, so each key becomes a string once.</summary>
/// <remarks>
/// A row must name its item. Any other part, such as the site, is left out of the key where it is blank.
/// </remarks>
internal sealed class KeyReader(ColumnMap map, string tableName)
{
    /// <summary>What joins the parts of a key, as in north/masks.</summary>
    public const char Separator = '/';

    private readonly Column[] _byCode = [.. map.Key];
    private readonly Column[] _byName = [.. map.Key.SkipLast(1), .. map.StandIn];

    // The last part of the key, unless that is the variant of a name.
    private readonly Column? _item = map.Key.LastOrDefault(column => column != map.Variant);

    // From the text as written to the key.
    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> _knownKeys = NewKeyTable();

    // Every part is followed by a separator, the last too.
    private readonly char[] _buffer = new char[ObservationRules.MaxKeyLength + 1];

    /// <summary>
    /// Each key that was made from a code, with the key that its first row would have had without one.
    /// </summary>
    public List<(string ByCode, string ByName)> Aliases { get; } = [];

    public bool NamesNoItem(RowCursor row) => _item is not null && row[_item.Index].IsEmpty && !HasName(row);

    /// <returns>The key, which is empty if there is a problem.</returns>
    public string Read(RowCursor row, out string? problem)
    {
        problem = null;
        if (_item is null)
        {
            return ObservationRules.DefaultKey;
        }

        if (NamesNoItem(row))
        {
            problem =
                $"{_item} is blank, so the row belongs to no item. Fill it in, or choose another --key. "
                + "If such rows are not goods, leave them out with --where COLUMN!=VALUE.";
            return "";
        }

        var hasCode = !row[_item.Index].IsEmpty;
        var text = Join(row, hasCode ? _byCode : _byName, out problem);
        if (problem is not null)
        {
            return "";
        }

        if (_knownKeys.TryGetValue(text, out var key))
        {
            return key;
        }

        key = AddKey(text.ToString(), row.Line);
        if (hasCode && HasName(row))
        {
            Aliases.Add((key, UnicodeText.ComposeAccents(Join(row, _byName, out _).ToString())));
        }

        return key;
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

    private bool HasName(RowCursor row) => map.StandIn is [var name, ..] && !row[name.Index].IsEmpty;

    private ReadOnlySpan<char> Join(RowCursor row, Column[] columns, out string? problem)
    {
        problem = null;
        var length = 0;
        foreach (var column in columns)
        {
            var part = ReadPart(row, column);
            if (part.IsEmpty)
            {
                continue;
            }

            if (length + part.Length > ObservationRules.MaxKeyLength)
            {
                problem = Invariant(
                    $"{column} is {MessageText.Quote(part.ToString())}, which takes the key past the limit of "
                        + $"{ObservationRules.MaxKeyLength} characters. Choose another --key."
                );
                return [];
            }

            part.CopyTo(_buffer.AsSpan(length));
            length += part.Length;
            _buffer[length++] = Separator;
        }

        return _buffer.AsSpan(0, length - 1);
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
