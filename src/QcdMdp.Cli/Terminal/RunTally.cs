using System.Runtime.InteropServices;
using QcdMdp.Evaluation;
using QcdMdp.Hosting.Settings;
using QcdMdp.Streaming.Simulation;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.Terminal;

/// <summary>The score of a simulated run: its delays and false alarms, and its cost beside that of an oracle with the same luck.</summary>
internal sealed class RunTally(WorkerSetup setup)
{
    private readonly Dictionary<string, Watch> _plants = [];
    private long _steps;
    private long _changes;
    private long _alarms;
    private long _detections;
    private long _delay;
    private double _cost;

    public void Add(SimulatedStep step)
    {
        ref var plant = ref CollectionsMarshal.GetValueRefOrAddDefault(_plants, step.Decision.Key, out var known);
        if (!known)
        {
            plant = new Watch(
                setup.Scenario.Regimes is [var first, ..] ? first.Name : null,
                null,
                step.Decision.Step,
                0
            );
        }
        if (step.TrueRegime is not null && step.TrueRegime != plant.Regime)
        {
            plant.Regime = step.TrueRegime;
            plant.ChangedAt = step.Decision.Step;
            _changes = _changes + 1;
        }
        if (step.Decision.Alarm && plant.ChangedAt is { } since)
        {
            plant.ChangedAt = null;
            _detections = _detections + 1;
            _delay = _delay + step.Decision.Step - since;
        }
        plant.Last = step.Decision.Step;
        _steps = _steps + 1;
        _cost = _cost + step.Cost;
        _alarms = _alarms + (step.Decision.Alarm ? 1 : 0);
    }

    public IEnumerable<string> Summary()
    {
        var run = $"{LogView.Counted(_steps, "step")} of {LogView.Counted(_plants.Count, "plant")}";
        if (setup.Simulation.Demand is not null)
        {
            yield return $"{run} on recorded demand: {LogView.Counted(_alarms, "alarm")}, at a cost of {Figure(_cost, "N0")}.";
            yield break;
        }

        var delay =
            _detections == 0
                ? ""
                : $" after a delay of {Figure((double)_delay / _detections, "0.#")} steps{(_detections > 1 ? " on average" : "")}";
        yield return $"{run}: {LogView.Counted(_changes, "change")}, {_detections:N0} detected{delay}, {LogView.Counted(_alarms - _detections, "false alarm")}.";
        var oracle = OracleCost();
        yield return $"Cost {Figure(_cost, "N0")}"
            + (
                oracle is null
                    ? "."
                    : $", against {Figure(oracle, "N0")} for an oracle that is told of each change at once."
            );
        if (_cost < oracle)
        {
            yield return "Beating the oracle is luck. qcdmdp evaluate gives the expected costs.";
        }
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
            var options = setup.Simulation with { Steps = _plants.Values.Max(plant => plant.Last) };
            return Evaluator
                .SimulateOracle(setup.Scenario, options)
                .Where(step =>
                    _plants.TryGetValue(step.Decision.Key, out var plant)
                    && step.Decision.Step >= plant.First
                    && step.Decision.Step <= plant.Last
                )
                .Sum(step => step.Cost);
        }
        catch (ScenarioException)
        {
            return null;
        }
    }

    private record struct Watch(string? Regime, long? ChangedAt, long First, long Last);
}
