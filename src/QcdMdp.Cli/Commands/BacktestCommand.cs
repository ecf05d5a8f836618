using System.CommandLine;
using QcdMdp.Backtesting;
using QcdMdp.Cli.Orders;
using QcdMdp.Cli.Reports;
using QcdMdp.Cli.Terminal;
using QcdMdp.Control;

namespace QcdMdp.Cli.Commands;

/// <summary>Prices the adaptive controller against ordinary practice on a log.</summary>
internal sealed class BacktestCommand : CommandWithExample
{
    private readonly ShelfFlags _shelf;
    private readonly StockFlags _stock;
    private readonly Option<int?> _warmUp;
    private readonly Option<int?> _threads;
    private readonly Option<bool> _json;
    private readonly Option<string?> _orders;
    private readonly Option<string?> _report;
    private readonly Option<bool> _noFit;
    private readonly CalendarFlags _calendar;
    private readonly LogFlags _log;

    public BacktestCommand()
        : base(
            "backtest",
            "Prices the adaptive controller and ordinary practice on a log's demand, in closed loop.",
            "config/logs/sales.csv --holding-cost 1 --shortage-cost 9"
        )
    {
        _shelf = new(this, "A scenario whose controller is compared too, and whose costs stand in for the flags");
        _stock = new(this, "A stock list, for each item's own costs, packs and lead time");
        _warmUp = Whole(
            "--warm-up",
            "Periods seen in full before trading starts (default: a quarter of the log, up to 90)",
            min: 1,
            max: 10_000_000
        );
        _threads = Whole("--threads", "The most threads to use (default: all cores)", min: 1, max: 1024);
        _json = Flag<bool>("--json", "Print JSON");
        _orders = Flag<string?>("--orders", "Also write the adaptive controller's key,step,order", "FILE.csv");
        _report = Flag<string?>("--report", "Also write a self-contained page, item by item", "FILE.html");
        _noFit = Flag<bool>("--no-fit", "Let each item learn alone, as in a worker with no fitted scenario");
        _calendar = new(this);
        _log = new(this);
        SetAction(Run);
    }

    private static UsageException NoCosts() =>
        new("A backtest needs your costs. Give --holding-cost and --shortage-cost, or a --scenario, or a --fill-rate.");

    private static void WriteOrders(Stream stream, BacktestResult result)
    {
        using var writer = new StreamWriter(stream) { NewLine = "\n" };
        writer.WriteLine("key,step,order");
        foreach (var item in result.Items)
        {
            var key = Csv.Text(item.Series.Key);
            foreach (var (index, order) in item.Orders.Index().Where(period => period.Item is not null))
            {
                writer.WriteLine(Invariant($"{key},{index + 1},{order}"));
            }
        }
    }

    private void Run(ParseResult parsed)
    {
        if (!_shelf.HasCosts(parsed) && _stock.Path(parsed) is null)
        {
            throw NoCosts();
        }

        string?[] inputs =
        [
            .. _log.Paths(parsed),
            _shelf.ScenarioPath(parsed),
            _calendar.CalendarPath(parsed),
            _stock.Path(parsed),
        ];
        var ordersFile = OutputFile.For(_orders, parsed, inputs);
        var reportFile = OutputFile.For(_report, parsed, inputs);
        var (scenario, result, words) = Trade(parsed, _shelf.Read(parsed));
        if (parsed.GetValue(_json))
        {
            Json.Print(BacktestReport.Totals(result));
        }
        else
        {
            BacktestView.Show(Screen.Out, scenario, result);
        }

        ordersFile?.Write(stream => WriteOrders(stream, result));
        reportFile?.Write(stream => BacktestReport.Write(stream, _log.Paths(parsed), scenario, result, words));
    }

    private (Scenario, BacktestResult, ShopWords) Trade(ParseResult parsed, Scenario scenario)
    {
        using var progress = new ProgressBar("Reading");
        using var log = _log.Open(parsed, progress, _calendar.Drivers(parsed, scenario), scenario);
        var series = log.Series();
        var stock = _stock.Read(parsed, _log, log);
        if (!_shelf.HasCosts(parsed) && !ShelfFlags.GivesCosts(stock, series.Select(item => item.Key)))
        {
            throw NoCosts();
        }

        scenario = stock?.ApplyTo(scenario) ?? scenario;
        var options = new BacktestOptions
        {
            WarmUp = parsed.GetValue(_warmUp),
            Fit = !parsed.GetValue(_noFit),
            Threads = parsed.GetValue(_threads) ?? Environment.ProcessorCount,
            Challenger = scenario.Controller.Type == ControllerType.Adaptive ? null : scenario.Plan(progress),
        };

        scenario = _calendar.Apply(parsed, scenario, log);
        progress.Label = "Trading";
        var result = Backtest.Run(series, scenario, options, progress);
        ProgressBar.Clear();
        LogView.Summarise(Screen.Error, log.Summary);
        CalendarFlags.Warn(scenario, log);
        foreach (var note in stock?.Notes.Concat(stock.Warnings) ?? [])
        {
            ProgressBar.WriteLine(note);
        }

        return (scenario, result, ShopWords.Of(log));
    }
}
