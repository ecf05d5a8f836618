namespace QcdMdp.Adaptive;

/// <summary>Every tuned constant of the adaptive controller.</summary>
/// <remarks>
/// Unless a comment gives another origin, a value was found by searching for the least backtest cost, on simulated
/// demand and on the part of the real logs that docs/adaptive.md names. Changing one changes the advice, but not the
/// saved state. Evidence is in nats, and memories are in periods.
/// </remarks>
internal static class AdaptiveTuning
{
    /// <summary>For <see cref="LevelEstimator"/>: the averages, and how they are weighted.</summary>
    public static class Level
    {
        /// <summary>The shape of the gamma prior from which each average starts.</summary>
        public const double PriorShape = 2;

        /// <summary>
        /// Units added to the longest average to give the prior's mean. They matter only while the history is short
        /// or nearly empty: an item that has hardly sold is not yet written off.
        /// </summary>
        public const double PriorUnits = 30;

        /// <summary>
        /// Where a log's mean item sells less than this, those units fall with the square of its level.
        /// </summary>
        public const double LevelForFullPrior = 1.3;

        /// <summary>With a prior: what its shape is multiplied by, in pulling an item towards the mean one.</summary>
        public const double PullToMean = 2;

        /// <summary>The share of an average's recent score that is kept each period: it lasts about ten.</summary>
        public const double RecentScoreKeep = 0.9;

        /// <summary>What a period's log-likelihood is multiplied by in the recent score.</summary>
        public const double RecentScoreGain = 2;

        /// <summary>The share of an average's long score that is kept each period: it lasts for hundreds.</summary>
        public const double LongScoreKeep = 0.997;

        /// <summary>What a period's log-likelihood is multiplied by in the long score.</summary>
        public const double LongScoreGain = 0.2;

        /// <summary>The most that one period's log-likelihood counts, either way, in the long score.</summary>
        public const double LongScoreLimit = 0.8;

        /// <summary>The head start in score that each average has over the next shorter one.</summary>
        public const double LeanToLong = 0.05;

        /// <summary>
        /// After a shift, an average starts again if it reaches back this many times as far as the shift.
        /// </summary>
        public const double RestartReach = 3.5;

        /// <summary>The memories of the averages: seven about 1.55 times apart, and one for the long run.</summary>
        public static ReadOnlySpan<double> Memories => [1.3, 2, 3.1, 4.8, 7.5, 11.6, 18, 400];
    }

    /// <summary>
    /// For <see cref="LevelEstimator"/>: variance over mean, and what is assumed until errors show it.
    /// </summary>
    public static class Dispersion
    {
        /// <summary>The share of the sums of forecast errors that is kept each period.</summary>
        public const double ErrorKeep = 0.99;

        /// <summary>What real sales usually show at a middling level.</summary>
        public const double Usual = 1.5;

        /// <summary>Slow items are lumpier, by this much at a level of 0.</summary>
        public const double SlowItemExtra = 1.25;

        /// <summary>Fast items vary by about 5% of their level. This is the square of that.</summary>
        public const double FastItemVariance = 0.0025;

        /// <summary>The errors over which the allowance for fast items fades by a factor of e.</summary>
        public const double FastItemFadeErrors = 8;

        /// <summary>How many periods of errors the assumption is worth at the start.</summary>
        public const double AssumedPeriods = 7.5;

        /// <summary>Added to the level, so that the assumption has some weight for an item that never sells.</summary>
        public const double AssumedLevelFloor = 0.02;

        /// <summary>The errors after which the assumption is worth half as much.</summary>
        public const double AssumptionHalvingErrors = 20;

        /// <summary>The least dispersion, so that perfectly constant demand keeps a little safety stock.</summary>
        public const double Least = 0.02;

        /// <summary>
        /// The variance guessed for a sold-out period is partly the old estimate again, so it counts less.
        /// </summary>
        public const double SoldOutWeight = 0.6;

        /// <summary>With a prior, the assumption is the log's own, and is worth this many times as much.</summary>
        public const double PriorWeight = 2.5;

        /// <summary>How much of the dispersion beyond Poisson grows in step with the seasonal factor.</summary>
        public const double SeasonalShare = 0.6;
    }

    /// <summary>
    /// For <see cref="DemandLearner"/>: a lone spike is more often a bulk order than a new level.
    /// </summary>
    public static class Spikes
    {
        /// <summary>How far above the forecast demand must be, in deviations, to be a spike.</summary>
        public const double Deviations = 3.5;

        /// <summary>
        /// Until more whole periods than this are known, there is no level to call anything a spike against.
        /// </summary>
        public const int PeriodsNeeded = 3;
    }

    /// <summary>For <see cref="ShiftDetector"/> and the alarm.</summary>
    public static class Shifts
    {
        /// <summary>The default of <c>probeThreshold</c>.</summary>
        public const double ProbeThreshold = 4;

        /// <summary>
        /// The default of <c>alarmThreshold</c>. It keeps false alarms under one in 1,000 steady periods.
        /// </summary>
        public const double AlarmThreshold = 8;

        /// <summary>The memory of the level that shifts are measured against.</summary>
        public const double Memory = 200;

        /// <summary>Half a unit is added to that level's sum, as by Jeffreys's prior, so that it is never 0.</summary>
        public const double PriorUnits = 0.5;

        /// <summary>The periods needed to know a level well enough to watch it.</summary>
        public const double SettlingPeriods = 7;

        /// <summary>Until then, after an alarm, dispersion is taken this many times as high.</summary>
        public const double SettlingMargin = 3;

        /// <summary>
        /// With fewer periods than this behind it, a level that sells out is forgotten: it was too low.
        /// </summary>
        public const double FewestPeriodsKept = 2;

        /// <summary>The most that one period can add to a CUSUM, so that a spike is not a shift.</summary>
        public const double MostEvidenceFor = 2.6;

        /// <summary>
        /// A period with this many times the evidence of its whole run so far is where the shift began.
        /// </summary>
        public const double ClearerStart = 4;

        /// <summary>The most that one period can take off a CUSUM.</summary>
        public const double MostEvidenceAgainst = 6;

        /// <summary>Dispersion is an estimate, and taking it this much higher keeps false alarms down.</summary>
        public const double DispersionMargin = 1.1;

        /// <summary>The small shift that is watched for, as a log ratio, in coefficients of variation.</summary>
        public const double SmallShift = 0.8;

        /// <summary>The large one.</summary>
        public const double LargeShift = 1.8;

        /// <summary>
        /// The least coefficient of variation for sizing shifts: smaller ones are not worth an alarm.
        /// </summary>
        public const double LeastVariation = 0.08;

        /// <summary>The greatest, so that slow items are not watched only for huge shifts.</summary>
        public const double MostVariation = 0.8;

        /// <summary>
        /// A run starts again once it is this many times as long as the history that its level rests on.
        /// </summary>
        public const double LongestRun = 2;

        /// <summary>
        /// How much each period of a run counts against the history behind it, in discounting its sum.
        /// </summary>
        public const double RunLengthPenalty = 0.5;

        /// <summary>A run with this share of the statistic may be the one that dates and sizes the shift.</summary>
        public const double ContenderShare = 0.7;

        /// <summary>
        /// An alarm states the new level, so it waits for the shelf to outlast demand, until this stock-out.
        /// </summary>
        public const int MostStockOutsAwaited = 8;

        /// <summary>
        /// Standard errors by which the latest level must have passed the run's mean to be preferred to it.
        /// </summary>
        public const double OvershootErrors = 2;
    }

    /// <summary>For <see cref="DemandLearner"/>: periods with no sale that look like a closed shop.</summary>
    public static class Closures
    {
        /// <summary>No sale is suspicious if the forecast gave it less than this chance.</summary>
        public const double Chance = 0.002;

        /// <summary>Or less than this, where the same weekday had none a week before.</summary>
        public const double ChanceInQuietPhase = 0.05;

        /// <summary>The most such periods in a row that are passed over: a long holiday weekend.</summary>
        public const int LongestHeld = 4;

        /// <summary>A weekday that has been closed this many weeks running is expected to stay so.</summary>
        public const int CyclesUntilExpected = 2;
    }

    /// <summary>For <see cref="SalesGap"/>.</summary>
    public static class Gaps
    {
        /// <summary>A shorter run with no sale is no gap.</summary>
        public const int FewestPeriods = 2;

        /// <summary>A gap in supply can be told only of an item that sold in more than this share of periods.</summary>
        public const double LeastChanceOfSale = 0.85;

        /// <summary>And only if more than this many periods of the gap should have had a sale.</summary>
        public const double SalesMissed = 4;

        /// <summary>An item with no sale in this many periods from its first was not yet listed.</summary>
        public const int UnlistedPeriods = 12;
    }

    /// <summary>For <see cref="AlarmReview"/>.</summary>
    public static class Verdicts
    {
        /// <summary>A shift has lasted if it still holds this long after its alarm. It is a definition.</summary>
        public const int PeriodsToLast = 20;
    }

    /// <summary>For <see cref="ProbeRule"/>: ordering in order to learn.</summary>
    public static class Probing
    {
        /// <summary>Stock-outs in a row before a rise is probed for.</summary>
        public const int FewestStockOuts = 2;

        /// <summary>
        /// A run of stock-outs this surprising (a chance of 1 in 270) is probed whatever the statistic.
        /// </summary>
        public const double SuspiciousSurprise = 5.6;

        /// <summary>The surprise (a chance of 1 in 100) at which a probe just matches the last sales.</summary>
        public const double BaseSurprise = 4.6;

        /// <summary>Surprise beyond this makes a probe no larger.</summary>
        public const double MostSurprise = 30;

        /// <summary>How fast a probe's margin grows with surprise: by a factor of e in about two nats.</summary>
        public const double GrowthRate = 0.46;

        /// <summary>The scale of that margin, in coefficients of variation.</summary>
        public const double MarginScale = 0.3;

        /// <summary>The least coefficient of variation for the margin.</summary>
        public const double LeastVariation = 0.1;

        /// <summary>The greatest.</summary>
        public const double MostVariation = 0.5;

        /// <summary>A probe stocks for at most this many times the last sales.</summary>
        public const double LargestStep = 2;

        /// <summary>
        /// A new item that has always sold out is stocked for this many times its sales for each stock-out.
        /// </summary>
        public const double NewItemGrowth = 0.75;

        /// <summary>With a shop's terms: this many stock-outs in a row are probed, however likely they were.</summary>
        public const int BlindStockOuts = 6;

        /// <summary>
        /// The same under a fill rate, where later orders make up for a probe, so that it costs little.
        /// </summary>
        public const int BlindStockOutsForFillRate = 3;

        /// <summary>Such a probe stocks for this many deviations above the level.</summary>
        public const double BlindMargin = 1;

        /// <summary>Stock-outs beyond this many do not speed that up.</summary>
        public const int MostStockOutsCounted = 8;

        /// <summary>
        /// An empty shelf is stocked again after this many periods for each lost sale that looking costs.
        /// </summary>
        public const double WaitPerLostSale = 25;

        /// <summary>The longest that a shelf stays empty: a limit, so that every revival is seen in the end.</summary>
        public const double LongestWait = 120;
    }

    /// <summary>For <see cref="SeasonalCycle"/> and <see cref="SeasonTracker"/>.</summary>
    public static class Seasons
    {
        /// <summary>The memory of a phase's factor, in cycles.</summary>
        public const double Memory = 50;

        /// <summary>A cycle counts once its scatter is this many times what noise gives.</summary>
        public const double SignificantScatter = 2;

        /// <summary>And once each phase has had this many independent sales.</summary>
        public const double FewestSales = 3;

        /// <summary>Noise is taken to be at least this many times the dispersion.</summary>
        public const double DispersionMargin = 1.1;

        /// <summary>The least factor: a limit, since sales are divided by it.</summary>
        public const double LeastFactor = 0.02;

        /// <summary>A phase that this many whole cycles have passed over is taken to be closed.</summary>
        public const int CyclesUntilClosed = 2;

        /// <summary>
        /// The time between periods grows at most this many times in a step, so a closure hardly moves it.
        /// </summary>
        public const double FastestSpacingGrowth = 2;
    }

    /// <summary>For <see cref="OrderRule"/>: corrections to the newsvendor's balance.</summary>
    public static class Orders
    {
        /// <summary>
        /// The most doubt about the level, as a share of it, that raises the cost of a unit too many.
        /// </summary>
        public const double MostDoubt = 2;

        /// <summary>Added to the coefficient of variation there, so that doubt counts for regular demand too.</summary>
        public const double DoubtFloor = 0.15;

        /// <summary>
        /// How much a lead time raises that cost: orders already placed cannot make up for an excess.
        /// </summary>
        public const double LeadTimeCaution = 0.3;

        /// <summary>The share of the variance of projected stock that an order must cover.</summary>
        public const double StockVarianceShare = 0.8;

        /// <summary>
        /// The share of a period's least cost that is added to a cycle's, in setting the reorder point.
        /// </summary>
        public const double ReorderCostShare = 0.6;

        /// <summary>
        /// The share of the next order's risk of waste that a unit carried over is credited with. For known Poisson
        /// demand, shares from 0.5 to 0.75 came within 1% of the optimum.
        /// </summary>
        public const double SparedWasteShare = 0.6;

        /// <summary>To save on order costs, an order lasts for at most this share of the shelf life.</summary>
        public const double ShelfLifeShareOrdered = 0.75;

        /// <summary>And for at most this many periods: a limit, for holding that is all but free.</summary>
        public const double MostPeriodsOrdered = 400;
    }

    /// <summary>For <see cref="FillAccount"/>. These were chosen on simulated demand.</summary>
    public static class FillRates
    {
        /// <summary>What the orders so far have lost beyond the rate is made up for over about this many.</summary>
        public const double OrdersToRepay = 5;

        /// <summary>
        /// So that an order never aims far from the rate: its loss is moved by at most e to this power.
        /// </summary>
        public const double MostStrain = 1.2;

        /// <summary>A forecast that keeps misjudging the losses is corrected over about this many periods.</summary>
        public const double PeriodsToCorrect = 200;

        /// <summary>
        /// The correction is as quick as that at a rate which allows this loss, and slower at a higher.
        /// </summary>
        public const double UsualLossShare = 0.1;

        /// <summary>It moves an order's loss by at most e to this power.</summary>
        public const double MostCorrection = 0.5;

        /// <summary>A delivery can match the advice by chance. This many in a row do not.</summary>
        public const int DeliveriesToTrust = 3;
    }
}
