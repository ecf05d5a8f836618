using static QcdMdp.Fitting.FitTuning.Year;

namespace QcdMdp.Fitting;

/// <summary>
/// How strongly each item of a group follows its time of year: a regression of its demand on the group's curve, shrunk
/// towards the group by as much as noise could explain it.
/// </summary>
internal static class SeasonStrengths
{
    /// <summary>A limit on an item's strength.</summary>
    private const double GreatestStrength = 4;

    /// <param name="items">The group.</param>
    /// <param name="factors">Each period's whole factor.</param>
    /// <param name="yearFactors">The part of it that is the time of year.</param>
    /// <returns>One for each item.</returns>
    public static double[] Fit(IReadOnlyList<ItemSales> items, double[] factors, double[] yearFactors)
    {
        var slopes = items.Select(item => Regress(item, factors, yearFactors)).ToArray();
        var measured = slopes.Where(slope => slope.Precision > 0).ToArray();
        var totalPrecision = measured.Sum(slope => slope.Precision);
        if (measured.Length < 2)
        {
            return [.. items.Select(_ => 1.0)];
        }

        // DerSimonian and Laird's estimate of the variance between the true slopes.
        var mean = measured.Sum(slope => slope.Precision * slope.Value) / totalPrecision;
        var chiSquare = measured.Sum(slope => slope.Precision * Math.Pow(slope.Value - mean, 2));
        var scale = totalPrecision - (measured.Sum(slope => slope.Precision * slope.Precision) / totalPrecision);
        var variance = scale > 0 ? Math.Max(0, (chiSquare - (measured.Length - 1)) / scale) : 0;
        return Array.ConvertAll(slopes, slope =>
        {
            // The group's curve has been shrunk, so the slopes average more than 1. Only their differences count.
            var belief = variance * slope.Precision / (1 + (variance * slope.Precision));
            var strength = 1 + (belief * (slope.Value - mean) / Math.Max(1, mean));
            return Math.Round(Math.Clamp(strength, 0, GreatestStrength), 2);
        });
    }

    private static (double Value, double Precision) Regress(ItemSales item, double[] factors, double[] yearFactors)
    {
        var products = 0.0;
        var squares = 0.0;
        for (var index = item.ListedAt; index < item.Demand.Length; index++)
        {
            var period = item.FirstPeriod + index;
            var yearFactor = yearFactors[period];
            var outOfSeason = item.Level[index] * factors[period] / yearFactor;
            if (outOfSeason > 0 && !float.IsNaN(item.Demand[index]))
            {
                // Each period is weighted by 1 over its expected demand, as a count's variance is.
                products += (yearFactor - 1) * (item.Demand[index] - outOfSeason) / yearFactor;
                squares += (yearFactor - 1) * (yearFactor - 1) * outOfSeason / yearFactor;
            }
        }

        return squares > 0 ? (products / squares, squares * item.Weight / StrengthNoiseMargin) : default;
    }
}
