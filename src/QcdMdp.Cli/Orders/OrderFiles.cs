using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace QcdMdp.Cli.Orders;

/// <summary>An order as JSON, CSV and a workbook, which all have the same fields.</summary>
internal static class OrderFiles
{
    private static readonly (string Name, Func<OrderLine, object?> ValueOf)[] Columns =
    [
        ("key", line => line.Advice.Key),
        ("order", line => line.Advice.Order),
        ("onHand", line => line.Advice.OnHand),
        ("onOrder", line => line.Advice.OnOrder),
        ("upTo", line => line.Advice.UpTo),
        ("forecast", line => line.Advice.Forecast),
        ("forecastLow", line => line.Advice.ForecastLow),
        ("forecastHigh", line => line.Advice.ForecastHigh),
        ("periodsCovered", line => line.Advice.PeriodsCovered),
        ("coveredDemand", line => line.Advice.CoveredDemand),
        ("stockOutChance", line => line.Advice.StockOutChance),
        ("earlyStockOutChance", line => line.Advice.EarlyStockOutChance),
        ("mode", line => MessageText.KebabCase(line.Advice.Mode)),
        ("name", line => line.Name),
        ("reason", line => line.Advice.Reason),
        ("check", line => line.Advice.Check),
        ("leadTime", line => line.Advice.LeadTime),
        ("overdue", line => line.Advice.Overdue),
    ];

    public static Dictionary<string, object?> Fields(OrderLine line) =>
        Columns.ToDictionary(column => column.Name, column => column.ValueOf(line));

    public static void WriteCsv(Stream stream, PurchaseOrder order)
    {
        static string Cell(object? value) => value is string text ? Csv.Text(text) : Invariant($"{value}");

        using var writer = new StreamWriter(stream) { NewLine = "\n" };
        writer.WriteLine(string.Join(',', Columns.Select(column => column.Name)));
        foreach (var line in order.Lines)
        {
            writer.WriteLine(string.Join(',', Columns.Select(column => Cell(InOneCell(column.ValueOf(line))))));
        }
    }

    /// <summary>Text is stored as text, so no name can become a formula.</summary>
    public static void WriteWorkbook(Stream stream, PurchaseOrder order)
    {
        var sheets = new Dictionary<string, object>
        {
            ["Order"] = order.Lines.Select(Cells).ToList(),
            ["Notes"] = order.Warnings.Concat(order.Notes).Prepend(order.Headline).Select(NoteRow).ToList(),
        };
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

    private static Dictionary<string, object?> Cells(OrderLine line) =>
        Columns.ToDictionary(column => column.Name, column => InOneCell(column.ValueOf(line)));

    private static object? InOneCell(object? value) =>
        value is IEnumerable<string> texts ? string.Join("; ", texts) : value;

    private static Dictionary<string, object?> NoteRow(string note)
    {
        const int LongestCell = 32_000;
        return new() { ["note"] = MessageText.OneLine(note, LongestCell) };
    }
}
