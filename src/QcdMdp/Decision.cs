namespace QcdMdp;

/// <summary>The controller's answer to one <see cref="Observation"/>.</summary>
public readonly record struct Decision
{
    /// <summary>The plant or item.</summary>
    public string Key { get; init; }

    /// <summary>The step of the observation answered.</summary>
    public long Step { get; init; }

    /// <summary>Where the plant now is.</summary>
    public int State { get; init; }

    /// <summary>What to do next; for inventory, the units to order.</summary>
    public int Action { get; init; }

    /// <summary>Which policy chose the action.</summary>
    public Mode Mode { get; init; }

    /// <summary>The name of the regime taken to be in force.</summary>
    public string Regime { get; init; }

    /// <summary>The change-detection statistic. Always finite: it saturates at ±1e300.</summary>
    public double Statistic { get; init; }

    /// <summary>The probability that the change has happened, where the detector has a prior.</summary>
    public double? Posterior { get; init; }

    /// <summary>True on the one step where a change is declared.</summary>
    public bool Alarm { get; init; }

    /// <summary>With an alarm: the likeliest first step of the new regime.</summary>
    public long? ChangedAt { get; init; }

    /// <summary>With an alarm of the adaptive controller: mean demand a period before the change.</summary>
    public double? LevelBefore { get; init; }

    /// <summary>With an alarm of the adaptive controller: mean demand a period since the change.</summary>
    public double? LevelAfter { get; init; }
}
