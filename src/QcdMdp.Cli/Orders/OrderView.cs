using QcdMdp.Cli.Terminal;
using Spectre.Console;
using Spectre.Console.Rendering;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.Orders;

/// <summary>An order on a terminal.</summary>
internal static class OrderView
{
    private const int MostShown = 100;

    /// <summary>
    /// On a narrower screen each reason goes under its row, since a column would hold two words a line.
    /// </summary>
    private const int WidthForReasons = 120;

    private const int LongestName = 24;
    private const int LongestReason = 200;

    private static readonly Padding Indent = new(left: 2, top: 0, right: 0, bottom: 0);

    public static void Show(IAnsiConsole screen, PurchaseOrder order)
    {
        string[] header = ["Item", "Order", "On hand", "On order", "Forecast", "Up to", "Risk"];
        var lines = order.OrdersFirst.Take(MostShown).ToList();
        var rows = lines.Select(Cells).Prepend(header).ToList();
        var widths = header.Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        var isWide = screen.Profile.Width >= WidthForReasons;

        screen.WriteLine();
        screen.Write(
            new Text(Aligned(header, widths) + (isWide ? "  Why\n" : "\n"), new Style(decoration: Decoration.Bold))
        );
        foreach (var (line, cells) in lines.Zip(rows.Skip(1)))
        {
            var reason = MessageText.OneLine(line.Advice.Reason, LongestReason);
            var row = new Text(Aligned(cells, widths));
            var why = new Padder(new Text(reason, new Style(Color.Grey)), Indent);
            IRenderable both = isWide ? SideBySide(row, why) : new Rows(row, why);
            screen.Write(both);
            foreach (var doubt in line.Advice.Check)
            {
                screen.Write(new Padder(new Text($"Check: {doubt}.", new Style(Color.Yellow)), Indent));
            }
        }

        if (order.Lines.Count > MostShown)
        {
            screen.WriteLine(Invariant($"These are the first {MostShown}. --out, --report and redirecting give all."));
        }

        screen.WriteLine();
        screen.WriteLine($"The forecast is for the next {order.Period}, with a range that holds 8 times in 10.");
        screen.WriteLine(
            "The risk is the chance of running out at any time from now until the delivery after this one."
        );
        if (order is { HasSuppliers: true, BySupplier: [_, ..] orders })
        {
            screen.Table(["Supplier", "Lines", "Value", "Arrives"], orders.Select(Cells));
        }

        screen.Write(new Text(order.Headline + "\n", new Style(decoration: Decoration.Bold)));
    }

    private static Grid SideBySide(Text row, Padder why) =>
        new Grid().AddColumn(new GridColumn { NoWrap = true, Padding = new(0, 0) }).AddColumn().AddRow(row, why);

    private static string[] Cells(SupplierOrder order) =>
        [
            order.Supplier ?? SupplierOrder.NoSupplier,
            Figure(order.Lines.Count),
            SupplierOrder.Money(order.Value),
            order.Arrives?.ToString("ddd d MMM", null) ?? NoValue,
        ];

    private static string[] Cells(OrderLine line)
    {
        var (advice, unit) = (line.Advice, line.Unit);
        string Quantity(double units) => Figure(unit.QuantityOf(units), "#,0.###");
        var mean = unit.QuantityOf(advice.Forecast);
        var forecast =
            $"{Figure(mean, mean < 10 ? "0.0" : "N0")} "
            + $"({Quantity(advice.ForecastLow)}–{Quantity(advice.ForecastHigh)})";
        string[] ofAdvice = line.Stock is null
            ? [NoValue, NoValue, NoValue]
            : [forecast, Quantity(advice.UpTo), Invariant($"{line.Risk:0%}")];
        return
        [
            MessageText.OneLine(line.Title, LongestName),
            unit.Describe(advice.Order),
            Quantity(advice.OnHand),
            Quantity(advice.OnOrder),
            .. ofAdvice,
        ];
    }

    private static string Aligned(string[] cells, int[] widths) =>
        string.Join(
            "  ",
            cells.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))
        );
}
