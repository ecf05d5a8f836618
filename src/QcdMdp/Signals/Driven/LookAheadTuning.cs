namespace QcdMdp.Driven;

/// <summary>
/// The constants of the look-ahead. They were chosen on the queue and the first six plants in docs/plants.md.
/// </summary>
internal static class LookAheadTuning
{
    /// <summary>The courses of the signal that are tried. With fewer, a rare shortage is priced roughly.</summary>
    public const int Paths = 16;

    /// <summary>
    /// An infinite cost counts as this many of the largest finite one. Beside far more, those would round away.
    /// </summary>
    public const double RuinInLargestCosts = 1e6;

    /// <summary>A larger cost, such as <see cref="double.MaxValue"/>, stands for an infinite one.</summary>
    public const double LargestCost = 1e100;

    /// <summary>For <see cref="StateTable{TState, TAction}"/>.</summary>
    public static class Tables
    {
        /// <summary>The most values of the signal that are tabulated.</summary>
        public const int Signals = 12;

        /// <summary>A table is solved over this many horizons, since further steps take no calls.</summary>
        public const int Horizons = 2;

        /// <summary>The share of a step's calls that a table may take. A search has the rest.</summary>
        public const double ShareOfCalls = 0.75;

        /// <summary>Once the states have proved too many, they are counted again only this often.</summary>
        public const int StepsBetweenTries = 64;
    }

    /// <summary>For <see cref="PathSearch{TState, TAction}"/> and <see cref="LookAhead{TState, TAction}"/>.</summary>
    public static class Searches
    {
        /// <summary>The horizon that is enough for a plant which soon forgets an action.</summary>
        public const int NearHorizon = 4;

        /// <summary>The far search gives a path up after this many calls with no gain, for each step ahead.</summary>
        public const int PatiencePerStep = 16;

        /// <summary>The near search is used while its choices lose less than this share of a step's cost.</summary>
        public const double MostNearLoss = 0.04;

        /// <summary>It is then checked against the far one this often.</summary>
        public const int StepsBetweenChecks = 128;

        /// <summary>
        /// The memory of those checks, and the number that come before the near search is first trusted.
        /// </summary>
        public const int ChecksRemembered = 48;

        /// <summary>Each time that it loses that trust, it waits this many times as long to regain it.</summary>
        public const int WaitGrowth = 8;

        /// <summary>The longest such wait, in steps.</summary>
        public const int LongestWait = 32_768;
    }
}
