using static QcdMdp.Adaptive.AdaptiveTuning.Probing;

namespace QcdMdp.Adaptive;

/// <summary>When to stock more than the belief calls for, because the shelf hides what demand really is.</summary>
internal static class ProbeRule
{
    /// <summary>
    /// How many times the believed level to stock for. Above 1 only while stock-outs hide a likely rise.
    /// </summary>
    public static double LevelRatio(in DemandBelief belief, AdaptivePlan plan)
    {
        var stockOuts = Math.Min(belief.StockOutsInARow, MostStockOutsCounted);
        if (belief.WholePeriods == 0)
        {
            // Under a lead time several orders are placed before the first shows its effect, so growth is capped.
            return plan.Shelf.LeadTime == 0 ? stockOuts * NewItemGrowth : Math.Min(stockOuts, LargestStep);
        }

        var detectorSuspectsRise = belief.Shifts.Statistic > plan.Thresholds.Probe && belief.Shifts.SuspectsRise;
        var isRiseLikely = belief.Surprise > SuspiciousSurprise || detectorSuspectsRise;
        if (stockOuts < FewestStockOuts || !isRiseLikely)
        {
            return 1;
        }

        var level = belief.Levels.Level;
        var variation = Math.Clamp(Math.Sqrt(belief.Levels.Dispersion / level), LeastVariation, MostVariation);
        var growth = double.ExpM1(GrowthRate * (Math.Min(belief.Surprise, MostSurprise) - BaseSurprise));
        var timesLastSales = Math.Min(LargestStep, 1 + (MarginScale * variation * growth));
        return belief.LastSales / level * timesLastSales;
    }

    /// <summary>An empty shelf shows nothing. True once the wait has outweighed the price of looking.</summary>
    public static bool IsTimeToLookAgain(in DemandBelief belief, AdaptivePlan plan)
    {
        var lostSales = plan.OrderRule.PriceOfLooking(belief.Levels.Forecast(seasonalFactor: 1));
        return belief.EmptyPeriodsInARow > Math.Min(WaitPerLostSale * lostSales, LongestWait - 1);
    }
}
