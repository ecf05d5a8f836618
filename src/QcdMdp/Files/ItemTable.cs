using System.Text;
using QcdMdp.Inventory;

namespace QcdMdp.Files;

/// <summary>The table of settings by item that a scenario names. A blank cell keeps the scenario's own value.</summary>
internal sealed class ItemTable
{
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
        var fileName = Path.GetFileName(path);
        var table = new ItemTable(defaults, problems);
        foreach (var row in SmallTable.Rows(SmallTable.ReadText(path), fileName, problems))
        {
            if (table._header is null)
            {
                table._header = table.ReadHeader(row.Cells, row.Place);
            }
            else if (row.FitsHeader(table._header.Columns.Length, problems))
            {
                table.ReadItem(table._header, row);
            }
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

    /// <summary>Null for a row with no key column, such as a title above the table.</summary>
    private Header? ReadHeader(string[] cells, string place)
    {
        var keyColumn = Array.FindIndex(cells, cell => SmallTable.KeyHeadings.Contains(DelimitedText.Normalise(cell)));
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
        if (setting is null && HasText(heading) && !SmallTable.IgnoredHeadings.Contains(normalised))
        {
            var cure = MessageText.SuggestName(heading, [.. ItemSetting.All.Select(known => known.Name)]);
            _problems.Add($"{place}: column {MessageText.Quote(heading)}", $"is not a setting. {cure}");
        }

        return setting;
    }

    private void ReadItem(Header header, TableRow row)
    {
        var key = row.Cells.ElementAtOrDefault(header.KeyColumn) ?? "";
        if (HasText(key))
        {
            var item = ReadSettings(header, row);
            if (_items.TryAdd(key, item))
            {
                return;
            }
        }

        _problems.Add(
            row.Place,
            $"has the key {MessageText.Quote(key)}, which is blank or repeated. Give each item one row."
        );
    }

    private InventorySettings ReadSettings(Header header, TableRow row)
    {
        var values = new Dictionary<ItemSetting, double>();
        foreach (var (setting, cell) in header.Columns.Zip(row.Cells))
        {
            if (setting is null || !HasText(cell))
            {
                continue;
            }

            if (row.Number(cell) is { } value && setting.Accepts(value))
            {
                values[setting] = value;
                continue;
            }

            var wanted = setting.IsWhole ? "whole number" : "number";
            _problems.Add(
                $"{row.Place}: {setting.Name}",
                $"is {MessageText.Quote(cell)}, but must be a plain {wanted}, or blank for the scenario's value."
            );
        }

        return ItemSetting.ApplyAll(_defaults, values);
    }

    /// <param name="KeyColumn">The column that names the item.</param>
    /// <param name="Columns">The setting in each column. Null for the key and for columns that are ignored.</param>
    private sealed record Header(int KeyColumn, ItemSetting?[] Columns);
}
