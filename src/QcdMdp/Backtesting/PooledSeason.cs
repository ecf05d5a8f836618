using QcdMdp.Inventory;

namespace QcdMdp.Backtesting;

/// <summary>The cycle that all items share, from the record's first periods only, so that no item sees another's future.</summary>
internal static class PooledSeason
{
    public static Seasonality? Find(IReadOnlyList<DemandSeries> series, int warmUp)
    {
        var times = series
            .MaxBy(item => item.Offset == 0 ? Math.Min(item.Demand.Count, warmUp) : -1)
            ?.Times?.Take(warmUp)
            .ToArray();
        var days = times?.Zip(times.Skip(1), (a, b) => (double?)(b - a).TotalDays).Min();
        int[] periods = days switch
        {
            null => [7, 12],
            < 5 => [7],
            > 25 and < 35 => [12],
            _ => [],
        };
        var (demand, usual) = Pool(series, warmUp);
        var found = periods
            .Select(period => Shrunk(period, demand, usual, times))
            .OrderByDescending(cycle => cycle.Share)
            .FirstOrDefault();
        return found.Share > (days is null ? 0.75 : 0.3)
            ? new Seasonality { Period = found.Factors.Length, Factors = found.Factors }
            : null;
    }

    // Each item counts by its mean over its dispersion, which is what it knows about a ratio.
    private static (double[] Demand, double[] Usual) Pool(IReadOnlyList<DemandSeries> series, int warmUp)
    {
        var demand = new double[warmUp];
        var usual = new double[warmUp];
        foreach (var item in series)
        {
            var seen = item
                .Demand.Take(warmUp - item.Offset)
                .Index()
                .Where(period => period.Item is not null)
                .ToArray();
            if (seen.Length < 7 || seen.Average(period => period.Item!.Value) is not (> 0 and var mean))
            {
                continue;
            }
            var dispersion = Math.Max(1, seen.Average(period => Math.Pow(period.Item!.Value - mean, 2)) / mean);
            foreach (var (index, units) in seen)
            {
                demand[item.Offset + index] += units!.Value / dispersion;
                usual[item.Offset + index] += mean / dispersion;
            }
        }

        return (demand, usual);
    }

    // An analysis of variance: the factors keep the share of their spread that repeats from one cycle to the next.
    private static (double Share, double[] Factors) Shrunk(
        int period,
        double[] demand,
        double[] usual,
        DateTimeOffset[]? times
    )
    {
        var ratios = Enumerable
            .Range(0, Math.Min(demand.Length, times?.Length ?? int.MaxValue))
            .Where(t => usual[t] > 0)
            .ToLookup(t => Seasonality.Phase(period, t + 1, times?[t]), t => demand[t] / usual[t]);
        var repeats = ratios.Sum(phase => phase.Count() - 1);
        if (ratios.Count < 2 || repeats < period / 2)
        {
            return (0, []);
        }
        var mean = ratios.Average(phase => phase.Average());
        var between = ratios.Sum(phase => phase.Count() * Math.Pow(phase.Average() - mean, 2)) / (ratios.Count - 1);
        var within = ratios.Sum(phase => phase.Sum(ratio => Math.Pow(ratio - phase.Average(), 2))) / repeats;
        var share = between > 0 ? 1 - (1.5 * within / between) : 0;
        return (
            share,
            [
                .. Enumerable
                    .Range(0, period)
                    .Select(phase =>
                        ratios.Contains(phase)
                            ? Math.Max(0.02, Math.Round(1 + (share * ((ratios[phase].Average() / mean) - 1)), 3))
                            : 1
                    ),
            ]
        );
    }
}
