using QcdMdp.Adaptive;
using QcdMdp.Inventory;

namespace QcdMdp.Backtesting;

/// <summary>
/// The cycle that all items share, from the record's first periods only, so that no item sees the future.
/// </summary>
/// <remarks>Its thresholds were searched for together with <see cref="AdaptiveTuning"/>.</remarks>
internal static class PooledSeason
{
    /// <summary>
    /// The share of its spread that must repeat for a cycle to count, where dates say what its phases are.
    /// </summary>
    private const double LeastShareWithDates = 0.3;

    /// <summary>Without dates the cycle's length is a guess too, so more must repeat.</summary>
    private const double LeastShareWithoutDates = 0.75;

    /// <summary>The spread within phases is taken this much higher, since a few cycles measure it poorly.</summary>
    private const double NoiseMargin = 1.5;

    /// <summary>An item with fewer known periods has no mean to measure ratios against.</summary>
    private const int FewestPeriods = 7;

    /// <summary>The factors are printed for a scenario file, and are used as printed.</summary>
    private const int FactorDecimals = 3;

    public static Seasonality? Find(IReadOnlyList<DemandSeries> series, int warmUp)
    {
        var fullestItem = series.MaxBy(item => item.Offset == 0 ? Math.Min(item.Demand.Count, warmUp) : -1);
        var times = fullestItem?.Times?.Take(warmUp).ToArray();
        var daysApart = times?.Zip(times.Skip(1), (earlier, later) => (double?)(later - earlier).TotalDays).Min();
        int[] lengths = [CalendarCycles.Week, CalendarCycles.Year];
        var ratios = PooledRatios(series, warmUp);

        var best = lengths
            .Where(length => daysApart is null || CalendarCycles.Suits(length, daysApart.Value))
            .Select(length => FitCycle(length, ratios, times))
            .OrderByDescending(cycle => cycle.RepeatingShare)
            .FirstOrDefault();
        var leastShare = daysApart is null ? LeastShareWithoutDates : LeastShareWithDates;
        return best.RepeatingShare > leastShare
            ? new Seasonality { Period = best.Factors.Length, Factors = best.Factors }
            : null;
    }

    // Each period's demand over the usual, or null where no item is known.
    private static double?[] PooledRatios(IReadOnlyList<DemandSeries> series, int warmUp)
    {
        var demand = new double[warmUp];
        var usual = new double[warmUp];
        foreach (var item in series)
        {
            var known = item
                .Demand.Take(warmUp - item.Offset)
                .Index()
                .Where(period => period.Item is not null && item.Closed?[period.Index] != true)
                .Select(period => (Period: item.Offset + period.Index, Units: period.Item!.Value))
                .ToArray();
            var mean = known.Length < FewestPeriods ? 0 : known.Average(period => period.Units);
            if (mean <= 0)
            {
                continue;
            }

            // An item counts by its mean over its dispersion, which is how much it knows about a ratio.
            var dispersion = Math.Max(1, known.Average(period => Math.Pow(period.Units - mean, 2)) / mean);
            foreach (var (period, units) in known)
            {
                demand[period] += units / dispersion;
                usual[period] += mean / dispersion;
            }
        }

        return [.. demand.Zip(usual, (units, usualUnits) => usualUnits > 0 ? units / usualUnits : (double?)null)];
    }

    // An analysis of variance: the factors keep the share of their spread that repeats from one cycle to the next.
    private static (double RepeatingShare, double[] Factors) FitCycle(
        int length,
        double?[] ratios,
        DateTimeOffset[]? times
    )
    {
        var byPhase = Enumerable
            .Range(0, Math.Min(ratios.Length, times?.Length ?? int.MaxValue))
            .Where(period => ratios[period] is not null)
            .ToLookup(period => Seasonality.Phase(length, period + 1, times?[period]), period => ratios[period]!.Value);
        var repeats = byPhase.Sum(phase => phase.Count() - 1);
        if (byPhase.Count < 2 || repeats < length / 2)
        {
            return (0, []);
        }

        var mean = byPhase.Average(phase => phase.Average());
        var between = byPhase.Sum(phase => phase.Count() * Math.Pow(phase.Average() - mean, 2)) / (byPhase.Count - 1);
        var within = byPhase.Sum(phase => phase.Sum(ratio => Math.Pow(ratio - phase.Average(), 2))) / repeats;
        var share = between > 0 ? 1 - (NoiseMargin * within / between) : 0;

        var factors = Enumerable.Repeat(1.0, length).ToArray();
        foreach (var phase in byPhase)
        {
            var shrunk = 1 + (share * ((phase.Average() / mean) - 1));
            factors[phase.Key] = Math.Max(AdaptiveTuning.Seasons.LeastFactor, Math.Round(shrunk, FactorDecimals));
        }

        return (share, factors);
    }
}
