using QcdMdp.Control;

namespace QcdMdp.Evaluation;

/// <summary>The thresholds open to a controller type, given those that are fixed.</summary>
/// <param name="Scale">Converts the levels that are searched over.</param>
/// <param name="Type">The controller.</param>
/// <param name="FixedProbe">The probe threshold, or null to search for it.</param>
/// <param name="FixedAlarm">The alarm threshold, or null to search for it.</param>
internal sealed record SearchSpace(LevelScale Scale, ControllerType Type, double? FixedProbe, double? FixedAlarm)
{
    /// <summary>Given in place of a level that <see cref="At"/> will not use.</summary>
    public const double UnusedLevel = 0;

    public bool IsProbeOpen => Type == ControllerType.TwoThreshold && FixedProbe is null;

    public bool IsAlarmOpen => FixedAlarm is null;

    /// <summary>The alarm stays at or above a fixed probe threshold.</summary>
    public double LowestAlarmLevel
    {
        get
        {
            var probeLevel = Type == ControllerType.TwoThreshold && FixedProbe is { } probe ? Scale.ToLevel(probe) : 0;
            return Math.Max(Scale.LowestAlarm, probeLevel);
        }
    }

    /// <summary>The thresholds at two levels. One that is fixed keeps its value.</summary>
    public Thresholds At(double probeLevel, double alarmLevel) =>
        Thresholds.For(Type, FixedProbe ?? Scale.ToThreshold(probeLevel), FixedAlarm ?? Scale.ToThreshold(alarmLevel));

    /// <summary>The lowest alarm that meets a goal which higher alarms meet too. Null if none does.</summary>
    public Thresholds? LowestAlarmMeeting(
        Func<Thresholds, bool> meetsGoal,
        double probeLevel,
        double highestLevel = SearchLevels.Highest
    )
    {
        var low = LowestAlarmLevel;
        var high = Math.Max(low, Math.Min(highestLevel, SearchLevels.Bisection.FirstUpperEnd));
        if (!meetsGoal(At(probeLevel, high)))
        {
            low = high;
            high = Math.Max(high, highestLevel);
            if (!meetsGoal(At(probeLevel, high)))
            {
                return null;
            }
        }

        return BisectAlarm(meetsGoal, probeLevel, low, high, SearchLevels.Bisection.Width);
    }

    /// <summary>The same between two alarm levels, the higher of which is taken to meet the goal.</summary>
    public Thresholds BisectAlarm(
        Func<Thresholds, bool> meetsGoal,
        double probeLevel,
        double low,
        double high,
        double width
    )
    {
        while (high - low > width)
        {
            var middle = (low + high) / 2;
            if (meetsGoal(At(probeLevel, middle)))
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return At(probeLevel, high);
    }
}
