using System.Globalization;
using System.Text;
using QcdMdp.Inventory;
using Sylvan.Data.Csv;

namespace QcdMdp.Files;

/// <summary>The table of settings by item that a scenario names. A blank cell keeps the scenario's own value.</summary>
internal sealed class ItemTable
{
    /// <summary>Room for millions of items, while a wrong file is refused before it fills the memory.</summary>
    private const int MaxMegabytes = 256;

    /// <summary>How much of the text the delimiter is guessed from.</summary>
    private const int SampleLength = 1 << 15;

    /// <summary>Ctrl-Z, with which some old programs end a text file.</summary>
    private const char EndOfFileMark = '\u001A';

    private static readonly string[] KeyHeadings = ["key", "item", "sku", "product"];
    private static readonly string[] IgnoredHeadings = ["name", "description", "notes"];

    private readonly InventorySettings _defaults;
    private readonly Problems _problems;
    private readonly Dictionary<string, InventorySettings> _items = [];

    // Null until the header has been found.
    private Header? _header;

    private ItemTable(InventorySettings defaults, Problems problems)
    {
        _defaults = defaults;
        _problems = problems;
    }

    public static Dictionary<string, InventorySettings> Load(string path, InventorySettings defaults, Problems problems)
    {
        var text = TextFile.ReadAll(path, MaxMegabytes).TrimEnd(EndOfFileMark);
        var fileName = Path.GetFileName(path);
        var table = new ItemTable(defaults, problems);
        try
        {
            table.ReadRows(text, fileName);
        }
        catch (CsvRecordTooLargeException)
        {
            problems.Add(
                fileName,
                $"has a row longer than {DelimitedText.MaxLineLength} characters, which is the limit. "
                    + $"Look for a quote that is never closed."
            );
        }

        if (table._header is null)
        {
            problems.Add(
                fileName,
                $"has no column named key. Start it with a header such as: key,holdingCost,leadTime"
            );
        }

        // The keys of a log have their accents composed, and those of a live message may not.
        foreach (var (key, item) in table._items.Where(entry => !Ascii.IsValid(entry.Key)).ToList())
        {
            table._items.TryAdd(UnicodeForms.Compose(key), item);
        }

        return table._items;
    }

    private static bool HasText(string cell) => cell.Length > 0;

    /// <summary>A number with a decimal point or a decimal comma. Null if it is none, or is ambiguous.</summary>
    private static double? ParseNumber(string cell, char delimiter)
    {
        // 1,200 could be either of two numbers, unless semicolons show that the comma is decimal.
        var couldBeThousands = delimiter != ';' && cell is [not '0', .., ',', _, _, _];
        if (couldBeThousands)
        {
            return null;
        }

        var withPoint = cell.Replace(',', '.');
        return double.TryParse(withPoint, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : null;
    }

    private void ReadRows(string text, string fileName)
    {
        var sample = text[..Math.Min(text.Length, SampleLength)];
        using var rows = new DelimitedText(new StringReader(text), sample);
        while (rows.Next())
        {
            var cells = Enumerable.Range(0, rows.Count).Select(column => rows[column].ToString()).ToArray();
            var place = Invariant($"{fileName} line {rows.Line}");
            if (_header is null)
            {
                _header = ReadHeader(cells, place);
            }
            else if (cells.Any(HasText))
            {
                ReadItem(_header, cells, rows.Delimiter, place);
            }
        }
    }

    /// <summary>Null for a row with no key column, such as a title above the table.</summary>
    private Header? ReadHeader(string[] cells, string place)
    {
        var keyColumn = Array.FindIndex(cells, cell => KeyHeadings.Contains(DelimitedText.Normalise(cell)));
        if (keyColumn < 0)
        {
            return null;
        }

        var settings = cells.Select((cell, column) => column == keyColumn ? null : SettingNamed(cell, place));
        var header = new Header(keyColumn, [.. settings]);
        foreach (
            var (setting, _) in header
                .Columns.OfType<ItemSetting>()
                .CountBy(known => known)
                .Where(uses => uses.Value > 1)
        )
        {
            _problems.Add($"{place}: column {setting.Name}", $"is given twice. Keep one.");
        }

        return header;
    }

    private ItemSetting? SettingNamed(string heading, string place)
    {
        var normalised = DelimitedText.Normalise(heading);
        var setting = ItemSetting.Named(heading);
        if (setting is null && HasText(heading) && !IgnoredHeadings.Contains(normalised))
        {
            var cure = MessageText.SuggestName(heading, [.. ItemSetting.All.Select(known => known.Name)]);
            _problems.Add($"{place}: column {MessageText.Quote(heading)}", $"is not a setting. {cure}");
        }

        return setting;
    }

    private void ReadItem(Header header, string[] cells, char delimiter, string place)
    {
        if (cells.Skip(header.Columns.Length).Any(HasText))
        {
            _problems.Add(place, $"has more cells than the header. Put quotes around any that hold the delimiter.");
            return;
        }

        var key = cells.ElementAtOrDefault(header.KeyColumn) ?? "";
        if (HasText(key))
        {
            var item = ReadSettings(header, cells, delimiter, place);
            if (_items.TryAdd(key, item))
            {
                return;
            }
        }

        _problems.Add(
            place,
            $"has the key {MessageText.Quote(key)}, which is blank or repeated. Give each item one row."
        );
    }

    private InventorySettings ReadSettings(Header header, string[] cells, char delimiter, string place)
    {
        var values = new Dictionary<ItemSetting, double>();
        foreach (var (setting, cell) in header.Columns.Zip(cells))
        {
            if (setting is null || !HasText(cell))
            {
                continue;
            }

            if (ParseNumber(cell, delimiter) is { } value && setting.Accepts(value))
            {
                values[setting] = value;
                continue;
            }

            var wanted = setting.IsWhole ? "whole number" : "number";
            _problems.Add(
                $"{place}: {setting.Name}",
                $"is {MessageText.Quote(cell)}, but must be a plain {wanted}, or blank for the scenario's value."
            );
        }

        return ItemSetting.ApplyAll(_defaults, values);
    }

    /// <param name="KeyColumn">The column that names the item.</param>
    /// <param name="Columns">The setting in each column. Null for the key and for columns that are ignored.</param>
    private sealed record Header(int KeyColumn, ItemSetting?[] Columns);
}
