using System.Runtime.Intrinsics;

namespace QcdMdp.Forecasting;

/// <summary>What one period showed.</summary>
/// <param name="Step">The period's step.</param>
/// <param name="Sold">The units sold.</param>
/// <param name="IsFloor">True if demand may have been more.</param>
/// <param name="Factor">What the level is multiplied by in this period.</param>
/// <param name="YearFactor">The part of that which is the time of year.</param>
internal readonly record struct PeriodSales(long Step, double Sold, bool IsFloor, double Factor, double YearFactor)
{
    /// <summary>True if there was nothing to sell, so that the period says nothing.</summary>
    public bool IsBlind => IsFloor && Sold == 0;

    /// <summary>The variance of <see cref="Factor"/>, as a share of its square.</summary>
    public double Doubt { get; init; }

    /// <summary>The share of a whole period that it counts as.</summary>
    public double Weight { get; private init; } = 1;

    /// <summary>
    /// A small factor for the time of year is wrong by a large share of itself, and in the same way for weeks. So a
    /// period out of season counts only as a part of one.
    /// </summary>
    /// <param name="busyFactor">The factor for the time of year at which the item's units are mostly sold.</param>
    public PeriodSales InSeasonOf(double busyFactor)
    {
        var share = IsFloor ? 1 : Math.Min(1, YearFactor / (ForecastTuning.Seasons.LowSeason * busyFactor));
        return this with { Weight = share * share };
    }

    /// <summary>The part of it that counts.</summary>
    public PeriodSales Tempered() => this with { Sold = Sold * Weight, Factor = Factor * Weight };

    /// <summary>How likely the sales were under some forecast.</summary>
    public double Likelihood(Moments forecast) =>
        IsFloor
            ? forecast.ToDistribution().Tail(Sold)
            : CountDistribution.RoughChances(
                Sold,
                Vector256.Create(forecast.Mean),
                Vector256.Create(forecast.Variance)
            )[0];
}
