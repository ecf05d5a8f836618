using QcdMdp.Evaluation;
using QcdMdp.Hosting;
using QcdMdp.Streaming.Simulation;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.Terminal;

/// <summary>
/// The score of a simulated run: its delays and false alarms, and its cost beside that of an oracle with the same luck.
/// </summary>
internal sealed class RunScore(WorkerSetup setup)
{
    private readonly Dictionary<string, PlantHistory> _plants = [];
    private long _steps;
    private long _changes;
    private long _alarms;
    private long _detections;
    private long _totalDelay;
    private double _cost;

    public void Add(SimulatedStep step)
    {
        var decision = step.Decision;
        var plant = HistoryOf(decision);
        plant.LastStep = decision.Step;
        _steps++;
        _cost += step.Cost;
        if (step.TrueRegime is not null && step.TrueRegime != plant.Regime)
        {
            _changes++;
            plant.Regime = step.TrueRegime;
            plant.UndetectedSince = decision.Step;
        }

        if (!decision.Alarm)
        {
            return;
        }

        _alarms++;
        if (plant.UndetectedSince is { } changedAt)
        {
            _detections++;
            _totalDelay += decision.Step - changedAt;
            plant.UndetectedSince = null;
        }
    }

    public IEnumerable<string> Summary()
    {
        var run = $"{Counted(_steps, "step")} of {Counted(_plants.Count, "plant")}";
        var cost = Figure(_cost, "N0");
        if (setup.Simulation.Demand is not null)
        {
            yield return $"{run} on recorded demand: {Counted(_alarms, "alarm")}, at a cost of {cost}.";
            yield break;
        }

        var falseAlarms = Counted(_alarms - _detections, "false alarm");
        yield return $"{run}: {Counted(_changes, "change")}, {_detections:N0} detected{Delay()}, {falseAlarms}.";

        var oracle = OracleCost();
        yield return oracle is null
            ? $"Cost {cost}."
            : $"Cost {cost}, against {Figure(oracle, "N0")} for an oracle that is told of each change at once.";
        if (_cost < oracle)
        {
            yield return "Beating the oracle is luck. qcdmdp evaluate gives the expected costs.";
        }
    }

    private PlantHistory HistoryOf(Decision decision)
    {
        if (!_plants.TryGetValue(decision.Key, out var plant))
        {
            var firstRegime = setup.Scenario.Regimes is [var first, ..] ? first.Name : null;
            plant = new PlantHistory { FirstStep = decision.Step, Regime = firstRegime };
            _plants.Add(decision.Key, plant);
        }

        return plant;
    }

    private string Delay()
    {
        if (_detections == 0)
        {
            return "";
        }

        var delay = $" after a delay of {Figure((double)_totalDelay / _detections, "0.#")} steps";
        return _detections == 1 ? delay : delay + " on average";
    }

    // Null where the regimes cannot be solved, or items have settings of their own.
    private double? OracleCost()
    {
        if (_plants.Count == 0 || setup.Scenario.Items.Count > 0)
        {
            return null;
        }

        try
        {
            var options = setup.Simulation with { Steps = _plants.Values.Max(plant => plant.LastStep) };
            return Evaluator.SimulateOracle(setup.Scenario, options).Where(WasRun).Sum(step => step.Cost);
        }
        catch (ScenarioException)
        {
            return null;
        }
    }

    // A run that took up stored state, or was stopped, covers only part of the oracle's steps.
    private bool WasRun(SimulatedStep step) =>
        _plants.TryGetValue(step.Decision.Key, out var plant)
        && step.Decision.Step >= plant.FirstStep
        && step.Decision.Step <= plant.LastStep;

    private sealed class PlantHistory
    {
        public long FirstStep { get; init; }

        public long LastStep { get; set; }

        public string? Regime { get; set; }

        /// <summary>The step of a change that has had no alarm yet.</summary>
        public long? UndetectedSince { get; set; }
    }
}
