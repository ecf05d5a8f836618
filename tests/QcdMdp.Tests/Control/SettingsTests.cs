using QcdMdp.Control;

namespace QcdMdp.Tests.Control;

/// <summary>A setting that would be ignored, or that contradicts another, is refused by name.</summary>
public class SettingsTests
{
    private static readonly ControllerSettings Adaptive = new() { Type = ControllerType.Adaptive };
    private static readonly ControllerSettings Optimal = new() { Type = ControllerType.Optimal };
    private static readonly ControllerSettings Custom = new() { CustomDetector = _ => null };

    private static readonly (ControllerSettings Settings, string Problem)[] Cases =
    [
        (Adaptive with { FalseAlarmProbability = 0.1 }, "falseAlarmProbability does not apply"),
        (Adaptive with { MeanTimeBetweenFalseAlarms = 100 }, "meanTimeBetweenFalseAlarms does not apply"),
        (Adaptive with { MaxNoChangeCost = 5000 }, "maxNoChangeCost does not apply"),
        (Adaptive with { Detector = DetectorType.Cusum }, "detector does not apply"),
        (Custom with { Type = ControllerType.Adaptive }, "detector does not apply"),
        (Adaptive with { Window = 5 }, "window does not apply"),
        (Adaptive with { OutlierProbability = 0.01 }, "outlierProbability does not apply"),
        (Optimal with { FalseAlarmProbability = 0.1 }, "falseAlarmProbability does not apply"),
        (Optimal with { Detector = DetectorType.Cusum }, "detector does not apply"),
        (Optimal with { Repeat = true }, "repeat does not apply"),
        (new() { Probing = false }, "probing does not apply"),
        (new() { Window = 5 }, "window is 5, but only cusum and glr have a window"),
        (new() { AlarmThreshold = 9, MaxNoChangeCost = 5000 }, "has maxNoChangeCost and alarmThreshold"),
        (Custom with { AlarmThreshold = 9 }, "or probeThreshold is missing"),
        (Custom with { ProbeThreshold = 2 }, "or probeThreshold is missing"),
    ];

    [Fact]
    public void For_a_shelf() =>
        Assert.All(Cases, wrong => Assert.Contains(wrong.Problem, Refusal(Scenarios.Paper, wrong.Settings)));

    [Fact]
    public void For_a_plant_whose_tables_are_learned()
    {
        var machine = Scenario.Load(Repository.File("config/machine.json"));
        var settings = Adaptive with { ProbeThreshold = 2, MeanTimeBetweenFalseAlarms = 100 };

        var refusal = Refusal(machine, settings);

        Assert.Contains("probeThreshold does not apply", refusal);
        Assert.DoesNotContain("meanTimeBetweenFalseAlarms", refusal);
    }

    private static string Refusal(Scenario scenario, ControllerSettings settings) =>
        Assert.Throws<ScenarioException>(() => scenario.PlanWith(settings)).Message;
}
