using QcdMdp.Detection;

namespace QcdMdp.Control;

/// <summary>What makes <see cref="ControllerSettings"/> valid, alone and beside the rest of a scenario.</summary>
internal static class ControllerRules
{
    /// <summary>A lattice of beliefs grows with a power of the number of regimes.</summary>
    public const int MaxBeliefRegimes = 8;

    /// <summary>Every key keeps its whole window in memory and in saved state.</summary>
    private const int MaxWindow = 100_000;

    /// <summary>Beyond this, most reports would be arbitrary.</summary>
    private const double MaxOutlierProbability = 0.5;

    // The alarm's own step counts, so a mean time of 1 would be an alarm at once. The upper end is a sanity limit.
    private const double MinMeanTime = 2;
    private const double MaxMeanTime = 1e9;

    /// <summary>Any finite cost. It is negative where a scenario pays rewards.</summary>
    private const double MaxCostMagnitude = 1e300;

    public static void Check(Scenario scenario, Problems problems)
    {
        var settings = scenario.Controller;
        CheckRanges(settings, problems);
        CheckThresholds(settings, problems);
        foreach (var name in InapplicableSettings(scenario))
        {
            problems.Add(
                $"controller.{name}",
                $"does not apply to the {MessageText.KebabCase(settings.Type)} controller. "
                    + $"Remove it, or change controller.type."
            );
        }

        if (settings.Type != ControllerType.Adaptive)
        {
            CheckNeedsOfScenario(scenario, problems);
            CheckDetector(scenario, problems);
        }
    }

    private static void CheckRanges(ControllerSettings settings, Problems problems)
    {
        const double Ceiling = EvidenceTable.Ceiling;
        problems.CheckRange("controller.probeThreshold", settings.ProbeThreshold, -Ceiling, Ceiling);
        problems.CheckRange("controller.alarmThreshold", settings.AlarmThreshold, 0, Ceiling);
        problems.CheckRange("controller.window", settings.Window, 0, MaxWindow);
        problems.CheckRange("controller.outlierProbability", settings.OutlierProbability, 0, MaxOutlierProbability);
        problems.CheckProbability("controller.falseAlarmProbability", settings.FalseAlarmProbability);
        problems.CheckRange(
            "controller.meanTimeBetweenFalseAlarms",
            settings.MeanTimeBetweenFalseAlarms,
            MinMeanTime,
            MaxMeanTime
        );
        problems.CheckRange(
            "controller.maxNoChangeCost",
            settings.MaxNoChangeCost,
            -MaxCostMagnitude,
            MaxCostMagnitude
        );
    }

    private static void CheckThresholds(ControllerSettings settings, Problems problems)
    {
        if (settings.ProbeThreshold > settings.AlarmThreshold)
        {
            problems.Add(
                "controller.probeThreshold",
                $"is {settings.ProbeThreshold}, above alarmThreshold ({settings.AlarmThreshold}). "
                    + $"Lower it, or leave it out to have it tuned."
            );
        }

        var fixingAlarm = GoalsGiven(settings).ToList();
        if (settings.AlarmThreshold is not null)
        {
            fixingAlarm.Add("alarmThreshold");
        }

        if (fixingAlarm.Count > 1)
        {
            problems.Add(
                "controller",
                $"has {string.Join(" and ", fixingAlarm)}, which each fix the alarm threshold. Keep one."
            );
        }
    }

    private static IEnumerable<string> GoalsGiven(ControllerSettings settings)
    {
        if (settings.FalseAlarmProbability is not null)
        {
            yield return "falseAlarmProbability";
        }

        if (settings.MeanTimeBetweenFalseAlarms is not null)
        {
            yield return "meanTimeBetweenFalseAlarms";
        }

        if (settings.MaxNoChangeCost is not null)
        {
            yield return "maxNoChangeCost";
        }
    }

    /// <summary>The settings that are given, but that this type of controller would ignore.</summary>
    private static List<string> InapplicableSettings(Scenario scenario)
    {
        var settings = scenario.Controller;
        var names = new List<string>();
        if (settings.Type == ControllerType.Adaptive)
        {
            names.AddRange(
                GoalsGiven(settings).Where(goal => !scenario.LearnsTables || goal != "meanTimeBetweenFalseAlarms")
            );
            AddIf(scenario.LearnsTables && settings.ProbeThreshold is not null, "probeThreshold");
            AddIf(settings.Detector is not null || settings.CustomDetector is not null, "detector");
            AddIf(settings.Window is not null, "window");
            AddIf(settings.OutlierProbability > 0, "outlierProbability");
            return names;
        }

        if (settings.Type == ControllerType.Optimal)
        {
            var isShiryaev = settings is { Detector: null or DetectorType.Shiryaev, CustomDetector: null };
            names.AddRange(GoalsGiven(settings));
            AddIf(!isShiryaev, "detector");
            AddIf(settings.Repeat && !scenario.KeepsBelief, "repeat");
        }

        AddIf(!settings.Probing, "probing");
        return names;

        void AddIf(bool isGiven, string name)
        {
            if (isGiven)
            {
                names.Add(name);
            }
        }
    }

    private static void CheckNeedsOfScenario(Scenario scenario, Problems problems)
    {
        var settings = scenario.Controller;
        var isOptimal = settings.Type == ControllerType.Optimal;
        var hasTwoRegimes = scenario.Regimes.Count == 2 && scenario.Family is null;
        if (scenario.KeepsBelief && scenario.Regimes.Count is < 2 or > MaxBeliefRegimes)
        {
            problems.Add(
                "controller.type",
                $"is optimal, which needs from 2 to {MaxBeliefRegimes} recurring regimes. Use two-threshold."
            );
        }
        else if (isOptimal && !hasTwoRegimes && !scenario.KeepsBelief)
        {
            problems.Add(
                "controller.type",
                $"is optimal, which needs exactly two regimes. Use two-threshold. Or say how they recur, "
                    + $"in regimeTransitions."
            );
        }

        var needsPrior =
            isOptimal || settings.Detector == DetectorType.Shiryaev || settings.FalseAlarmProbability is not null;
        if (needsPrior && scenario.ChangeProbability is null && scenario.RegimeTransitions is null)
        {
            problems.Add(
                "changeProbability",
                $"is missing, and the optimal controller, the shiryaev detector and falseAlarmProbability need it. "
                    + $"Give the chance of a change at each step, such as 0.01."
            );
        }
    }

    private static void CheckDetector(Scenario scenario, Problems problems)
    {
        var settings = scenario.Controller;
        var isCustom = settings.CustomDetector is not null;
        var takesWindow = !isCustom && scenario.DetectorInUse is (DetectorType.Cusum or DetectorType.Glr);
        if (settings.Window is not null && !takesWindow)
        {
            problems.Add(
                "controller.window",
                $"is {settings.Window}, but only cusum and glr have a window. Remove it, or set controller.detector."
            );
        }

        var lacksProbeThreshold = settings is { Type: ControllerType.TwoThreshold, ProbeThreshold: null };
        if (isCustom && (settings.AlarmThreshold is null || lacksProbeThreshold))
        {
            problems.Add(
                "controller.alarmThreshold",
                $"or probeThreshold is missing. A custom detector's units are its own, so give its thresholds."
            );
        }
    }
}
