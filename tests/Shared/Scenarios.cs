using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Testing;

/// <summary>Small scenarios that tests of several projects share.</summary>
internal static class Scenarios
{
    /// <summary>The first row of the paper's Table I, with fixed thresholds so that planning is instant.</summary>
    public static Scenario Paper { get; } =
        new()
        {
            Inventory = new()
            {
                Capacity = 20,
                UnitCost = 1,
                HoldingCost = 5,
                ShortageCost = 100,
            },
            ChangeProbability = 0.01,
            Regimes = [new("normal", Demand.Poisson(2)), new("surge", Demand.Uniform(0, 19))],
            Controller = new() { ProbeThreshold = 20, AlarmThreshold = 1e5 },
        };

    public static Scenario Adaptive { get; } =
        new()
        {
            Inventory = new() { HoldingCost = 1, ShortageCost = 9 },
            Controller = new() { Type = ControllerType.Adaptive },
        };

    /// <summary>One scenario for each kind of state that a key can have.</summary>
    public static IReadOnlyDictionary<string, Scenario> Kinds { get; } =
        new Dictionary<string, Scenario>
        {
            ["shiryaev"] = Paper,
            ["cusum"] = Paper with { Controller = Log(DetectorType.Cusum) },
            ["mixture"] = WithMeans(2, 6, 12) with
            {
                Controller = Paper.Controller with { Detector = DetectorType.Shiryaev, Repeat = true },
            },
            ["glr"] = WithMeans(2, 6, 12) with { Controller = Log(DetectorType.Glr) with { Repeat = true } },
            ["window"] = WithMeans(2, 6, 12) with
            {
                Controller = Log(DetectorType.Glr) with { Repeat = true, Window = 7 },
            },
            ["lead-time"] = Paper with { Inventory = Paper.Inventory with { Capacity = 40, LeadTime = 2 } },
            ["adaptive"] = Paper with { Inventory = Adaptive.Inventory, Controller = Adaptive.Controller },
            ["adaptive-lead-time"] = Paper with
            {
                Inventory = Adaptive.Inventory with { LeadTime = 3 },
                Controller = Adaptive.Controller,
            },
        };

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    /// <summary>The paper's scenario with a regime of Poisson demand for each mean, named r0, r1 and so on.</summary>
    public static Scenario WithMeans(params double[] means) =>
        Paper with
        {
            Regimes = [.. means.Select((mean, index) => new Models.Regime($"r{index}", Demand.Poisson(mean)))],
        };

    /// <summary>Settings for a detector whose statistic, and so its thresholds, are on the log scale.</summary>
    public static ControllerSettings Log(DetectorType detector) =>
        new()
        {
            Detector = detector,
            ProbeThreshold = 2,
            AlarmThreshold = 9,
        };
}
