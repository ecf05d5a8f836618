using QcdMdp.Inventory;
using static QcdMdp.Fitting.FitTuning.Cycles;

namespace QcdMdp.Fitting;

/// <summary>
/// A cycle that the log repeats many times, by an analysis of variance: its factors keep the share of their spread that
/// repeats from one cycle to the next.
/// </summary>
/// <param name="RepeatingShare">That share. It is 0 or less where nothing repeats.</param>
/// <param name="Factors">One for each phase.</param>
internal sealed record ShortCycle(double RepeatingShare, double[] Factors)
{
    public static ShortCycle Fit(PooledRatios ratios, int length, Func<int, int> phaseOf)
    {
        // A drifting level would count as noise, so each period is compared with the two cycles around it.
        var surroundings = ratios.Smoothed(reach: 2 * length - 1);
        var detrended = ratios.Beyond(period => surroundings.Ratio(period));
        var phases = detrended.Known.GroupBy(phaseOf).Select(periods => Summarise(periods, detrended)).ToList();
        var repeats = phases.Sum(phase => phase.Periods - 1);
        var factors = Enumerable.Repeat(1.0, length).ToArray();
        if (phases.Count < 2 || repeats < length / 2)
        {
            return new ShortCycle(RepeatingShare: 0, factors);
        }

        var mean = phases.Average(phase => phase.Mean);
        var between = phases.Sum(phase => phase.Weight * Math.Pow(phase.Mean - mean, 2)) / (phases.Count - 1);
        var within = phases.Sum(phase => phase.Scatter) / repeats;

        var share = between > 0 ? 1 - (NoiseMargin * within / between) : 0;
        foreach (var phase in share > 0 ? phases : [])
        {
            factors[phase.Index] = Math.Max(SeasonGroup.LeastFactor, 1 + (share * ((phase.Mean / mean) - 1)));
        }

        return new ShortCycle(share, factors);
    }

    /// <summary>Null unless more than this share repeats.</summary>
    public double[]? FactorsIfAbove(double leastShare) => RepeatingShare > leastShare ? Factors : null;

    private static Phase Summarise(IGrouping<int, int> periods, PooledRatios ratios)
    {
        // One bulk order is no cycle, so the highest period counts as no higher than the next.
        const int FewestToSpareOne = 4;
        double[] highest = [.. periods.Select(ratios.Ratio).OrderDescending().Take(FewestToSpareOne)];
        var limit = highest.Length == FewestToSpareOne ? highest[1] : highest[0];
        double Ratio(int period) => Math.Min(limit, ratios.Ratio(period));

        var weight = periods.Sum(ratios.Expected);
        var mean = periods.Sum(period => ratios.Expected(period) * Ratio(period)) / weight;
        var scatter = periods.Sum(period => ratios.Expected(period) * Math.Pow(Ratio(period) - mean, 2));
        return new Phase(periods.Key, periods.Count(), weight, mean, scatter);
    }

    private sealed record Phase(int Index, int Periods, double Weight, double Mean, double Scatter);
}
