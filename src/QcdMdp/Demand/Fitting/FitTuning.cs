namespace QcdMdp.Fitting;

/// <summary>Every tuned constant of fitting.</summary>
/// <remarks>
/// Unless a comment gives another origin, a value was found by searching for the least backtest cost on the half of the
/// real logs' items that docs/adaptive.md names.
/// </remarks>
internal static class FitTuning
{
    /// <summary>For <see cref="SalesPanel"/> and <see cref="ItemSales"/>: what is learned from.</summary>
    public static class History
    {
        /// <summary>
        /// Zeros before an item's first sale are from before it was listed, if it would have sold this many times in
        /// them.
        /// </summary>
        public const double SalesMissedIfUnlisted = 3;
    }

    /// <summary>For <see cref="ShortCycle"/>: weekdays, days of the month, and cycles in a log with no dates.</summary>
    public static class Cycles
    {
        /// <summary>The share of its spread that must repeat for a cycle to count. Weekdays need half of it.</summary>
        public const double LeastShare = 0.75;

        /// <summary>The spread within phases is taken this much higher, since a few cycles measure it poorly.</summary>
        public const double NoiseMargin = 2;
    }

    /// <summary>For <see cref="YearCurve"/>.</summary>
    public static class Year
    {
        /// <summary>The smooth part of the curve is an average over this share of a year either side.</summary>
        public const double SmoothingReach = 0.035;

        /// <summary>How much of the curve is taken to repeat next year, until a second year shows it.</summary>
        public const double RepeatAssumed = 0.7;

        /// <summary>How many years of evidence that assumption is worth.</summary>
        public const double AssumedYears = 0.05;

        /// <summary>Drift makes an item's errors run together, so they count as this many times as noisy.</summary>
        public const double StrengthNoiseMargin = 2;
    }

    /// <summary>For <see cref="Grouping"/>.</summary>
    public static class Groups
    {
        /// <summary>However much an item sells, its share of a weekday or a month wanders by this much.</summary>
        public const double Drift = 0.2;

        /// <summary>A split must take this much off the chi-square of the periods that it was not made from.</summary>
        public const double LeastGain = 25;

        /// <summary>And this share of it.</summary>
        public const double LeastShareGained = 0.03;
    }

    /// <summary>For <see cref="PriorFit"/>.</summary>
    public static class Priors
    {
        /// <summary>Fewer items say too little about the next one.</summary>
        public const int FewestItems = 5;
    }

    /// <summary>For <see cref="HabitFit"/>.</summary>
    public static class Habits
    {
        /// <summary>
        /// The periods of an item's own evidence that the pooled comparison of its averages is worth.
        /// </summary>
        public const double MemoryWeight = 35;

        /// <summary>How many surprises the assumed chances of their ending are worth.</summary>
        public const double AssumedEndings = 2;

        /// <summary>A level's move counts up to this many widened deviations, so that a surprise is no trend.</summary>
        public const double ErrorLimit = 3;

        /// <summary>1 over the variance of a share that a level moves by, from one horizon to the next.</summary>
        public const double Ridge = 200;

        /// <summary>The same for its growth.</summary>
        public const double GrowthRidge = 3000;

        /// <summary>A total is a surge from this many deviations above its forecast.</summary>
        public const double SurgeDeviations = 3;

        /// <summary>
        /// A range of eight in ten is made to hold this often in the past, whose seasons the fit has seen.
        /// </summary>
        public const double ShareInRange = 0.825;

        /// <summary>
        /// How many totals it is worth that the forecaster's own spread is right and that no surge comes.
        /// </summary>
        public const double AssumedTotals = 100;
    }

    /// <summary>For <see cref="EffectFit"/> and its parts.</summary>
    public static class Effects
    {
        /// <summary>The memory of an item's level on either side of a period.</summary>
        public const double LevelMemory = 50;

        /// <summary>Items differ in an effect by at least this share of it.</summary>
        public const double LeastSpread = 0.15;

        /// <summary>The chance that one item answers to something in a way of its own.</summary>
        public const double ChanceOfOwnEffect = 0.002;

        /// <summary>The chance that a driver, or a named event on its own days, has an effect at all.</summary>
        public const double ChanceIfNamed = 0.5;

        /// <summary>The same for some days at or near a feast.</summary>
        public const double ChanceNearFeast = 0.03;

        /// <summary>The same for any day of the year.</summary>
        public const double ChanceOfFixedDay = 0.01;

        /// <summary>However large a surprise was, once is no more evidence than this many deviations.</summary>
        public const double MostDeviationsOnce = 3;

        /// <summary>The same for one item, whose surprises are commoner.</summary>
        public const double MostDeviationsOfItemOnce = 2;
    }

    /// <summary>For <see cref="RefitSchedule"/>. These trade work for freshness, and were not searched.</summary>
    public static class Refits
    {
        /// <summary>The log is fitted again each time that it has grown by this share.</summary>
        public const double Growth = 0.125;

        /// <summary>And not sooner than this.</summary>
        public const int FewestPeriodsApart = 3;

        /// <summary>And not later than this.</summary>
        public const int MostPeriodsApart = 91;

        /// <summary>The periods that a first fit needs.</summary>
        public const int FewestPeriods = 7;
    }
}
