namespace QcdMdp.Changes;

/// <summary>The constants of looking back over a series. Costs are twice a negative log-likelihood.</summary>
internal static class ReviewTuning
{
    /// <summary>Anything shorter is a burst, and no stretch.</summary>
    public const int ShortestStretch = 5;

    /// <summary>A change costs this for each nat in the series' length: a place, a level and a spread.</summary>
    public const double CostPerLogLength = 3;

    /// <summary>
    /// And at least this for each value, so that a long series has no more changes than a chart can show.
    /// </summary>
    public const double CostPerValue = 0.01;

    /// <summary>A slope costs this share of a change.</summary>
    public const double SlopeShare = 0.4;

    /// <summary>A stretch's spread is drawn towards the whole series', as if by so many values.</summary>
    public const double AssumedValues = 6;

    /// <summary>Differences below this share of the series' range count as noise, since no chart shows them.</summary>
    public const double VisibleShare = 0.01;

    /// <summary>Rounding to whole units hides a variance of up to a quarter. Half of that is allowed for.</summary>
    public const double RoundingDivisor = 8;

    /// <summary>A value is compared with the median of this many on either side.</summary>
    public const int Neighbours = 4;

    /// <summary>The spread around a value is that of this many on either side.</summary>
    public const int SpreadNeighbours = 15;

    /// <summary>A value further than this from that median is an outlier, and is replaced by it.</summary>
    public const double OutlierDeviations = 3.5;

    /// <summary>So many places for a change are found by splitting, and as many are spaced evenly.</summary>
    public const int Candidates = 150;

    /// <summary>Two lines meet if they are within this many standard errors.</summary>
    public const double MeetingErrors = 3.5;

    /// <summary>Noise that carries over needs a higher cost. These multiples are tried.</summary>
    public static ReadOnlySpan<double> CostMultiples => [1, 1.5, 2.5, 4, 8, 16, 32, 100, 1000];
}
