namespace QcdMdp.Adaptive;

/// <summary>Every tuned constant of ordering. They were found as those of the forecaster were.</summary>
internal static class OrderTuning
{
    /// <summary>The default of <c>probeThreshold</c>.</summary>
    public const double ProbeThreshold = 4;

    /// <summary>
    /// What each period of hidden demand adds to the price of running out, where nearly all is in doubt.
    /// </summary>
    public const double ProbeWorth = 3;

    /// <summary>The periods of holding that a unit left over is charged, where its level is wholly in doubt.</summary>
    public const double DoubtCost = 0.8;

    /// <summary>
    /// Under a fill rate, a unit may be needed up to this many deviations above what an order aims for.
    /// </summary>
    public const double NeedMargin = 0.5;

    /// <summary>
    /// How much a lead time raises the cost of a unit too many: orders already placed cannot make up for it.
    /// </summary>
    public const double LeadTimeCaution = 0.55;

    /// <summary>The share of a review's least cost that is added to a cycle's, in setting the reorder point.</summary>
    public const double ReorderCostShare = 0.6;

    /// <summary>
    /// The share of the next order's risk of waste that a unit carried over is credited with. For known Poisson
    /// demand, shares from 0.5 to 0.75 came within 1% of the optimum.
    /// </summary>
    public const double SparedWasteShare = 0.6;

    /// <summary>To save on order costs, an order lasts for at most this share of the shelf life.</summary>
    public const double ShelfLifeShareOrdered = 0.75;

    /// <summary>For <see cref="FillAccount"/>.</summary>
    public static class FillRates
    {
        /// <summary>
        /// When this many periods' demand has been lost beyond the rate, orders may lose e times less.
        /// </summary>
        public const double PeriodsToCorrect = 7;

        /// <summary>
        /// How much more they may lose, as a power of e, for each deviation of demand in the smallest order.
        /// </summary>
        public const double RoundingAllowance = 3;

        /// <summary>What they may lose is moved by at most e to this power.</summary>
        public const double MostCorrection = 2.5;
    }
}
