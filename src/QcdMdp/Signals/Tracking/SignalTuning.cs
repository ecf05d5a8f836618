namespace QcdMdp.Tracking;

/// <summary>The constants of the <see cref="SignalForecaster"/>. Memories and lengths are in steps.</summary>
internal static class SignalTuning
{
    /// <summary>For <see cref="SignalScale"/>.</summary>
    public static class Scaling
    {
        /// <summary>The units that a usual value counts as: so many that whole units do not matter.</summary>
        public const double UsualUnits = 1000;

        /// <summary>A wilder value counts as this many units, whose square is far from overflow.</summary>
        public const double MostUnits = 1e12;

        /// <summary>The latest values that a scale is taken from, and that are learned again under it.</summary>
        public const int Window = 32;

        /// <summary>A scale is kept until the one that would suit is this many times larger or smaller.</summary>
        public const double MostMisfit = 30;

        /// <summary>A signal this many times its own range above 0 is measured from nearer by.</summary>
        public const double MostRangesAboveZero = 20;

        /// <summary>Such a signal, or one with negative values, is measured from this many ranges below it.</summary>
        public const double RangesBelow = 4;
    }

    /// <summary>For <see cref="CycleSearch"/> and <see cref="CycleShape"/>.</summary>
    public static class Cycles
    {
        /// <summary>The longest cycle that is found untold: a week of five minutes, and a little more.</summary>
        public const int LongestFound = 2048;

        /// <summary>The longest that can be named: a week of minutes.</summary>
        public const int LongestNamed = 10_080;

        /// <summary>The values kept are this many of the longest cycle.</summary>
        public const int CyclesKept = 4;

        /// <summary>The most earlier cycles that are averaged.</summary>
        public const int MostRepeats = 12;

        /// <summary>A limit on work: a search takes about as long as the rest of a step.</summary>
        public const int StepsBetweenSearches = 32;

        /// <summary>The memory of the mean and the spread by which values are standardised for the search.</summary>
        public const double StandardMemory = 1000;

        /// <summary>A value counts as no more than this many deviations in the search.</summary>
        public const double MostDeviations = 3;

        /// <summary>A correlation counts as half until it rests on this many pairs.</summary>
        public const double DoubtfulPairs = 50;

        /// <summary>A smoothed shape is the mean over this share of its cycle, on either side.</summary>
        public const double SmoothedShare = 1.0 / 24;

        /// <summary>A shape is judged by what it adds to an average with this memory.</summary>
        public const double BaselineMemory = 8;

        /// <summary>The memory of that judgement.</summary>
        public const double WeightMemory = 1500;

        /// <summary>The variance of a shape's weight about 0, before anything is seen.</summary>
        public const double WeightVariance = 0.05;

        /// <summary>
        /// A value is remembered as at most this many times the record, so that one spike has no echo.
        /// </summary>
        public const double MostRecordGrowth = 3;

        /// <summary>No phase has less than this share of the level, since factors are divided by.</summary>
        public const double LeastFactor = 0.01;
    }

    /// <summary>For <see cref="ErrorShape"/>.</summary>
    public static class Errors
    {
        /// <summary>The latest errors, whose distribution stands for that of the next.</summary>
        public const int Window = 512;

        /// <summary>At the start, this many independent normal errors are assumed.</summary>
        public const int AssumedSteps = 16;

        /// <summary>The memory of how errors carry over.</summary>
        public const double Memory = 500;

        /// <summary>What the sum of squared errors tends to when there are none, since it is divided by.</summary>
        public const double LeastSquares = 1e-6;

        /// <summary>Below 1, so that an error always fades.</summary>
        public const double MostCarry = 0.9;

        /// <summary>One wild value must not set the size of the top share for a whole window.</summary>
        public const double MostDeviations = 6;
    }
}
