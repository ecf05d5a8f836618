using QcdMdp.Adaptive;
using QcdMdp.Inventory;

namespace QcdMdp.Ordering;

/// <summary>One item at the end of a log.</summary>
/// <param name="Series">Its demand.</param>
/// <param name="State">Its controller, saved and ready for a first live observation.</param>
/// <param name="PeriodsUnseen">The periods at the log's end in which its demand is not known.</param>
/// <param name="LastStock">Its stock, if the log has that for its last period.</param>
internal sealed record ItemHistory(DemandSeries Series, byte[] State, int PeriodsUnseen, StockLevel? LastStock)
{
    public static ItemHistory FromSales(Plan plan, DemandSeries series, LogEnd end)
    {
        var controller = (AdaptiveController)plan.CreateController(series.Key);
        var shelf = plan.For(series.Key).Scenario.Inventory!;
        var watched = new RecordedShelf(series, shelf, ReportedDemand.Whole, warmUp: int.MaxValue);
        while (watched.Trade(order: 0) is { } period)
        {
            controller.Watch(period);
        }

        return Ended(controller, series, end, last: null);
    }

    public static ItemHistory FromTransitions(
        Plan plan,
        DemandSeries series,
        IEnumerable<Observation> periods,
        LogEnd end
    )
    {
        var controller = (AdaptiveController)plan.CreateController(series.Key);
        Observation? last = null;
        foreach (var period in periods.Where(period => controller.Refusal(in period) is null))
        {
            if (period.Reset)
            {
                controller.Restart();
            }

            controller.Watch(period);
            last = period;
        }

        return Ended(controller, series, end, last);
    }

    private static ItemHistory Ended(AdaptiveController controller, DemandSeries series, LogEnd end, Observation? last)
    {
        // An item whose rows stop early still moves on through its seasons to the log's end.
        var blanksAtEnd = series.Demand.Reverse().TakeWhile(units => units is null).Count();
        var unseen = end.Periods - series.Offset - series.Demand.Count + blanksAtEnd;
        var stock = last?.NextState ?? last?.State;
        if (unseen > 0)
        {
            var request = Observation.Request(series.Key, controller.LastStep + unseen, stock ?? 0);
            controller.Watch(request with { Time = end.Time });
        }

        controller.EndHistory();

        // Transitions with no dates do not show that one key ended before another.
        var isCurrent = unseen == 0 || end.Time is null;
        var lastStock =
            stock is { } onHand && isCurrent
                ? new StockLevel(series.Key, onHand) { OnOrder = last?.OnOrder, Due = last?.Due }
                : null;
        return new ItemHistory(series, controller.Save(), unseen, lastStock);
    }
}
