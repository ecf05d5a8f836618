using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Settings;
using QcdMdp.Streaming.Simulation;
using Spectre.Console;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.Terminal;

/// <summary>A simulated run for a newcomer: a line for each step of the first plant, a word on each event, and a summary of all plants.</summary>
internal sealed class RunView
{
    private const int GaugeCells = 26;
    private const int FastestLines = 2000;

    private readonly RunTally _tally;
    private readonly KeyTrace _scale;
    private readonly bool _everyStep;
    private SimulatedStep? _last;
    private string? _trueRegime;
    private bool _explainedProbing;

    public RunView(WorkerSetup setup)
    {
        var plan = setup.Plan;
        _tally = new RunTally(setup);
        _scale = new KeyTrace(plan, []);
        _trueRegime = setup.Scenario.Regimes is [var first, ..] ? first.Name : null;
        _everyStep =
            setup.Settings.Interval != TimeSpan.Zero
            || setup.Simulation.Steps <= FastestLines
            || setup.Simulation.Demand is not null;
        Out.MarkupLineInterpolated(
            $"[bold]{MessageText.KebabCase(plan.Scenario.Controller.Type)} controller[/] on {Path.GetFileName(setup.Settings.Scenario)}. It sees only {(_scale.Inventory ? "sales" : "states")}, never the true regime."
        );
        foreach (var note in plan.Notes)
        {
            Out.WriteLine(note);
        }
        if (setup.Settings.Http is { } address)
        {
            Out.WriteLine($"The status page is at http://{address}/");
        }
        var probing = plan.ProbeThreshold is { } probe ? $"probes above [yellow]B[/] = {Figure(probe)} and " : "";
        Out.MarkupLine($"It {probing}switches above [red]A[/] = {Figure(plan.AlarmThreshold)}.\n");
        Out.MarkupLine(
            $"[bold] step truth     {(_scale.Inventory ? " sold stock  order" : " from state action")}   statistic {"", -GaugeCells}  mode[/]"
        );
    }

    /// <summary>Slow enough to follow.</summary>
    public static TimeSpan Pace { get; } = TimeSpan.FromMilliseconds(50);

    public void Show(SimulatedStep step)
    {
        _tally.Add(step);
        var seen = step.Observation;
        var decision = step.Decision;
        if (_last is { } last && last.Decision.Key != decision.Key)
        {
            return;
        }
        var changed = step.TrueRegime is not null && step.TrueRegime != _trueRegime;
        if (changed)
        {
            Out.MarkupLineInterpolated(
                $"[blue]      ▼ The world changes to {MessageText.Quote(step.TrueRegime)}. The controller is not told.[/]"
            );
        }
        if (_everyStep || changed || decision.Alarm)
        {
            var sold = _scale.Inventory
                ? Invariant($"{seen.State + seen.Action - seen.NextState}{(seen.NextState == 0 ? "+" : " ")}")
                : Invariant($"{seen.State} ");
            var colour = decision.Mode switch
            {
                Mode.Probe => "yellow",
                Mode.Switched => "green",
                _ => "grey",
            };
            var figures = Invariant(
                $"{decision.Step, 5} {MessageText.OneLine(step.TrueRegime ?? "recorded", 9), -10}{sold, 6}{decision.State, 5}{decision.Action, 7} {Figure(decision.Statistic, decision.Statistic < 1000 ? "N1" : "N0"), 11} "
            );
            Out.MarkupLine(
                $"{Markup.Escape(figures)}{Gauge(decision.Statistic, colour)}  [{colour}]{MessageText.KebabCase(decision.Mode)}[/]"
            );
            Explain(decision);
        }

        _last = step;
        _trueRegime = step.TrueRegime;
    }

    public void Summarise()
    {
        Out.WriteLine();
        foreach (var line in _tally.Summary())
        {
            Out.WriteLine(line);
        }
    }

    private void Explain(Decision decision)
    {
        if (decision.Alarm)
        {
            var now = decision.LevelAfter is { } level
                ? $"a level of {Figure(level, "N1")}"
                : MessageText.Quote(decision.Regime);
            Out.MarkupLineInterpolated(
                $"[red]      ▲ Alarm: it switches to {now}, and dates the change to step {decision.ChangedAt}.[/]"
            );
        }
        else if (decision.Mode == Mode.Probe && !_explainedProbing)
        {
            _explainedProbing = true;
            Out.MarkupLine(
                $"[yellow]      ▲ It probes: {(_scale.Inventory ? "more stock, since an empty shelf (+) hides demand" : "the action that tells it most")}.[/]"
            );
        }
    }

    private string Gauge(double statistic, string colour)
    {
        double Level(double value) => _scale.Ratios ? double.LogP1(Math.Max(value, 0)) : Math.Max(value, 0);
        int Cell(double value) =>
            (int)
                Math.Min(
                    Math.Round(Level(value) / Math.Max(Level(_scale.AlarmThreshold), 1e-9) * (GaugeCells - 1)),
                    GaugeCells - 1
                );
        var probe = _scale.ProbeThreshold is { } threshold ? Cell(threshold) : -1;
        return string.Concat(
            Enumerable
                .Range(0, GaugeCells)
                .Select(cell =>
                    cell == GaugeCells - 1 ? "[red]A[/]"
                    : cell == probe ? "[yellow]B[/]"
                    : cell < Cell(statistic) ? $"[{colour}]━[/]"
                    : " "
                )
        );
    }
}
