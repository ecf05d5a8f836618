using System.CommandLine;
using QcdMdp.Cli.Orders;
using QcdMdp.Cli.Reports;
using QcdMdp.Cli.Terminal;
using QcdMdp.Logs.Stock;
using Spectre.Console;

namespace QcdMdp.Cli.Commands;

/// <summary>From a sales export and a stock list to a purchase order.</summary>
internal sealed class OrderCommand : CommandWithExample
{
    private readonly StockFlags _stock;
    private readonly PurchasesFlag _purchases;
    private readonly Option<string?> _suppliers;
    private readonly Option<double?> _budget;
    private readonly ShelfFlags _shelf;
    private readonly Option<bool> _json;
    private readonly Option<string?> _out;
    private readonly Option<string?> _report;
    private readonly CalendarFlags _calendar;
    private readonly LogFlags _log;

    public OrderCommand()
        : base(
            "order",
            "Says what to order now, from a log of sales and a list of stock. It is CSV when output is redirected.",
            "config/logs/shop-sales.csv --stock config/logs/shop-stock.csv --fill-rate 0.95 --review-period 7"
        )
    {
        _stock = new(this, "Each item's stock and orders at the log's end. A ledger needs none");
        _purchases = new(this);
        _suppliers = Flag<string?>("--suppliers", "Each supplier's leadTime, orderDays and minimumValue", "FILE");
        _budget = Cost("--budget", "The most that the whole order may be worth");
        _shelf = new(this, "The scenario. One that fit has printed is used as it is");
        _json = Flag<bool>("--json", "Print JSON");
        _out = Flag<string?>("--out", "Also write the order as a workbook, or as CSV", "FILE.xlsx");
        _report = Flag<string?>("--report", "Also write a self-contained page, item by item", "FILE.html");
        _calendar = new(this);
        _log = new(this);
        SetAction(Run);
    }

    private static bool HasExtension(string? path, string extension) =>
        Path.GetExtension(path)?.Equals(extension, StringComparison.OrdinalIgnoreCase) == true;

    private void Run(ParseResult parsed)
    {
        string?[] inputs =
        [
            .. _log.Paths(parsed),
            _shelf.ScenarioPath(parsed),
            _calendar.CalendarPath(parsed),
            _stock.Path(parsed),
            _purchases.Path(parsed),
            parsed.GetValue(_suppliers),
        ];
        var outFile = OutputFile.For(_out, parsed, inputs);
        var reportFile = OutputFile.For(_report, parsed, inputs);
        var isWorkbook = HasExtension(parsed.GetValue(_out), ".xlsx");
        if (outFile is not null && !isWorkbook && !HasExtension(parsed.GetValue(_out), ".csv"))
        {
            throw new UsageException(
                $"--out is {MessageText.Quote(parsed.GetValue(_out))}, but must end in .xlsx or .csv."
            );
        }

        var order = Prepare(parsed);
        Print(parsed, order);
        Action<Stream, PurchaseOrder> write = isWorkbook ? OrderWorkbook.Write : OrderFiles.WriteCsv;
        outFile?.Write(stream => write(stream, order));
        reportFile?.Write(stream => OrderReport.Write(stream, _log.Paths(parsed), order));
    }

    private PurchaseOrder Prepare(ParseResult parsed)
    {
        var scenario = _shelf.Read(parsed);
        using var progress = new ProgressBar("Reading");
        using var log = _log.Open(parsed, progress, _calendar.Drivers(parsed, scenario), scenario);
        scenario = _calendar.Apply(parsed, scenario, log);
        var options = _log.ListOptions(parsed, log) with { Key = _stock.Key(parsed) };
        var stock = _stock.Read(parsed, _log, log);
        if (stock is null && !log.HasStock)
        {
            throw new UsageException(
                "The log has sales but no stock. Give --stock FILE, with the columns key, onHand and onOrder."
            );
        }

        if (!_shelf.HasCosts(parsed) && !ShelfFlags.GivesCosts(stock, stock?.Levels.Select(level => level.Key) ?? []))
        {
            throw new UsageException(
                "An order needs your costs or your aim. "
                    + "Give --fill-rate 0.95, or --holding-cost and --shortage-cost, or a --scenario."
            );
        }

        var planner = new PurchasePlanner(log, stock, progress)
        {
            Purchases = _purchases.Read(parsed, log, options),
            Suppliers = parsed.GetValue(_suppliers) is { } path ? SupplierList.Read(path, options) : null,
            Budget = parsed.GetValue(_budget),
        };
        return planner.Prepare(scenario, today: DateOnly.FromDateTime(DateTime.Now));
    }

    private void Print(ParseResult parsed, PurchaseOrder order)
    {
        LogView.Summarise(Screen.Error, order.Log);
        foreach (var note in order.Notes)
        {
            Screen.Error.WriteLine(note);
        }

        if (parsed.GetValue(_json))
        {
            Json.Print(OrderFiles.Rows(order));
        }
        else if (Console.IsOutputRedirected)
        {
            OrderFiles.WriteCsv(StandardOutput.Open(), order);
        }
        else
        {
            OrderView.Show(Screen.Out, order);
        }

        // Last, where a long table cannot push them off the screen.
        foreach (var warning in order.Warnings)
        {
            ProgressBar.WriteLine($"Warning: {warning}");
        }
    }
}
