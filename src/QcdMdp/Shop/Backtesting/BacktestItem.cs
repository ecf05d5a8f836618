using QcdMdp.Inventory;

namespace QcdMdp.Backtesting;

/// <summary>One item of a backtest.</summary>
/// <param name="Series">Its recorded demand.</param>
/// <param name="Policies">Its scores, under the names of <see cref="BacktestResult.Policies"/>.</param>
/// <param name="Orders">
/// What the adaptive controller ordered at the start of each period. Null in the warm-up and where demand is not known.
/// </param>
public sealed record BacktestItem(
    DemandSeries Series,
    IReadOnlyDictionary<string, BacktestScore> Policies,
    IReadOnlyList<int?> Orders
)
{
    /// <summary>The mean demand that it forecast for each period. Null where demand is not known.</summary>
    public IReadOnlyList<float?> Forecasts { get; init; } = [];

    /// <summary>For each period, true if its shelf lost a sale.</summary>
    public IReadOnlyList<bool> RanOut { get; init; } = [];
}
