namespace QcdMdp.Evaluation;

/// <summary>
/// How much is simulated where a controller cannot be priced by a linear system. The values trade planning time against
/// sampling error, and are working choices unless a formula is given.
/// </summary>
/// <remarks>A <em>horizon</em> is 1 / (1 − β) steps, over which the discount falls by a factor of about e.</remarks>
internal static class SimulationSizes
{
    /// <summary>Apart from the default seed, so that a user's simulation is not the sample that was tuned on.</summary>
    public const int TuningSeed = -7;

    // Runs for each candidate of a search, and for a figure that is reported.
    public const int SearchRuns = 600;
    public const int ReportRuns = 4000;

    // The length of a run that is priced. After 4.6 = ln 100 horizons, the discount is 1%.
    public const double SearchHorizons = 4.6;
    public const double ReportHorizons = 10;
    public const int MinCostSteps = 10;

    /// <summary>With no change, a run is this many times as long, so that late false alarms are paid for.</summary>
    public const int NoChangeStretch = 2;

    // The steps within which a change comes and is detected: 8 / ρ, which all but e⁻⁸ of changes precede, and some
    // more.
    public const double MeanTimesToChange = 8;
    public const int StepsToDetect = 500;
    public const int MaxStepsToSettle = 20_000;

    /// <summary>A search prices no more than those steps, and a report no more than this many times as many.</summary>
    public const int ReportSettlingStretch = 10;

    /// <summary>The mean time between false alarms that runs are sized for, where no goal gives one.</summary>
    public const double DefaultMeanTime = 1000;

    /// <summary>A run lasts this many mean times, so all but about e⁻³ of runs end in their false alarm.</summary>
    public const int MeanTimesPerRun = 3;

    /// <summary>Up to this mean time, simulation is quick enough to be preferred to a grid.</summary>
    public const double QuickMeanTime = 3000;

    // The most demanding goals that are tuned by simulation.
    public const double MaxMeanTime = 20_000;
    public const double MinFalseAlarmProbability = 0.001;

    // A false-alarm probability gets the runs to see 100 false alarms, for a 10% standard error, within these limits.
    public const double FalseAlarmsWanted = 100;
    public const int MinFalseAlarmRuns = 2000;
    public const int MaxFalseAlarmRuns = 100_000;

    // Limits on the steps of a run in a comparison of policies, where the caller gives no options.
    public const int MinComparisonSteps = 1000;
    public const int MaxComparisonSteps = 10_000;
}
