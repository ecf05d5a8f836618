namespace QcdMdp.Evaluation;

/// <summary>
/// Where the searches for thresholds look, and in what steps. All levels are in nats: see <see cref="LevelScale"/>. The
/// values trade planning time against the cost of the result, and are working choices unless a reason is given.
/// </summary>
internal static class SearchLevels
{
    /// <summary>The highest level tried. Odds of e⁴⁰ are in practice never reached without a change.</summary>
    public const double Highest = 40;

    /// <summary>The lowest alarm level, just above no evidence at all.</summary>
    public const double LowestAlarm = 0.01;

    /// <summary>With outliers allowed for, the alarm needs this many times the ratio of any one record.</summary>
    public const double OutlierMargin = 10;

    /// <summary>A cautious CUSUM level for one alternative: at least e⁸ ≈ 3,000 steps to a false alarm.</summary>
    public const double CautiousCusum = 8;

    /// <summary>The posterior odds of a change at a cautious Shiryaev level.</summary>
    public const double CautiousOdds = 1000;

    /// <summary>The probe level assumed until a better one is known.</summary>
    public const double FirstProbe = 3;

    /// <summary>A scan of probe levels ends this far below the alarm level that it is made for.</summary>
    public const double ProbeMargin = 2;

    /// <summary>A refinement tries this many steps to either side of the best level so far.</summary>
    public const double RefiningSteps = 3;

    /// <summary>The upper end of that, with some slack so that rounding does not lose the last step.</summary>
    public const double RefiningStepsWithSlack = 3.1;

    /// <summary>The levels from one to another in equal steps. The first is always included.</summary>
    public static IEnumerable<double> Between(double from, double to, double step)
    {
        var count = Math.Max(1, (int)((to - from) / step) + 1);
        return Enumerable.Range(0, count).Select(i => from + (i * step));
    }

    /// <summary>For <see cref="SearchSpace.LowestAlarmMeeting"/>.</summary>
    public static class Bisection
    {
        /// <summary>Tried before <see cref="Highest"/>, since a lower alarm is quicker to measure.</summary>
        public const double FirstUpperEnd = 14;

        /// <summary>The width at which bisection stops: 1.5% of a Shiryaev threshold.</summary>
        public const double Width = 0.015;
    }

    /// <summary>For <see cref="LeastCostSearch"/>.</summary>
    public static class LeastCost
    {
        public const double ScanStep = 0.5;

        /// <summary>The step of the alarm's scan where the probe level is searched for as well.</summary>
        public const double WideScanStep = 1;

        /// <summary>How far above the cautious level the alarm's scan goes.</summary>
        public const double ScanAboveCautious = 3;

        /// <summary>The step of each refinement in turn.</summary>
        public static readonly double[] Refinements = [0.25, 0.08];
    }

    /// <summary>For <see cref="CostBoundSearch"/>, where each probe level tried costs a whole bisection.</summary>
    public static class CostBound
    {
        public const double ScanStep = 0.75;

        /// <summary>The step of each refinement in turn.</summary>
        public static readonly double[] Refinements = [0.25, 0.06];
    }

    /// <summary>For <see cref="FalseAlarmSearch.ForMeanTime"/>.</summary>
    public static class MeanTime
    {
        /// <summary>
        /// An alarm level of ln(steps × regimes) is enough in theory. The search goes this far above.
        /// </summary>
        public const double Headroom = 3;

        // An alarm level found on a coarse grid is bisected again, this far to either side and down to this width.
        public const double PreciseRadius = 0.2;
        public const double PreciseWidth = 0.005;

        // The other probe levels that are tried, from the lowest in equal steps.
        public const double LowestProbe = 0.2;
        public const double ProbeStep = 0.4;

        /// <summary>How many are tried side by side. It is fixed, so the result does not depend on the cores.</summary>
        public const int ProbesAtOnce = 2;

        /// <summary>A mean time within this factor of the goal ends the search.</summary>
        public const double NearEnough = 1.06;

        /// <summary>One more than this factor above the goal is explained in the plan's notes.</summary>
        public const double WorthExplaining = 1.1;
    }
}
