namespace QcdMdp.Changes;

/// <summary>The constants of the <see cref="ChangeDetector"/>. Memories and lengths are in values.</summary>
internal static class ChangeTuning
{
    /// <summary>A larger value is a gap. Its fourth power, summed over any number of values, is still finite.</summary>
    public const double LargestValue = 1e70;

    /// <summary>At the start and after an alarm, so many values give the new baseline. They raise no alarm.</summary>
    public const int SettlingValues = 24;

    /// <summary>A value this far out may be a wrong reading, so it raises no alarm alone.</summary>
    public const double WildDeviations = 8;

    /// <summary>
    /// The threshold, in nats, is the logarithm of the steps between false alarms plus this. It pays for trying both
    /// directions and every start, and was found by simulation.
    /// </summary>
    public const double ThresholdMargin = 0.5;

    /// <summary>With this much evidence, in nats, the latest values may be a change's. Noise seldom has more.</summary>
    public const double SuspectEvidence = 4;

    /// <summary>For <see cref="Baseline"/>.</summary>
    public static class Baselines
    {
        /// <summary>A level that drifts more slowly than this is followed without an alarm.</summary>
        public const double Memory = 1000;

        /// <summary>A slope of this many standard errors counts for half.</summary>
        public const double HalfBelievedErrors = 3;

        /// <summary>Settling values are taken as sloped if that slope moves them by this many deviations.</summary>
        public const double SteepDeviations = 8;

        /// <summary>A settling value counts as no further out than this.</summary>
        public const double MostSettlingDeviations = 4;
    }

    /// <summary>For <see cref="NoiseModel"/>.</summary>
    public static class Noises
    {
        /// <summary>The latest surprises, among which the next is ranked.</summary>
        public const int Window = 512;

        /// <summary>Between a normal's first and last decile.</summary>
        public const double DeviationsBetweenDeciles = 2.563;

        /// <summary>
        /// A surprise teaches no more than one this share of that distance beyond them: 3.3 deviations.
        /// </summary>
        public const double FenceMargin = 0.8;

        /// <summary>
        /// After an alarm the noise is learned afresh if its spread has grown or shrunk by more than this.
        /// </summary>
        public const double MostSpreadRatio = 2;
    }

    /// <summary>For <see cref="NoiseHabits"/>.</summary>
    public static class Habits
    {
        /// <summary>Long enough to remember outliers that come once in a thousand values.</summary>
        public const double Memory = 4000;

        /// <summary>Longer than it takes to notice a shift of one deviation.</summary>
        public const int Delay = 24;

        /// <summary>While little is known the delay is shorter: one value for so many that were learned.</summary>
        public const double ValuesPerDelay = 6;

        /// <summary>While a change may be under way, it is this many times as long.</summary>
        public const double DelaysWhileSuspect = 4;

        /// <summary>
        /// The variance allowed to a score by rank. It keeps the rate of false alarms on skewed noise.
        /// </summary>
        public const double RankAllowance = 1.08;

        /// <summary>Below 1, so that an error always fades.</summary>
        public const double MostCarry = 0.98;

        /// <summary>About the largest score that a rank gives. A larger one adds no more to the wandering.</summary>
        public const double MostScore = 3;

        /// <summary>With fewer surprises, heavy tails often pass for normal ones.</summary>
        public const double LeastForNormal = 150;

        /// <summary>Skew or heavy tails of this many standard errors are not normal.</summary>
        public const double MostErrors = 2.3;

        /// <summary>Wandering is allowed for once it is this many standard errors above none.</summary>
        public const double WanderErrors = 2;

        /// <summary>What a value counts for towards knowing the noise, since its carry must be learned too.</summary>
        public const double FreedomPerValue = 0.7;

        /// <summary>The memories over which wandering is measured.</summary>
        public static ReadOnlySpan<double> Scales => [4, 16, 64];
    }
}
