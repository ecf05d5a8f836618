namespace QcdMdp.Suppliers;

/// <summary>
/// What is assumed of a supplier. Weights are in orders. These were chosen, and checked on simulated suppliers.
/// </summary>
internal static class SupplierTuning
{
    /// <summary>The memory for its deliveries.</summary>
    public const double Memory = 80;

    /// <summary>What a promised lead time is worth as evidence.</summary>
    public const double WeightOfPromise = 1;

    /// <summary>What a list of chances is.</summary>
    public const double WeightOfChances = 10;

    /// <summary>
    /// Once it has surprised: the weight of an order's coming later than any has, and again of its never coming.
    /// </summary>
    public const double WeightOfUnseen = 0.15;

    /// <summary>It counts as keeping its promise while less than this share of its deliveries has not.</summary>
    public const double MostShareAstray = 0.015;

    /// <summary>
    /// The weight of deliveries off the promise at which half of them is spread to the lead times nearby.
    /// </summary>
    public const double WeightOfSmoothing = 3;

    /// <summary>How far they are spread, as a share of the mean lead time.</summary>
    public const double WidthOfSmoothing = 0.25;

    /// <summary>The chance that a delivery belongs to no order.</summary>
    public const double ChanceOfStray = 0.005;

    /// <summary>
    /// What that is taken to be for an unreliable supplier, whose book may hold earlier wrong guesses.
    /// </summary>
    public const double ChanceOfStrayInDoubt = 1e-5;

    /// <summary>For <see cref="SlowdownWatch"/>, in nats.</summary>
    public static class Slowdowns
    {
        /// <summary>A CUSUM passes this by chance at most once in about e⁸, or 3,000, orders.</summary>
        public const double Threshold = 8;

        /// <summary>The odds against a slowdown before any evidence, for telling which order has come.</summary>
        public const double OddsAgainst = 100;

        /// <summary>
        /// That is allowed for only where fewer orders than this were late before, since lost ones look the same.
        /// </summary>
        public const double MostLateIfReliable = 0.12;

        /// <summary>The most that one late order adds, since one hitch may delay several.</summary>
        public const double MostEvidencePerOrder = 2;

        /// <summary>The share of orders that are on time as a rule, and that are late once it has slowed.</summary>
        public const double UsualShare = 0.9;

        /// <summary>
        /// It is said to have stopped once an order is this many periods late, and twice as old as is usual.
        /// </summary>
        public const int PeriodsUntilStopped = 7;
    }
}
