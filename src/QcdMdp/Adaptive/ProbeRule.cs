using QcdMdp.Inventory;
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
        var level = belief.Levels.Level;
        var variation = Math.Clamp(Math.Sqrt(belief.Levels.Dispersion / level), LeastVariation, MostVariation);

        // A low fill rate or dear waste can aim below the mean. Stock-outs are then no surprise, and teach nothing.
        var blindAfter = plan.Shelf.FillRate is null ? BlindStockOuts : BlindStockOutsForFillRate;
        var isBlind = plan.CoverRule is not null && belief.StockOutsInARow >= blindAfter;
        var leastRatio = isBlind ? 1 + (BlindMargin * variation) : 1;
        if (stockOuts < FewestStockOuts || !isRiseLikely)
        {
            return leastRatio;
        }

        var growth = double.ExpM1(GrowthRate * (Math.Min(belief.Surprise, MostSurprise) - BaseSurprise));
        var timesLastSales = Math.Min(LargestStep, 1 + (MarginScale * variation * growth));
        return Math.Max(leastRatio, belief.LastSales / level * timesLastSales);
    }

    /// <summary>An empty shelf shows nothing. True once the wait has outweighed the price of looking.</summary>
    public static bool IsTimeToLookAgain(in DemandBelief belief, AdaptivePlan plan)
    {
        if (plan.Prior is { } prior)
        {
            return HasPaidItsWay(in belief, plan) || IsRevivalWorthALook(in belief, prior, plan.OrderRule);
        }

        var lostSales = plan.OrderRule.PriceOfLooking(belief.Levels.Forecast(seasonalFactor: 1));
        return belief.EmptyPeriodsInARow > Math.Min(WaitPerLostSale * lostSales, LongestWait - 1);
    }

    // Doubt about the level makes orders cautious. But leaving the shelf empty is as hard to undo as filling it, so an
    // item that pays at its present level, and has done over its whole history, is given the benefit of the doubt.
    private static bool HasPaidItsWay(in DemandBelief belief, AdaptivePlan plan)
    {
        var level = Math.Min(belief.Levels.Level, belief.Levels.LongAverage);
        return plan.OrderRule.PriceOfLooking(new Forecast(level, belief.Levels.Dispersion)) == 0;
    }

    // Worth and price are both in lost sales.
    private static bool IsRevivalWorthALook(in DemandBelief belief, DemandPrior prior, OrderRule costs)
    {
        var revival = belief.Levels.LongAverage > 0 ? prior.Revival : prior.Launch;

        // Unseen, an item comes to life at the log's rate and dies again after a while: a chain of two states.
        var rateOfChange = revival.Rate + (1 / revival.Life);
        var chanceAlive = -double.ExpM1(-rateOfChange * belief.EmptyPeriodsInARow) * revival.Rate / rateOfChange;

        // Stock cannot be sent back. If the item is still dead, the probe waits on the shelf for its next revival.
        var worth =
            revival.Life * costs.GainFromStocking(new Forecast(revival.Level, prior.DispersionAt(revival.Level)));
        var priceOfWaiting = costs.PriceOfLooking(new Forecast(revival.Rate, dispersion: 1));
        return worth > (1 - chanceAlive) * priceOfWaiting;
    }
}
