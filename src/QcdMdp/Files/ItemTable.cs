using System.Globalization;
using QcdMdp.Inventory;
using Sylvan.Data.Csv;

namespace QcdMdp.Files;

/// <summary>The table of settings by item that a scenario names. A blank cell keeps the scenario's own value.</summary>
internal static class ItemTable
{
    private static readonly string[] KeyNames = ["key", "item", "sku", "product"];

    private static readonly Dictionary<
        string,
        (bool Whole, Func<InventorySettings, double, InventorySettings> Set)
    > Columns = new()
    {
        ["unitCost"] = (false, (s, v) => s with { UnitCost = v }),
        ["holdingCost"] = (false, (s, v) => s with { HoldingCost = v }),
        ["shortageCost"] = (false, (s, v) => s with { ShortageCost = v }),
        ["orderCost"] = (false, (s, v) => s with { OrderCost = v }),
        ["packSize"] = (true, (s, v) => s with { PackSize = (int)v }),
        ["minimumOrder"] = (true, (s, v) => s with { MinimumOrder = (int)v }),
        ["leadTime"] = (true, (s, v) => s with { LeadTime = (int)v }),
        ["capacity"] = (true, (s, v) => s with { Capacity = (int)v }),
    };

    public static Dictionary<string, InventorySettings> Load(string path, InventorySettings defaults, Problems problems)
    {
        var text = TextFile.ReadAll(path, maxMegabytes: 256).TrimEnd('\u001A');
        var items = new Dictionary<string, InventorySettings>();
        var file = Path.GetFileName(path);
        string[]? header = null;
        var keyColumn = -1;
        try
        {
            using var rows = new DelimitedText(new StringReader(text), text[..Math.Min(text.Length, 1 << 15)]);
            while (rows.Next())
            {
                var cells = Enumerable.Range(0, rows.Count).Select(column => rows[column].ToString()).ToArray();
                var place = Invariant($"{file} line {rows.Line}");
                if (header is null)
                {
                    keyColumn = Array.FindIndex(cells, cell => KeyNames.Contains(DelimitedText.Normalise(cell)));
                    header =
                        keyColumn < 0
                            ? null
                            :
                            [
                                .. cells.Select(
                                    (cell, column) => column == keyColumn ? "" : Setting(cell, place, problems)
                                ),
                            ];
                }
                else if (cells.Any(cell => cell.Length > 0))
                {
                    var key = cells.ElementAtOrDefault(keyColumn) ?? "";
                    if (cells.Skip(header.Length).Any(cell => cell.Length > 0))
                    {
                        problems.Add(
                            place,
                            $"has more cells than the header. Put quotes around any that hold the delimiter."
                        );
                    }
                    else if (
                        key.Length == 0
                        || !items.TryAdd(key, Row(header, cells, defaults, rows.Delimiter, place, problems))
                    )
                    {
                        problems.Add(
                            place,
                            $"has the key {MessageText.Quote(key)}, which is blank or repeated. Give each item one row."
                        );
                    }
                }
            }
        }
        catch (CsvRecordTooLargeException)
        {
            problems.Add(
                file,
                $"has a row longer than {DelimitedText.MaxLineLength} characters, which is the limit. Look for a quote that is never closed."
            );
        }

        if (header is null)
        {
            problems.Add(file, $"has no column named key. Start it with a header such as: key,holdingCost,leadTime");
        }
        return items;
    }

    private static string Setting(string cell, string place, Problems problems)
    {
        var name = Columns.Keys.FirstOrDefault(known =>
            DelimitedText.Normalise(known) == DelimitedText.Normalise(cell)
        );
        if (
            name is null
            && cell.Length > 0
            && DelimitedText.Normalise(cell) is not ("name" or "description" or "notes")
        )
        {
            problems.Add(
                $"{place}: column {MessageText.Quote(cell)}",
                $"is not a setting. {MessageText.SuggestName(cell, Columns.Keys)}"
            );
        }
        return name ?? "";
    }

    private static InventorySettings Row(
        string[] header,
        string[] cells,
        InventorySettings settings,
        char delimiter,
        string place,
        Problems problems
    )
    {
        foreach (var (name, cell) in header.Zip(cells).Where(pair => pair.First.Length > 0 && pair.Second.Length > 0))
        {
            // 1,200 could be either of two numbers, unless semicolons show that the comma is decimal.
            var (whole, set) = Columns[name];
            var grouped = delimiter != ';' && cell is [not '0', .., ',', _, _, _];
            if (
                !grouped
                && double.TryParse(
                    cell.Replace(',', '.'),
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out var value
                )
                && (!whole || value == Math.Floor(value))
            )
            {
                settings = set(settings, value);
            }
            else
            {
                problems.Add(
                    $"{place}: {name}",
                    $"is {MessageText.Quote(cell)}, but must be a plain {(whole ? "whole " : "")}number, or blank for the scenario's value."
                );
            }
        }

        return settings;
    }
}
