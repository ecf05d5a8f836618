namespace QcdMdp.Evaluation;

/// <summary>
/// How the grid of beliefs behind the <see cref="Optimum"/> is refined. The values trade planning time against the gap
/// between the bound and the cost, and are working choices, not derived.
/// </summary>
internal static class OptimumGrid
{
    /// <summary>Refining stops once the policy's cost is within this share of the lower bound.</summary>
    public const double GapWanted = 3e-4;

    /// <summary>Each grid is solved this many times more precisely than the gap wanted.</summary>
    public const double SolverPrecision = 10;

    // The nodes double from one grid to the next.
    public const int FirstNodes = 64;
    public const int MaxNodes = 4096;

    /// <summary>The limit on nodes × outcomes. Each takes 20 bytes, so it is 240 MB.</summary>
    public const long MaxLinks = 12_000_000;

    // The probability of no change at the top node. Each grid reaches nearer to certainty, down to the least.
    public const double FirstTopProbability = 1e-5;
    public const double TopProbabilityDivisor = 3;
    public const double LeastTopProbability = 1e-7;

    // The probabilities of no change at which an alarm is tried: 0.01, 0.001, …
    public const double FirstAlarmProbability = 0.01;
    public const double AlarmProbabilityDivisor = 10;

    /// <summary>The share of the cost that an earlier alarm may add: 0.01%.</summary>
    public const double AlarmCostAllowed = GapWanted / 3;
}
