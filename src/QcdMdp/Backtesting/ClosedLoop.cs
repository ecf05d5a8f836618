using QcdMdp.Inventory;

namespace QcdMdp.Backtesting;

/// <summary>Runs a controller against recorded demand: it orders, the shelf serves what it can, and it is told what was sold.</summary>
internal static class ClosedLoop
{
    /// <param name="series">The demand.</param>
    /// <param name="warmUp">How many known periods come before trading starts.</param>
    /// <param name="settings">The shelf.</param>
    /// <param name="controller">A controller at its starting belief.</param>
    /// <param name="traded">Told, before the controller is, each period traded: its index, the order and the closing stock.</param>
    public static BacktestScore Run(
        DemandSeries series,
        int warmUp,
        InventorySettings settings,
        Controller controller,
        Action<int, int, int>? traded = null
    )
    {
        var shelf = new Shelf(settings);
        var score = default(BacktestScore);
        var order = controller.Observe(Observation.Request(series.Key, 0, 0)).Action;
        for (var index = 0; index < series.Demand.Count; index++)
        {
            if (series.Demand[index] is not { } demand)
            {
                continue;
            }
            var opening = shelf.Stock;
            var trading = warmUp-- <= 0;
            if (trading)
            {
                score = Trade(shelf, order, demand, score);
                traded?.Invoke(index, order, shelf.Stock);
            }

            order = controller
                .Observe(
                    shelf.Report(series.Key, index + 1, opening) with
                    {
                        Time = series.Times?[index],
                        Demand = trading ? null : demand,
                    }
                )
                .Action;
        }

        return score;
    }

    public static BacktestScore Trade(Shelf shelf, int order, int demand, BacktestScore score) =>
        score.Plus(new BacktestScore(shelf.Trade(order, demand), 1, demand, shelf.Lost, shelf.Stock));
}
