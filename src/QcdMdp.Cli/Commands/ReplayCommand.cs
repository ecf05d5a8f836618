using System.CommandLine;
using QcdMdp.Cli.Orders;
using QcdMdp.Cli.Replay;
using QcdMdp.Cli.Reports;
using QcdMdp.Cli.Terminal;
using QcdMdp.Control;
using QcdMdp.Fitting;
using QcdMdp.Logs;
using Spectre.Console;

namespace QcdMdp.Cli.Commands;

/// <summary>Feeds a recorded log through the controller.</summary>
internal sealed class ReplayCommand : CommandWithExample
{
    private readonly ShelfFlags _shelf;
    private readonly Option<DecisionFormat?> _format;
    private readonly Option<string?> _report;
    private readonly Option<string?> _changes;
    private readonly Option<bool> _noFit;
    private readonly CalendarFlags _calendar;
    private readonly LogFlags _log;

    public ReplayCommand()
        : base(
            "replay",
            "Feeds a recorded log through the controller: when demand changed, and what would have been ordered.",
            "config/logs/sales.csv --report changes.html > decisions.jsonl"
        )
    {
        _shelf = new(this, "The scenario (default: the adaptive controller, at holding cost 1 and shortage cost 9)");
        _format = Choice<DecisionFormat>(
            "--format",
            "How decisions are written (default: jsonl, or on a terminal not at all)"
        );
        _report = Flag<string?>("--report", "Also write a self-contained page of the changes", "FILE.html");
        _changes = Flag<string?>("--changes", "Also write every change that looking back finds", "FILE.csv");
        _noFit = Flag<bool>("--no-fit", "Let each item learn alone, as in a worker with no fitted scenario");
        _calendar = new(this);
        _log = new(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var paths = _log.Paths(parsed);
        string?[] inputs = [.. paths, _shelf.ScenarioPath(parsed), _calendar.CalendarPath(parsed)];
        var reportFile = OutputFile.For(_report, parsed, inputs);
        var changesFile = OutputFile.For(_changes, parsed, inputs);
        var scenario = _shelf.Read(parsed);

        // A terminal gets only the summary, unless it asks for the decisions, which would tear the bar.
        var format = parsed.GetValue(_format);
        var writesDecisions = Console.IsOutputRedirected || format is not null;
        using var progress = new ProgressBar("Reading", visible: Console.IsOutputRedirected || !writesDecisions);
        using var log = _log.Open(parsed, progress, _calendar.Drivers(parsed, scenario), scenario);
        scenario = _calendar.Apply(parsed, scenario, log);
        CalendarFlags.Warn(scenario, log);
        var plan = scenario.Plan(progress);
        foreach (var note in plan.Notes)
        {
            ProgressBar.WriteLine(note);
        }

        _shelf.WarnOfAssumedCosts(parsed);

        // A log of transitions is streamed, in flat memory, so it is never held whole.
        var seesWholeLog =
            scenario is { Controller.Type: ControllerType.Adaptive, Inventory: not null }
            && log.Layout != LogLayout.Transitions;
        var fits = seesWholeLog && scenario.Learned is null && !parsed.GetValue(_noFit);
        var stages = fits ? FitInStages(log, scenario, progress) : null;
        var findings = new Findings(
            ReportPage.MostPointsPerItem,
            pointsInAll: reportFile is null ? 0 : ReportPage.MostPoints
        );
        using (
            var output = new DecisionWriter(
                writesDecisions ? StandardOutput.Open() : Stream.Null,
                format ?? DecisionFormat.Jsonl
            )
        )
        {
            new Replayer(plan, output, findings) { Stages = stages }.Run(log);
        }

        var looksBack = seesWholeLog || changesFile is not null;
        var hindsight = looksBack && findings.Decisions > 0 ? LookBackOver(log, scenario, fits, progress) : null;
        var changes = hindsight?.Changes;
        ProgressBar.Clear();
        LogView.Summarise(Screen.Error, log.Summary, isOfShelf: scenario.Inventory is not null);
        ChangesView.Show(Screen.Error, findings, changes, ShopWords.Of(log));
        if (!writesDecisions)
        {
            Screen.Error.WriteLine("For the decisions themselves, redirect the output or give --format.");
        }

        changesFile?.Write(stream => ChangesView.WriteCsv(stream, changes ?? []));
        reportFile?.Write(stream =>
            new ReplayReport(plan, findings, hindsight).Write(stream, paths, log.Summary, ShopWords.Of(log))
        );
        if (findings.Decisions == 0 && log.Summary.RejectedRows > 0)
        {
            throw new UsageException("No row of the log could be used. Mend the rows named above.");
        }
    }

    private static StagedPlans FitInStages(Log log, Scenario scenario, ProgressBar progress)
    {
        var series = log.Series();
        progress.Label = "Fitting";
        return DemandFit.LearnInStages(series, scenario, progress);
    }

    private static LogInHindsight LookBackOver(Log log, Scenario scenario, bool fits, ProgressBar progress)
    {
        var series = log.Series();
        progress.Label = "Looking back";
        var withSeasons =
            fits && log.Summary.Units > 0 ? DemandFit.Learn(series, scenario, progress).Scenario : scenario;
        return new LogInHindsight(series, withSeasons);
    }
}
