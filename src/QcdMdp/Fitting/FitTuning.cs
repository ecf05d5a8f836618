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
        /// <summary>Older periods are left out. This is a limit on work: six years of days.</summary>
        public const int MostPeriods = 2200;

        /// <summary>
        /// Zeros before an item's first sale are from before it was listed, if it would have sold this many times in
        /// them.
        /// </summary>
        public const double SalesMissedIfUnlisted = 3;

        /// <summary>
        /// Levels, seasons and what stock-outs hid depend on each other. This many rounds settle them.
        /// </summary>
        public const int Rounds = 3;
    }

    /// <summary>For <see cref="ShortCycle"/>: weekdays, days of the month, and cycles in a log with no dates.</summary>
    public static class Cycles
    {
        /// <summary>
        /// The share of its spread that must repeat for a cycle to count, where dates give its phases.
        /// </summary>
        public const double LeastShareWithDates = 0.3;

        /// <summary>Without dates the cycle's length is a guess too, so more must repeat.</summary>
        public const double LeastShareWithoutDates = 0.75;

        /// <summary>The spread within phases is taken this much higher, since a few cycles measure it poorly.</summary>
        public const double NoiseMargin = 2;

        /// <summary>The whole months of days needed to look for a cycle within the month.</summary>
        public const int FewestMonths = 4;
    }

    /// <summary>For <see cref="YearCurve"/>.</summary>
    public static class Year
    {
        /// <summary>The smooth part of the curve is an average over this share of a year either side.</summary>
        public const double SmoothingReach = 0.035;

        /// <summary>How much of the smooth part is taken to repeat next year, until a second year shows it.</summary>
        public const double SmoothRepeatAssumed = 0.4;

        /// <summary>The same for the sharp part: single days or weeks, such as holidays.</summary>
        public const double SharpRepeatAssumed = 0.6;

        /// <summary>How many years of evidence that assumption is worth.</summary>
        public const double AssumedYears = 0.1;

        /// <summary>A curve whose factors all lie this near to 1 is left out.</summary>
        public const double Negligible = 0.02;

        /// <summary>Drift makes an item's errors run together, so they count as this many times as noisy.</summary>
        public const double StrengthNoiseMargin = 3;

        /// <summary>A limit on an item's strength.</summary>
        public const double GreatestStrength = 4;
    }

    /// <summary>For <see cref="Grouping"/>.</summary>
    public static class Groups
    {
        /// <summary>A limit, to keep a scenario readable.</summary>
        public const int Most = 8;

        /// <summary>However much an item sells, its share of a weekday wanders by this much.</summary>
        public const double WeekdayDrift = 0.05;

        /// <summary>And its share of a month by this much.</summary>
        public const double MonthDrift = 0.2;

        /// <summary>A split must take this much off the chi-square of the periods that it was not made from.</summary>
        public const double LeastGain = 25;

        /// <summary>And this share of it.</summary>
        public const double LeastShareGained = 0.03;

        /// <summary>Rounds of moving each item to the nearer shape. It settles in fewer.</summary>
        public const int Rounds = 8;
    }

    /// <summary>For <see cref="PriorFit"/>.</summary>
    public static class Priors
    {
        /// <summary>Fewer items say too little about the next one.</summary>
        public const int FewestItems = 5;

        /// <summary>An item is dead after this many periods with no sale, or a third of a shorter log.</summary>
        public const int PeriodsUntilDead = 30;

        /// <summary>
        /// Items that have never sold are not seen. There are taken to be this many for each one that has.
        /// </summary>
        public const double UnlistedShare = 1;

        /// <summary>
        /// A revival is taken to last this share of the log so far, and a launch for as long again as the whole of it.
        /// Costs were level from 0.03 to 0.1.
        /// </summary>
        public const double RevivalLifeShare = 0.07;

        /// <summary>Limits on the shape of the items' levels.</summary>
        public const double LeastShape = 0.2;

        /// <summary>The greatest.</summary>
        public const double GreatestShape = 10;

        /// <summary>How many items the usual dispersion is worth, at each level.</summary>
        public const double AssumedItems = 0.5;

        /// <summary>The latest periods over which the averages are compared.</summary>
        public const int PeriodsScored = 400;

        /// <summary>The periods of an item's own evidence that the pooled comparison is worth.</summary>
        public const double MemoryWeight = 30;

        /// <summary>With this many items it is worth half of that.</summary>
        public const double ItemsForHalfWeight = 50;

        /// <summary>The most that an average is handicapped by, in nats.</summary>
        public const double MostHandicap = 4;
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
