using Field = (string Name, System.Func<QcdMdp.Cli.Orders.OrderLine, object?> ValueOf);

namespace QcdMdp.Cli.Orders;

/// <summary>An order's lines as JSON and CSV, which have the same fields.</summary>
internal static class OrderFiles
{
    private static readonly Field[] Usual =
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
        ("name", line => line.Item.Name),
        ("reason", line => line.Advice.Reason),
        ("check", line => line.Advice.Check),
        ("leadTime", line => line.Advice.LeadTime),
        ("overdue", line => line.Advice.Overdue),
    ];

    private static readonly Field[] OfPurchase =
    [
        ("supplier", line => line.Item.Supplier),
        ("value", line => line.Value),
        ("arrives", line => line.Arrives?.ToString("O", null)),
    ];

    private static readonly Field[] OfUnit =
    [
        ("quantity", line => line.Unit.QuantityOf(line.Advice.Order)),
        ("unit", line => line.Unit.Name),
    ];

    public static IEnumerable<Dictionary<string, object?>> Rows(PurchaseOrder order)
    {
        var fields = FieldsOf(order);
        return order.Lines.Select(line => fields.ToDictionary(field => field.Name, field => field.ValueOf(line)));
    }

    public static object? InOneCell(object? value) =>
        value is IEnumerable<string> texts ? string.Join("; ", texts) : value;

    public static void WriteCsv(Stream stream, PurchaseOrder order)
    {
        static string Cell(object? value) => InOneCell(value) is string text ? Csv.Text(text) : Invariant($"{value}");
        using var writer = new StreamWriter(stream) { NewLine = "\n" };
        writer.WriteLine(string.Join(',', FieldsOf(order).Select(field => field.Name)));
        foreach (var row in Rows(order))
        {
            writer.WriteLine(string.Join(',', row.Values.Select(Cell)));
        }
    }

    private static Field[] FieldsOf(PurchaseOrder order) =>
        [.. Usual, .. order.HasSuppliers || order.HasCosts ? OfPurchase : [], .. order.HasUnits ? OfUnit : []];
}
