namespace QcdMdp.Forecasting;

/// <summary>Every tuned constant of the forecaster.</summary>
/// <remarks>
/// Unless a comment gives another origin, a value was found by searching for the least backtest cost, on simulated
/// demand and on the half of the real logs that docs/adaptive.md names. Changing one changes the advice, but not the
/// saved state. Evidence is in nats, and memories are in periods.
/// </remarks>
internal static class ForecastTuning
{
    /// <summary>For <see cref="UsualLevel"/>.</summary>
    public static class Level
    {
        /// <summary>The units of evidence with which each average is pulled towards the long run.</summary>
        public const double PriorUnits = 2;

        /// <summary>Units added to the long run, so that an item that has hardly sold is not yet written off.</summary>
        public const double Optimism = 6;

        /// <summary>The share of an average's score that is kept each period.</summary>
        public const double ScoreKeep = 0.985;

        /// <summary>What a period's log-likelihood is multiplied by in that score.</summary>
        public const double ScoreGain = 0.45;

        /// <summary>The share of its long-term score that is kept.</summary>
        public const double HabitKeep = 0.998;

        /// <summary>What a period's log-likelihood is multiplied by in that score.</summary>
        public const double HabitGain = 0.15;

        /// <summary>
        /// The share of a filter's own variance that is believed, since levels wander less than they jump.
        /// </summary>
        public const double VarianceShare = 0.4;

        /// <summary>The memories of the four averages.</summary>
        public static ReadOnlySpan<double> Memories => [2.2, 5, 15, 100];
    }

    /// <summary>For <see cref="Noise"/>.</summary>
    public static class Dispersion
    {
        /// <summary>The share of the sums of forecast errors that is kept each period.</summary>
        public const double ErrorKeep = 0.996;

        /// <summary>What real sales usually show beyond Poisson, at a level near 0.</summary>
        public const double UsualExcess = 0.5;

        /// <summary>How many periods of errors that assumption is worth.</summary>
        public const double AssumedPeriods = 12;

        /// <summary>
        /// An error of more than this many deviations is a surprise, and counts as no more than that.
        /// </summary>
        public const double MostDeviations = 2.5;

        /// <summary>
        /// The variance guessed for a floor is partly the old estimate again. Beyond Poisson, this share counts.
        /// </summary>
        public const double HiddenWeight = 0.4;
    }

    /// <summary>For <see cref="Belief"/> and <see cref="NewLevel"/>. A fit starts from the first five.</summary>
    public static class Surprises
    {
        /// <summary>The chance in each period that a rise begins.</summary>
        public const double RiseRate = 0.01;

        /// <summary>That a fall does.</summary>
        public const double FallRate = 0.004;

        /// <summary>That a pause does.</summary>
        public const double PauseRate = 0.005;

        /// <summary>A rise or a fall ends with this chance, divided by its age and a third.</summary>
        public const double Passing = 1.2;

        /// <summary>The same for a pause.</summary>
        public const double PausePassing = 0.52;

        /// <summary>The scale of a surprise's size, in deviations of a period's demand.</summary>
        public const double Scale = 1.8;

        /// <summary>
        /// How far above a floor a rise is taken to be, as a share of its scale plus how far the floor was.
        /// </summary>
        public const double BeyondFloor = 0.4;
    }

    /// <summary>For <see cref="AlarmWatch"/>.</summary>
    public static class Alarms
    {
        /// <summary>The default of <c>alarmThreshold</c>: under one false alarm in 1,000 steady periods.</summary>
        public const double Threshold = 8;

        /// <summary>The most that one period adds to the statistic, so that a spike is none.</summary>
        public const double MostEvidencePerPeriod = 2;

        /// <summary>
        /// An alarm states the new level, so it waits for this many floors to give way to a whole period.
        /// </summary>
        public const int MostFloorsAwaited = 8;

        /// <summary>A change has lasted if it still holds this long after its alarm. It is a definition.</summary>
        public const int PeriodsToLast = 20;
    }

    /// <summary>For <see cref="SeasonalCycle"/> and <see cref="SeasonTracker"/>.</summary>
    public static class Seasons
    {
        /// <summary>The memory of a phase's factor, in cycles.</summary>
        public const double Memory = 50;

        /// <summary>A cycle counts once its scatter is this many times what noise gives.</summary>
        public const double SignificantScatter = 1.5;

        /// <summary>And once each phase has had this many independent sales.</summary>
        public const double FewestSales = 3;

        /// <summary>
        /// Below this share of its busy season's factor, a period says less and less about the level.
        /// </summary>
        public const double LowSeason = 0.4;

        /// <summary>A phase that has been closed or left out for this many cycles is expected to stay so.</summary>
        public const int CyclesUntilClosed = 2;
    }
}
