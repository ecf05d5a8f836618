using System.CommandLine;
using QcdMdp.Cli.Replay;
using QcdMdp.Cli.Reports;
using QcdMdp.Cli.Terminal;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Cli.Commands;

/// <summary>Feeds a recorded log through the controller.</summary>
internal static class ReplayCommand
{
    public static Command Create()
    {
        var command = new CommandWithExample(
            "replay",
            "Feeds a recorded log through the controller: when demand changed, and what would have been ordered.",
            "config/logs/sales.csv --report changes.html > decisions.jsonl"
        );
        var shelf = new ShelfFlags(
            command,
            "The scenario (default: the adaptive controller, at holding cost 1 and shortage cost 9)"
        );
        var format = command.Choice<DecisionFormat>("--format", "How decisions are written (default jsonl)");
        var report = command.Flag<string?>("--report", "Also write a self-contained page of the changes", "FILE.html");
        var flags = new LogFlags(command);
        command.SetAction(parsed =>
        {
            var page = OutputFile.For(
                "--report",
                parsed.GetValue(report),
                [.. flags.Paths(parsed), shelf.Path(parsed)]
            );
            var scenario = shelf.Read(parsed);

            // Decisions that go to the terminal would tear the bar.
            using var progress = new ProgressBar("Reading", Console.IsOutputRedirected);
            using var log = flags.Open(parsed, progress);
            var plan = scenario.Plan(progress);
            foreach (var note in plan.Notes)
            {
                ProgressBar.WriteLine(note);
            }
            if (!shelf.HasCosts(parsed))
            {
                ProgressBar.WriteLine(
                    Invariant(
                        $"Ordering for holding cost {scenario.Inventory!.HoldingCost} and shortage cost {scenario.Inventory.ShortageCost}. Give your own with --holding-cost and --shortage-cost."
                    )
                );
            }

            var findings = new Findings(keepTraces: page is not null);
            using (
                var output = new DecisionWriter(StandardOutput.Open(), parsed.GetValue(format) ?? DecisionFormat.Jsonl)
            )
            {
                new Replayer(plan, output, findings).Run(log);
            }
            progress.Dispose();
            LogView.Summarise(Screen.Error, log.Summary);
            LogView.ListChanges(Screen.Error, findings);
            page?.Write(stream => ReplayReport.Write(stream, flags.Paths(parsed), log.Summary, plan, findings));
            if (findings.Decisions == 0 && log.Summary.RejectedRows > 0)
            {
                throw new UsageException("No row of the log could be used. Mend the rows named above.");
            }
        });
        return command;
    }
}
