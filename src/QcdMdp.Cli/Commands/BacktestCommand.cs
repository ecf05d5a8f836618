using System.CommandLine;
using QcdMdp.Backtesting;
using QcdMdp.Cli.Reports;
using QcdMdp.Cli.Terminal;
using QcdMdp.Control;

namespace QcdMdp.Cli.Commands;

/// <summary>Prices the adaptive controller against ordinary practice on a log.</summary>
internal static class BacktestCommand
{
    public static Command Create()
    {
        var command = new CommandWithExample(
            "backtest",
            "Prices the adaptive controller and ordinary practice on a log's demand, in closed loop.",
            "config/logs/sales.csv --holding-cost 1 --shortage-cost 9"
        );
        var shelf = new ShelfFlags(
            command,
            "A scenario whose controller is compared too, and whose costs stand in for the flags"
        );
        var warmUp = command.Whole(
            "--warm-up",
            "Periods seen in full before trading starts (default: a quarter of the log, up to 90)",
            1,
            10_000_000
        );
        var threads = command.Whole("--threads", "The most threads to use (default: all cores)", 1, 1024);
        var json = command.Flag<bool>("--json", "Print JSON");
        var orders = command.Flag<string?>(
            "--orders",
            "Also write the adaptive controller's key,step,order",
            "FILE.csv"
        );
        var report = command.Flag<string?>("--report", "Also write a self-contained page, item by item", "FILE.html");
        var flags = new LogFlags(command);
        command.SetAction(parsed =>
        {
            if (!shelf.HasCosts(parsed))
            {
                throw new UsageException(
                    "A backtest needs your costs. Give --holding-cost and --shortage-cost, or a --scenario."
                );
            }
            string?[] inputs = [.. flags.Paths(parsed), shelf.Path(parsed)];
            var table = OutputFile.For("--orders", parsed.GetValue(orders), inputs);
            var page = OutputFile.For("--report", parsed.GetValue(report), inputs);
            var scenario = shelf.Read(parsed);
            using var progress = new ProgressBar("Reading");
            using var log = flags.Open(parsed, progress);
            var series = log.Series();
            var options = new BacktestOptions
            {
                WarmUp = parsed.GetValue(warmUp),
                Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
                Challenger = scenario.Controller.Type == ControllerType.Adaptive ? null : scenario.Plan(progress),
            };
            progress.Label = "Trading";
            var result = Backtest.Run(series, scenario, options, progress);
            progress.Dispose();

            LogView.Summarise(Screen.Error, log.Summary);
            if (parsed.GetValue(json))
            {
                Json.Print(BacktestReport.Totals(result));
            }
            else
            {
                BacktestView.Show(Screen.Out, result);
            }
            table?.Write(stream => WriteOrders(stream, result));
            page?.Write(stream => BacktestReport.Write(stream, flags.Paths(parsed), scenario, result));
        });
        return command;
    }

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
}
