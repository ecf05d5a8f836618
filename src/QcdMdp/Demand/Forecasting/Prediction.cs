using System.Runtime.CompilerServices;

namespace QcdMdp.Forecasting;

/// <summary>
/// The distribution of demand in a coming period, or in several together. After a surprise it has more than one peak,
/// since the surprise may pass or last.
/// </summary>
public readonly struct Prediction
{
    private readonly Parts _parts;
    private readonly int _count;

    internal Prediction(ReadOnlySpan<(double Chance, Moments Demand)> parts)
    {
        _count = parts.Length;
        for (var index = 0; index < _count; index++)
        {
            _parts[index] = (parts[index].Chance, parts[index].Demand.ToDistribution());
            Mean += parts[index].Chance * parts[index].Demand.Mean;
        }
    }

    /// <summary>The expected demand.</summary>
    public double Mean { get; }

    /// <summary>The chance that demand is more than some units.</summary>
    public double ChanceAbove(long units)
    {
        var chance = 0.0;
        foreach (ref readonly var part in _parts[.._count])
        {
            chance += part.Chance * part.Demand.Tail(units + 1.0);
        }

        return Math.Min(1, chance);
    }

    /// <summary>The least number of units that covers demand with some probability.</summary>
    /// <param name="share">The probability, above 0 and below 1.</param>
    /// <exception cref="ArgumentOutOfRangeException">The share is outside that range.</exception>
    public long Quantile(double share)
    {
        if (share is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(share), share, "A share must be above 0 and below 1.");
        }

        var search = new WholeNumberSearch(
            least: 0,
            most: 10 * CountDistribution.GreatestMean,
            guess: Math.Round(Mean)
        );
        while (search.TryNext(out var units))
        {
            search.Report(isEnough: ChanceAbove((long)units) <= 1 - share);
        }

        return (long)search.Result;
    }

    [InlineArray(Outlook.MostCourses)]
    private struct Parts
    {
        private (double Chance, CountDistribution Demand) _first;
    }
}
