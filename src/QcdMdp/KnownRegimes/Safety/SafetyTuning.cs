namespace QcdMdp.Safety;

/// <summary>The constants of the <see cref="Safeguards"/>.</summary>
internal static class SafetyTuning
{
    /// <summary>A budget for probes can be saved up for this many steps, and starts with as much.</summary>
    public const double StepsOfSavings = 100;

    /// <summary>An action is proved better than another by a lead of this many standard errors.</summary>
    public const double ErrorsToProve = 2.5;

    /// <summary>
    /// An action with this share of a state's visits is the logged rule's, and not one of several at random.
    /// </summary>
    public const double ShareOfRule = 2.0 / 3;

    /// <summary>The logged rule is improved at most this often. Two or three rounds are usual.</summary>
    public const int MostRounds = 12;

    /// <summary>The most sweeps for a rule's values.</summary>
    public const int MostSweeps = 1000;

    /// <summary>They end once the differences between values move by less than this share.</summary>
    public const double SweepTolerance = 1e-6;
}
