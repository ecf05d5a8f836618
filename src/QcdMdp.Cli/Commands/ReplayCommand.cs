using System.CommandLine;
using QcdMdp.Cli.Replay;
using QcdMdp.Cli.Reports;
using QcdMdp.Cli.Terminal;

namespace QcdMdp.Cli.Commands;

/// <summary>Feeds a recorded log through the controller.</summary>
internal sealed class ReplayCommand : CommandWithExample
{
    private readonly ShelfFlags _shelf;
    private readonly Option<DecisionFormat?> _format;
    private readonly Option<string?> _report;
    private readonly LogFlags _log;

    public ReplayCommand()
        : base(
            "replay",
            "Feeds a recorded log through the controller: when demand changed, and what would have been ordered.",
            "config/logs/sales.csv --report changes.html > decisions.jsonl"
        )
    {
        _shelf = new(this, "The scenario (default: the adaptive controller, at holding cost 1 and shortage cost 9)");
        _format = Choice<DecisionFormat>("--format", "How decisions are written (default jsonl)");
        _report = Flag<string?>("--report", "Also write a self-contained page of the changes", "FILE.html");
        _log = new(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var paths = _log.Paths(parsed);
        var reportFile = OutputFile.For(_report, parsed, [.. paths, _shelf.ScenarioPath(parsed)]);
        var scenario = _shelf.Read(parsed);

        // Decisions that go to the terminal would tear the bar.
        using var progress = new ProgressBar("Reading", visible: Console.IsOutputRedirected);
        using var log = _log.Open(parsed, progress);
        var plan = scenario.Plan(progress);
        ShowAssumptions(plan, parsed);

        var findings = new Findings(keepTraces: reportFile is not null);
        var format = parsed.GetValue(_format) ?? DecisionFormat.Jsonl;
        using (var output = new DecisionWriter(StandardOutput.Open(), format))
        {
            new Replayer(plan, output, findings).Run(log);
        }

        ProgressBar.Clear();
        LogView.Summarise(Screen.Error, log.Summary);
        LogView.ListChanges(Screen.Error, findings);
        reportFile?.Write(stream => ReplayReport.Write(stream, paths, log.Summary, plan, findings));
        if (findings.Decisions == 0 && log.Summary.RejectedRows > 0)
        {
            throw new UsageException("No row of the log could be used. Mend the rows named above.");
        }
    }

    private void ShowAssumptions(Plan plan, ParseResult parsed)
    {
        foreach (var note in plan.Notes)
        {
            ProgressBar.WriteLine(note);
        }

        if (!_shelf.HasCosts(parsed) && plan.Scenario.Inventory is { } shelf)
        {
            ProgressBar.WriteLine(
                Invariant($"Ordering for holding cost {shelf.HoldingCost} and shortage cost {shelf.ShortageCost}. ")
                    + "Give your own with --holding-cost and --shortage-cost."
            );
        }
    }
}
