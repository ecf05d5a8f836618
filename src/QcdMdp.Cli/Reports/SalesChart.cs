using QcdMdp.Hindsight;
using QcdMdp.Inventory;
using QcdMdp.Ordering;

namespace QcdMdp.Cli.Reports;

/// <summary>One item's story in columns, as <c>salesChart</c> in sales.js takes it.</summary>
internal sealed record SalesChart
{
    public required IEnumerable<long> Steps { get; init; }

    /// <inheritdoc cref="ReportPage.Days"/>
    public required IEnumerable<long>? Days { get; init; }

    public required IEnumerable<int?> Sales { get; init; }

    /// <summary>The mean demand that had been forecast for each period.</summary>
    public required IEnumerable<double?> Forecasts { get; init; }

    /// <summary>The steps that ran out of stock.</summary>
    public required IEnumerable<long> StockOuts { get; init; }

    public required IEnumerable<ChartedChange> Changes { get; init; }

    /// <summary>The steps that a driver, a holiday or the calendar moved.</summary>
    public required IEnumerable<long> Planned { get; init; }

    /// <summary>The periods after the last step. Only an order has them.</summary>
    public IEnumerable<ChartedForecast> Ahead { get; init; } = [];

    /// <summary>The chart of a series's last periods.</summary>
    /// <param name="series">The item.</param>
    /// <param name="mostPeriods">How many periods to show.</param>
    /// <param name="forecastOf">By a period's index.</param>
    /// <param name="ranOut">By a period's index.</param>
    /// <param name="hindsight">Its log.</param>
    public static SalesChart Of(
        DemandSeries series,
        int mostPeriods,
        Func<int, double?> forecastOf,
        Func<int, bool> ranOut,
        LogInHindsight hindsight
    )
    {
        var count = Math.Min(mostPeriods, series.Demand.Count);
        var indexes = Enumerable.Range(series.Demand.Count - count, count);
        return new SalesChart
        {
            Steps = indexes.Select(index => index + 1L),
            Days = ReportPage.Days(indexes.Select(index => series.Times?[index])),
            Sales = indexes.Select(index => series.Demand[index]),
            Forecasts = indexes.Select(index => Shortened(forecastOf(index))),
            StockOuts = indexes.Where(ranOut).Select(index => index + 1L),
            Changes = hindsight.ChangesOf(series.Key),
            Planned = hindsight.StepsMoved(series.Key, firstStep: series.Demand.Count - count + 1),
        };
    }

    /// <summary>A chart needs only a few digits, and a report holds up to a million and a half of these.</summary>
    public static double? Shortened(double? forecast) =>
        forecast is { } mean ? Math.Round(mean, digits: mean < 10 ? 2 : 0) : null;
}

/// <summary>A coming period. Its day is as in <see cref="ReportPage.Days"/>.</summary>
internal sealed record ChartedForecast(long? Day, double? Mean, bool IsPlanned)
{
    public static ChartedForecast Of(PeriodForecast period) =>
        new(
            period.Date?.DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber,
            SalesChart.Shortened(period.Mean),
            LogInHindsight.IsNotable(period.Effect)
        );
}

/// <summary>A change that looking back found.</summary>
internal sealed record ChartedChange(
    long Step,
    double Before,
    double After,
    string Verdict,
    double Cost,
    string[] Cells
)
{
    public static ChartedChange Of(DemandChange change) =>
        new(
            change.Step,
            change.LevelBefore,
            change.LevelAfter,
            ChangesView.VerdictOf(change),
            change.Cost,
            ChangesView.Cells(change)
        );
}
