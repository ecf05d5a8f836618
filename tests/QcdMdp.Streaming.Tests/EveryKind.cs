using System.Reactive.Linq;
using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Models;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Streaming.Tests;

/// <summary>A plan of every kind of controller, and what its plant sends while the regimes take turns.</summary>
public static class EveryKind
{
    private const int StepsPerRegime = 150;
    private const int Turns = 8;

    private static readonly Dictionary<string, Scenario> ByName = new(Scenarios.Kinds)
    {
        ["tuned"] = Scenarios.Paper with { Controller = new() { Type = ControllerType.AlwaysProbe } },
        ["optimal"] = Scenarios.Paper with { Controller = new() { Type = ControllerType.Optimal } },
        ["recurring"] = Scenarios.Paper with
        {
            ChangeProbability = null,
            RegimeTransitions =
            [
                [0.99, 0.01],
                [0.05, 0.95],
            ],
            Controller = new() { Type = ControllerType.Optimal },
        },
        ["family"] = Scenarios.Paper with
        {
            Regimes =
            [
                new("a", Demand.NegativeBinomial(2, 3)),
                new("b", Demand.Empirical([0, 0, 0, 0, 0, 0, 0.25, 0.75])),
            ],
            Family = new()
            {
                Min = 1,
                Max = 9,
                Resolution = 0.5,
                MinimumChange = 1,
            },
            Controller = Scenarios.Log(DetectorType.Glr) with { Window = 30, OutlierProbability = 0.001 },
        },
        ["items"] = Scenarios.Paper with
        {
            Items = new Dictionary<string, InventorySettings>
            {
                ["same"] = Scenarios.Paper.Inventory,
                ["dear"] = Scenarios.Paper.Inventory with { ShortageCost = 900 },
                [""] = Scenarios.Paper.Inventory with { PackSize = 4 },
            },
        },
        ["small learner"] = Queue(lengths: 4),
        ["large learner"] = Queue(lengths: 90),
    };

    public static TheoryData<string> Names => [.. ByName.Keys];

    public static Plan Plan(string name) => ByName[name].Plan();

    /// <summary>The transitions of one key.</summary>
    public static Observation[] Record(Plan plan)
    {
        var regimes = plan.Scenario.Regimes;
        var changes = Enumerable
            .Range(1, Turns - 1)
            .Select(turn => ((long)turn * StepsPerRegime, regimes[turn % regimes.Count].Name));
        var options = new SimulationOptions
        {
            Steps = Turns * StepsPerRegime,
            Seed = 1,
            Changes = [.. changes],
        };
        return [.. SimulatedFeed.Run(plan, options).Select(step => step.Observation).ToEnumerable()];
    }

    private static Scenario Queue(int lengths)
    {
        string[] states = [.. Enumerable.Range(0, lengths).Select(length => $"{length}")];
        Regime Arriving(string name, double up) =>
            new(
                name,
                new FiniteMdp(
                    states,
                    ["slow", "fast", "never"],
                    (length, speed) =>
                        [
                            (Math.Min(length + 1, lengths - 1), up / (1 + speed)),
                            (Math.Max(length - 1, 0), 1 - (up / (1 + speed))),
                        ],
                    (length, speed) => speed == 2 ? null : length + (20.0 * speed)
                )
            );
        return new()
        {
            Regimes = [Arriving("calm", 0.05), Arriving("rush", 0.95), Arriving("busy", 0.5)],
            Controller = new() { Type = ControllerType.Adaptive },
        };
    }
}
