using QcdMdp.Detection;

namespace QcdMdp.Control;

/// <summary>The controller wanted. Thresholds left out are tuned: for least Bayesian cost, unless one of the three goals is set.</summary>
public sealed record ControllerSettings
{
    internal const int MaxWindow = 100_000;

    /// <summary>How actions are chosen.</summary>
    public ControllerType Type { get; init; } = ControllerType.TwoThreshold;

    /// <summary>The statistic. Left out: GLR for more than two regimes, else Shiryaev where there is a prior, else Shiryaev-Roberts.</summary>
    public DetectorType? Detector { get; init; }

    /// <summary>Makes a detector of your own for one plant, given the number of regimes it may change to. Both thresholds must be set.</summary>
    public Func<int, IDetector>? CustomDetector { get; init; }

    /// <summary>The paper's B: the controller probes while the statistic is above it.</summary>
    public double? ProbeThreshold { get; init; }

    /// <summary>The paper's A: the controller switches when the statistic is above it.</summary>
    public double? AlarmThreshold { get; init; }

    /// <summary>The paper's m, for CUSUM and GLR: only the last m + 1 transitions count.</summary>
    public int? Window { get; init; }

    /// <summary>After an alarm, take the new regime as the one in force and watch again.</summary>
    public bool Repeat { get; init; }

    /// <summary>The probability that a reported state is arbitrary. It bounds the evidence of any one record.</summary>
    public double OutlierProbability { get; init; }

    /// <summary>False stops the adaptive controller from ordering in order to learn.</summary>
    public bool Probing { get; init; } = true;

    /// <summary>A goal, the paper's ζ: the probability of an alarm before the change is at most this.</summary>
    public double? FalseAlarmProbability { get; init; }

    /// <summary>A goal, the paper's η: with no change, the mean number of steps to an alarm is at least this.</summary>
    public double? MeanTimeBetweenFalseAlarms { get; init; }

    /// <summary>A goal, the paper's α: least cost after a change at step 1, while cost with no change is at most this.</summary>
    public double? MaxNoChangeCost { get; init; }

    internal bool HasGoal => Goals.Any();

    private IEnumerable<string> Goals =>
        Given(
            ("falseAlarmProbability", FalseAlarmProbability is not null),
            ("meanTimeBetweenFalseAlarms", MeanTimeBetweenFalseAlarms is not null),
            ("maxNoChangeCost", MaxNoChangeCost is not null)
        );

    internal void Check(Problems problems, Scenario scenario)
    {
        problems.Range("controller.probeThreshold", ProbeThreshold, -EvidenceTable.Ceiling, EvidenceTable.Ceiling);
        problems.Range("controller.alarmThreshold", AlarmThreshold, 0, EvidenceTable.Ceiling);
        problems.Range("controller.window", Window, 0, MaxWindow);
        problems.Range("controller.outlierProbability", OutlierProbability, 0, 0.5);
        problems.Probability("controller.falseAlarmProbability", FalseAlarmProbability);
        problems.Range("controller.meanTimeBetweenFalseAlarms", MeanTimeBetweenFalseAlarms, 2, 1e9);
        problems.Range("controller.maxNoChangeCost", MaxNoChangeCost, -1e300, 1e300);
        if (ProbeThreshold > AlarmThreshold)
        {
            problems.Add(
                "controller.probeThreshold",
                $"is {ProbeThreshold}, above alarmThreshold ({AlarmThreshold}). Lower it, or leave it out to have it tuned."
            );
        }
        if (Goals.Count() > 1 || (HasGoal && AlarmThreshold is not null))
        {
            problems.Add(
                "controller",
                $"has {string.Join(" and ", Goals.Concat(Given(("alarmThreshold", AlarmThreshold is not null))))}, which each fix the alarm threshold. Keep one."
            );
        }
        foreach (var name in Unused())
        {
            problems.Add(
                $"controller.{name}",
                $"does not apply to the {MessageText.KebabCase(Type)} controller. Remove it, or change controller.type."
            );
        }
        if (Type != ControllerType.Adaptive)
        {
            CheckDetector(problems, scenario);
        }
        else if (scenario.Inventory is null)
        {
            problems.Add(
                "inventory",
                $"is missing, and the adaptive controller is for inventory only. Give at least holdingCost and shortageCost."
            );
        }
    }

    private static IEnumerable<string> Given(params (string Name, bool Set)[] settings) =>
        settings.Where(s => s.Set).Select(s => s.Name);

    private IEnumerable<string> Unused() =>
        Type switch
        {
            ControllerType.Adaptive => Goals.Concat(
                Given(
                    ("detector", Detector is not null || CustomDetector is not null),
                    ("window", Window is not null),
                    ("outlierProbability", OutlierProbability > 0)
                )
            ),
            ControllerType.Optimal => Goals.Concat(
                Given(
                    ("detector", Detector is not (null or DetectorType.Shiryaev) || CustomDetector is not null),
                    ("repeat", Repeat),
                    ("probing", !Probing)
                )
            ),
            _ => Given(("probing", !Probing)),
        };

    private void CheckDetector(Problems problems, Scenario scenario)
    {
        if (Type == ControllerType.Optimal && (scenario.Regimes.Count != 2 || scenario.Family is not null))
        {
            problems.Add("controller.type", $"is optimal, which needs exactly two regimes. Use two-threshold.");
        }
        if (
            scenario.ChangeProbability is null
            && (
                Type == ControllerType.Optimal || Detector == DetectorType.Shiryaev || FalseAlarmProbability is not null
            )
        )
        {
            problems.Add(
                "changeProbability",
                $"is missing, and the optimal controller, the shiryaev detector and falseAlarmProbability need it. Give the chance of a change at each step, such as 0.01."
            );
        }
        if (
            Window is not null
            && (CustomDetector is not null || scenario.DetectorInUse is not (DetectorType.Cusum or DetectorType.Glr))
        )
        {
            problems.Add(
                "controller.window",
                $"is {Window}, but only cusum and glr have a window. Remove it, or set controller.detector."
            );
        }
        if (
            CustomDetector is not null
            && (AlarmThreshold is null || (Type == ControllerType.TwoThreshold && ProbeThreshold is null))
        )
        {
            problems.Add(
                "controller.alarmThreshold",
                $"or probeThreshold is missing. A custom detector's units are its own, so give its thresholds."
            );
        }
    }
}
