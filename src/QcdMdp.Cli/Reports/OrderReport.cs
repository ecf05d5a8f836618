using QcdMdp.Backtesting;
using QcdMdp.Cli.Orders;
using QcdMdp.Inventory;

namespace QcdMdp.Cli.Reports;

/// <summary>
/// The page of an order: what to order, what changed, what such advice has been worth, and each item.
/// </summary>
internal static class OrderReport
{
    /// <summary>A year of days is as much as bears on an order.</summary>
    private const int MostPeriodsShown = 366;

    /// <summary>The backtest of a longer log would take more time than the order itself.</summary>
    private const int MostPeriodsBacktested = 1_000_000;

    public static void Write(Stream stream, IEnumerable<string> paths, PurchaseOrder order)
    {
        var scenario = order.Plan.Scenario;
        var hindsight = new LogInHindsight(order.Series, scenario);
        var seriesByKey = order.Series.ToDictionary(series => series.Key);
        var periodsShown = Math.Min(MostPeriodsShown, ReportPage.PointsEach(order.Lines.Count));
        SalesChart? ChartOf(OrderLine line) =>
            line.Stock is not null && seriesByKey.TryGetValue(line.Advice.Key, out var series)
                ? Chart(series, order.Plan, periodsShown, hindsight) with
                {
                    Ahead = order.History.Foresee(line.Stock).Select(ChartedForecast.Of),
                }
                : null;

        var data = new
        {
            Source = ReportPage.Names(paths),
            order.Headline,
            Terms = ReportPage.Terms(scenario, order.Period),
            order.Period,
            order.HasSuppliers,
            order.HasCosts,
            Minimums = order.Terms?.Suppliers.Select(terms => new { terms.Name, terms.MinimumValue }) ?? [],
            Saving = Saving(order),
            order.Warnings,
            Notes = LogView.Sentences(order.Log).Concat(order.Notes),
            Items = order.OrdersFirst.Select(line => new
            {
                line.Advice.Key,
                line.Item.Name,
                line.Item.Supplier,
                line.Item.UnitCost,
                line.Unit,
                line.Day?.Date,
                line.Delivery,
                line.Risk,
                HasAdvice = line.Stock is not null,
                order.History.Plan.For(line.Advice.Key).Scenario.Inventory!.PackSize,
                order.History.Plan.For(line.Advice.Key).Scenario.Inventory!.MinimumOrder,
                line.Advice,
                Chart = ChartOf(line),
            }),
        };
        ReportPage.Write(stream, "What to order", data, "items.js", "sales.js", "sending.js", "order.js");
    }

    // The backtest fits for itself, from the past alone.
    private static string? Saving(PurchaseOrder order)
    {
        if (order.Series.Sum(series => (long)series.Demand.Count) > MostPeriodsBacktested)
        {
            return null;
        }

        try
        {
            var scenario = order.Plan.Scenario with { Learned = null };
            return BacktestView.Headline(scenario, Backtest.Run(order.Series, scenario));
        }
        catch (ScenarioException)
        {
            // The log is too short to try anything on.
            return null;
        }
    }

    private static SalesChart Chart(DemandSeries series, Plan plan, int periods, LogInHindsight hindsight)
    {
        var forecasts = new double?[series.Demand.Count];
        var controller = plan.CreateController(series.Key);
        var shelf = plan.For(series.Key).Scenario.Inventory!;
        var watched = new RecordedShelf(series, shelf, ReportedDemand.Whole, warmUp: int.MaxValue);
        double? forecast = null;
        while (watched.Trade(order: 0) is { } period)
        {
            forecasts[period.Step - 1] = forecast;
            forecast = controller.Observe(period).Forecast;
        }

        return SalesChart.Of(
            series,
            periods,
            index => forecasts[index],
            index => series.InStock?[index] == false,
            hindsight
        );
    }
}
