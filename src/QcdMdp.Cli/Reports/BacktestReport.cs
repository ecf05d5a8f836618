using QcdMdp.Backtesting;
using QcdMdp.Cli.Orders;
using QcdMdp.Inventory;

namespace QcdMdp.Cli.Reports;

/// <summary>A backtest as JSON and as a page.</summary>
internal static class BacktestReport
{
    public static object Totals(BacktestResult result) =>
        new
        {
            result.Policies,
            Items = result.Items.Count,
            ItemsWon = result.Items.Count(item => item.Policies["adaptive"].Cost < item.Policies["smoothing"].Cost),
            ItemsLost = result.Items.Count(item => item.Policies["adaptive"].Cost > item.Policies["smoothing"].Cost),
            result.WarmUp,
            result.BestSmoothingConstant,
            result.InformedSmoothingConstant,
            result.Seasonality,
            result.Notes,
        };

    public static void Write(
        Stream stream,
        IEnumerable<string> paths,
        Scenario scenario,
        BacktestResult result,
        ShopWords words
    )
    {
        DemandSeries[] series = [.. result.Items.Select(item => item.Series)];
        var hasSales = series.Any(item => item.Demand.Any(units => units > 0));
        var withSeasons = hasSales ? DemandFit.Learn(series, scenario).Scenario : scenario;
        var hindsight = new LogInHindsight(series, withSeasons);
        var periodsShown = ReportPage.PointsEach(series.Length);
        var data = new
        {
            Source = ReportPage.Names(paths),
            Headline = BacktestView.Headline(scenario, result),
            Terms = ReportPage.Terms(scenario, words.Period),
            words.Period,
            words.Unit,
            Totals = Totals(result),
            Items = result.Items.Select(item => new
            {
                item.Series.Key,
                item.Series.StockOuts,
                FirstTraded = item.Orders.TakeWhile(order => order is null).Count() + 1,
                Scores = item.Policies.Values.Select(Rounded),
                Chart = SalesChart.Of(
                    item.Series,
                    periodsShown,
                    index => item.Forecasts[index],
                    index => item.RanOut[index],
                    hindsight
                ),
            }),
        };
        ReportPage.Write(stream, "What it would have saved", data, "items.js", "sales.js", "backtest.js");
    }

    // No more digits than the page shows, which keeps the file small.
    private static double[] Rounded(BacktestScore score) =>
        [Math.Round(score.Cost, 2), Math.Round(score.FillRate, 4), Math.Round(score.MeanStock, 2)];
}
