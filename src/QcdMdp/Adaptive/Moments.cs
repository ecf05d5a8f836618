namespace QcdMdp.Adaptive;

/// <summary>A quantity that is known only by its expectation and the variance about that.</summary>
internal readonly record struct Moments(double Mean, double Variance)
{
    /// <summary>The sum of two independent quantities.</summary>
    public static Moments operator +(Moments one, Moments other) =>
        new(one.Mean + other.Mean, one.Variance + other.Variance);

    /// <summary>As a distribution of demand.</summary>
    public Forecast ToForecast() => new(Mean, Mean > 0 ? Variance / Mean : 1);
}
