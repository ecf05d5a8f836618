namespace QcdMdp.Forecasting;

/// <summary>A quantity that is known only by its expectation and the variance about that.</summary>
internal readonly record struct Moments(double Mean, double Variance)
{
    /// <summary>The sum of two independent quantities.</summary>
    public static Moments operator +(Moments one, Moments other) =>
        new(one.Mean + other.Mean, one.Variance + other.Variance);

    /// <summary>As a distribution of demand.</summary>
    public CountDistribution ToDistribution() => new(Mean, Mean > 0 ? Variance / Mean : 1);

    /// <summary>Some deviations above the mean, each widened by the dispersion, since the upper tail is long.</summary>
    public double UpperLimit(double deviations) =>
        Mean > 0 ? Mean + (deviations * (Math.Sqrt(Variance) + Math.Max(0, (Variance / Mean) - 1))) : 0;
}
