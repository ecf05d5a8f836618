using QcdMdp.Hosting;
using QcdMdp.Streaming.Simulation;
using Spectre.Console;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.Terminal;

/// <summary>
/// A simulated run for a newcomer: a line for each step of the first plant, a word on each event, and a summary of all
/// plants.
/// </summary>
internal sealed class RunView
{
    /// <summary>Slow enough to follow.</summary>
    public const int MillisecondsPerStep = 50;

    /// <summary>A longer run at full speed shows only its changes and alarms.</summary>
    private const int MostLinesAtFullSpeed = 2000;

    private const int LongestRegimeName = 9;

    private readonly RunScore _score;
    private readonly StatisticGauge _gauge;
    private readonly bool _isInventory;
    private readonly bool _showsEveryStep;
    private string? _shownKey;
    private string? _trueRegime;
    private bool _hasExplainedProbing;

    public RunView(WorkerSetup setup)
    {
        _score = new RunScore(setup);
        _gauge = new StatisticGauge(new KeyTrace(setup.Plan, []));
        _isInventory = setup.Scenario.Inventory is not null;
        _trueRegime = setup.Scenario.Regimes is [var first, ..] ? first.Name : null;
        _showsEveryStep =
            setup.Options.Interval != 0
            || setup.Simulation.Steps <= MostLinesAtFullSpeed
            || setup.Simulation.Demand is not null;
        Introduce(setup);
    }

    public void Show(SimulatedStep step)
    {
        _score.Add(step);
        _shownKey ??= step.Decision.Key;
        if (step.Decision.Key != _shownKey)
        {
            return;
        }

        var hasChanged = step.TrueRegime is not null && step.TrueRegime != _trueRegime;
        _trueRegime = step.TrueRegime;
        if (hasChanged)
        {
            var regime = MessageText.Quote(step.TrueRegime);
            Out.MarkupLineInterpolated($"[blue]      ▼ The world changes to {regime}. The controller is not told.[/]");
        }

        if (_showsEveryStep || hasChanged || step.Decision.Alarm)
        {
            ShowLine(step);
            Explain(step.Decision);
        }
    }

    public void Summarise()
    {
        Out.WriteLine();
        foreach (var line in _score.Summary())
        {
            Out.WriteLine(line);
        }
    }

    private void Introduce(WorkerSetup setup)
    {
        var plan = setup.Plan;
        var type = MessageText.KebabCase(plan.Scenario.Controller.Type);
        var file = Path.GetFileName(setup.Options.Scenario);
        var seen = _isInventory ? "sales" : "states";
        Out.MarkupLineInterpolated(
            $"[bold]{type} controller[/] on {file}. It sees only {seen}, never the true regime."
        );
        foreach (var note in plan.Notes)
        {
            Out.WriteLine(note);
        }

        if (setup.Options.Http is { } address)
        {
            Out.WriteLine($"The status page is at http://{HttpAddress.Parse(address)}/");
        }

        var probing = plan.ProbeThreshold is { } probe ? $"probes above [yellow]B[/] = {Figure(probe)} and " : "";
        Out.MarkupLine($"It {probing}switches above [red]A[/] = {Figure(plan.AlarmThreshold)}.\n");
        var columns = _isInventory ? " sold stock  order" : " from state action";
        Out.MarkupLine($"[bold] step truth     {columns}   statistic {"", -StatisticGauge.Cells}  mode[/]");
    }

    private void ShowLine(SimulatedStep step)
    {
        var decision = step.Decision;
        var truth = MessageText.OneLine(step.TrueRegime ?? "recorded", LongestRegimeName);
        var statistic = Figure(decision.Statistic, decision.Statistic < 1000 ? "N1" : "N0");
        var figures = Invariant(
            $"{decision.Step, 5} {truth, -10}{WhatWasSeen(step.Observation), 6}"
                + $"{decision.State, 5}{decision.Action, 7} {statistic, 11} "
        );
        var colour = decision.Mode switch
        {
            Mode.Probe => "yellow",
            Mode.Switched => "green",
            _ => "grey",
        };
        var gauge = _gauge.Draw(decision.Statistic, colour);
        Out.MarkupLine($"{Markup.Escape(figures)}{gauge}  [{colour}]{MessageText.KebabCase(decision.Mode)}[/]");
    }

    // The sales, with a + where the shelf was emptied. For another plant, the state that it left.
    private string WhatWasSeen(Observation observation)
    {
        if (!_isInventory)
        {
            return Invariant($"{observation.State} ");
        }

        var sold = observation.State + observation.Action - observation.NextState - (observation.Waste ?? 0);
        return observation.NextState == 0 ? Invariant($"{sold}+") : Invariant($"{sold} ");
    }

    private void Explain(Decision decision)
    {
        if (decision.Alarm)
        {
            var target = decision.LevelAfter is { } level
                ? $"a level of {Figure(level, "N1")}"
                : MessageText.Quote(decision.Regime);
            Out.MarkupLineInterpolated(
                $"[red]      ▲ Alarm: it switches to {target}, and dates the change to step {decision.ChangedAt}.[/]"
            );
        }
        else if (decision.Mode == Mode.Probe && !_hasExplainedProbing)
        {
            _hasExplainedProbing = true;
            var how = _isInventory
                ? "more stock, since an empty shelf (+) hides demand"
                : "the action that tells it most";
            Out.MarkupLine($"[yellow]      ▲ It probes: {how}.[/]");
        }
    }
}
