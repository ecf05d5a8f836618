using MathNet.Numerics.Distributions;

namespace QcdMdp.Models;

/// <summary>
/// Cuts the rewards that one row may pay into equal bands, numbered from 1. The first and last are open-ended. Banding
/// keeps a step a table look-up and keeps evaluation exact.
/// </summary>
internal readonly struct RewardBands
{
    /// <summary>More bands lose less evidence, and multiply the size of every table by symbol.</summary>
    public const int Count = 32;

    /// <summary>The band of an observation that has no reward.</summary>
    public const int None = 0;

    /// <summary>The bands reach this many standard deviations beyond the regimes' least and greatest reward.</summary>
    private const double MarginDeviations = 3;

    private readonly double _lowestEdge;
    private readonly double _width;
    private readonly double _noise;

    /// <param name="meanRewards">What the row pays in each regime.</param>
    /// <param name="noise">The standard deviation of an observed reward.</param>
    public RewardBands(double[] meanRewards, double noise)
    {
        var margin = MarginDeviations * noise;
        _lowestEdge = meanRewards.Min() - margin;
        _width = (meanRewards.Max() - meanRewards.Min() + (2 * margin)) / Count;
        _noise = noise;
    }

    public int BandOf(double reward) => 1 + (int)Math.Clamp((reward - _lowestEdge) / _width, 0, Count - 1);

    /// <summary>The chance that a reward, normal about its mean, falls in a band.</summary>
    public double Probability(int band, double meanReward)
    {
        var low = band == 1 ? double.NegativeInfinity : StandardisedUpperEdge(band - 1, meanReward);
        var high = band == Count ? double.PositiveInfinity : StandardisedUpperEdge(band, meanReward);

        // Mirrored into the lower tail, where the distribution function keeps its digits.
        return low > 0 ? StandardCdf(-low) - StandardCdf(-high) : StandardCdf(high) - StandardCdf(low);
    }

    private static double StandardCdf(double deviations) => Normal.CDF(mean: 0, stddev: 1, deviations);

    private double StandardisedUpperEdge(int band, double meanReward) =>
        (_lowestEdge + (band * _width) - meanReward) / _noise;
}
