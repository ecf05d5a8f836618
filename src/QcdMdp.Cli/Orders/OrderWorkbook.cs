using MiniExcelLibs;
using MiniExcelLibs.OpenXml;
using Row = System.Collections.Generic.Dictionary<string, object?>;

namespace QcdMdp.Cli.Orders;

/// <summary>An order as a workbook: all its lines, its notes, and a sheet to send to each supplier.</summary>
/// <remarks>Text is stored as text, so no name can become a formula.</remarks>
internal static class OrderWorkbook
{
    // Excel's own limits. It also keeps the name History for itself.
    private const int LongestSheetName = 31;
    private const int LongestCell = 32_000;
    private const string NotInSheetName = @"[]:*?/\";

    public static void Write(Stream stream, PurchaseOrder order)
    {
        var notes = order.Warnings.Concat(order.Notes).Prepend(order.Headline);
        var sheets = new Dictionary<string, object>(StringComparer.OrdinalIgnoreCase)
        {
            ["Order"] = OrderFiles
                .Rows(order)
                .Select(row => row.ToDictionary(cell => cell.Key, cell => OrderFiles.InOneCell(cell.Value)))
                .ToList(),
            ["Notes"] = notes.Select(note => new Row { ["note"] = MessageText.OneLine(note, LongestCell) }).ToList(),
        };
        foreach (var toSend in order.HasSuppliers ? order.BySupplier : [])
        {
            sheets[FreeName(toSend.Supplier ?? SupplierOrder.NoSupplier, [.. sheets.Keys, "History"])] = RowsToSend(
                toSend
            );
        }

        var layout = new OpenXmlConfiguration
        {
            FastMode = true,
            EnableAutoWidth = true,
            FreezeRowCount = 1,
        };

        // Fitting the columns needs a stream that can be read back.
        using var workbook = new MemoryStream();
        workbook.SaveAs(sheets, configuration: layout);
        workbook.WriteTo(stream);
    }

    private static List<Row> RowsToSend(SupplierOrder order)
    {
        var rows = order
            .Lines.Select(line => new Row
            {
                ["Supplier"] = order.Supplier,
                ["Date"] = line.Day?.Date.ToString("O", null),
                ["Item"] = line.Advice.Key,
                ["Name"] = line.Item.Name,
                ["Quantity"] = line.Unit.QuantityOf(line.Advice.Order),
                ["Unit"] = line.Unit.Name,
                ["Value"] = line.Value,
                ["Arrives"] = line.Arrives?.ToString("O", null),
            })
            .ToList();
        var total = rows[0].Keys.ToDictionary(heading => heading, object? (_) => null);
        (total["Item"], total["Value"]) = ("Total", order.Value);
        return order.Value is null ? rows : [.. rows, total];
    }

    private static string FreeName(string supplier, string[] taken)
    {
        var legal = string.Concat(
            supplier.Select(character =>
                char.IsControl(character) || char.IsSurrogate(character) || NotInSheetName.Contains(character)
                    ? ' '
                    : character
            )
        );
        return Enumerable
            .InfiniteSequence(1, 1)
            .Select(number => number == 1 ? "" : Invariant($" ({number})"))
            .Select(suffix =>
                legal[..Math.Min(legal.Length, LongestSheetName - suffix.Length)].Trim(' ', '\'') is [_, ..] name
                    ? name + suffix
                    : $"Supplier{suffix}"
            )
            .First(name => !taken.Contains(name, StringComparer.OrdinalIgnoreCase));
    }
}
