namespace QcdMdp.Recurring;

/// <summary>
/// The constants of the optimum for recurring regimes. They trade planning time against the gap between the bounds,
/// and are working choices unless a reason is given.
/// </summary>
internal static class RecurringTuning
{
    /// <summary>
    /// The gap at which refining stops, with two or three regimes: half of the 0.1% that is promised.
    /// </summary>
    public const double GapWithFewRegimes = 5e-4;

    /// <summary>The same with more, where each halving takes many times the points.</summary>
    public const double GapWithMoreRegimes = 5e-3;

    /// <summary>Each bound is computed this many times more finely than the gap.</summary>
    public const double SolverPrecision = 20;

    /// <summary>The first lattice has at most this many points for each regime but one.</summary>
    public const int FirstPointsPerDimension = 23;

    /// <summary>A step of the controller looks through this many plans at most.</summary>
    public const int MaxPoints = 800;

    /// <summary>A finer lattice has about this many times the points of the last.</summary>
    public const double Growth = 2.5;

    // A link is one outcome of one row, from one point to one corner. A sweep visits each once.

    /// <summary>A finer lattice is not tried beyond this many links, which take some seconds.</summary>
    public const long RefinedLinks = 2_000_000;

    /// <summary>Nor beyond this many plans. Many states mix slowly, so each plan takes more sweeps to price.</summary>
    public const int RefinedPlans = 25_000;

    /// <summary>A sweep over fewer outcomes is over before another thread could start.</summary>
    public const int LeastOutcomesToShare = 20_000;

    /// <summary>Even the first lattice is made coarser to stay within this many.</summary>
    public const long MaxLinks = 12_000_000;

    /// <summary>The sweeps under a fixed policy between two improvements of it.</summary>
    public const int SweepsBetweenImprovements = 30;

    /// <summary>A backstop for discounts near 1. The bound is valid wherever it stops.</summary>
    public const int MaxImprovements = 300;

    /// <summary>How often the plans behind the upper bound are improved.</summary>
    public const int PlanImprovements = 8;

    /// <summary>The most sweeps to price those plans once.</summary>
    public const int MaxPricingSweeps = 3000;

    /// <summary>The most sweeps to price the oracle, each of which is far cheaper.</summary>
    public const int MaxOracleSweeps = 200_000;

    /// <summary>
    /// The odds at which a new regime is declared: 19 to 1. To be undone, a declaration needs the same odds the other
    /// way, which is what keeps alarms from flapping.
    /// </summary>
    public const double AlarmOdds = 19;

    /// <summary>
    /// It is not enough that the old regime has ended: the new one must also stand out from the rest.
    /// </summary>
    public const double LeastChanceToDeclare = 0.85;
}
