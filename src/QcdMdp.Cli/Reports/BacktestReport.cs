using QcdMdp.Backtesting;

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

    public static void Write(Stream stream, IEnumerable<string> paths, Scenario scenario, BacktestResult result)
    {
        var shelf = scenario.Inventory!;
        var data = new
        {
            Source = ReportPage.Names(paths),
            Terms = Invariant(
                $"Holding cost {shelf.HoldingCost}, shortage cost {shelf.ShortageCost}, "
                    + $"lead time {shelf.LeadTime}, warm-up {result.WarmUp}."
            ),
            Totals = Totals(result),
            Items = result.Items.Select(item => new
            {
                item.Series.Key,
                item.Series.StockOuts,
                item.Series.Demand,
                item.Orders,
                Days = ReportPage.Days(item.Series.Times?.Select(time => (DateTimeOffset?)time)),
                Scores = item.Policies.Values.Select(Rounded),
            }),
        };
        ReportPage.Write(stream, "Backtest", data, "items.js", "backtest.js");
    }

    // No more digits than the page shows, which keeps the file small.
    private static double[] Rounded(BacktestScore score) =>
        [Math.Round(score.Cost, 2), Math.Round(score.FillRate, 4), Math.Round(score.MeanStock, 2)];
}
