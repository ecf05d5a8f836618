namespace QcdMdp.Fitting;

/// <summary>What moves all items together, such as the weather. More items do not average it out.</summary>
internal static class CommonNoise
{
    /// <summary>
    /// Its variance in a period as a share of demand: how far the items' errors agree beyond their own noise.
    /// </summary>
    public static double VarianceOf(IReadOnlyList<EffectSales> items)
    {
        var periods = PeriodsOf(items);
        var (errors, precisions) = (new double[periods], new double[periods]);
        foreach (var item in items)
        {
            for (var index = 0; index < item.Count; index++)
            {
                if (item.IsKnown(index) && item.MeanIn(index) is var mean and > 0)
                {
                    var precision = item.Precision(mean);
                    errors[item.Item.FirstPeriod + index] += precision * ((item.DemandIn(index) / mean) - 1);
                    precisions[item.Item.FirstPeriod + index] += precision;
                }
            }
        }

        var known = errors
            .Zip(precisions, (error, precision) => (Error: error, Precision: precision))
            .Where(period => period.Precision > 0)
            .ToList();
        var excess = known.Sum(period => (period.Error * period.Error / period.Precision) - 1);
        return excess > 0 ? excess / known.Sum(period => period.Precision) : 0;
    }

    /// <summary>One past the last period of any item.</summary>
    public static int PeriodsOf(IReadOnlyList<EffectSales> items) =>
        items.Max(item => item.Item.FirstPeriod + item.Count);
}
