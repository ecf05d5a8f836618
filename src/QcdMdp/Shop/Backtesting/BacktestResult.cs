using QcdMdp.Inventory;

namespace QcdMdp.Backtesting;

/// <summary>What each policy would have cost on recorded demand.</summary>
public sealed record BacktestResult
{
    /// <summary>
    /// The totals by name: <c>adaptive</c>, <c>static</c>, <c>smoothing</c>, <c>seasonal-smoothing</c>,
    /// <c>best-smoothing</c>, <c>informed-smoothing</c> and the challenger's controller type. With drivers, a calendar
    /// or holidays, <c>without-drivers</c> is <c>adaptive</c> with none of them.
    /// </summary>
    public required IReadOnlyDictionary<string, BacktestScore> Policies { get; init; }

    /// <summary>Each item that outlasts the warm-up, in the order given.</summary>
    public required IReadOnlyList<BacktestItem> Items { get; init; }

    /// <summary>The warm-up that was used.</summary>
    public int WarmUp { get; init; }

    /// <summary>
    /// The constant of <c>best-smoothing</c>: the one that, in hindsight, costs least over all items.
    /// </summary>
    public double BestSmoothingConstant { get; init; }

    /// <summary>
    /// The cycle that the adaptive controller started from: the scenario's, or one found in the warm-up of all items.
    /// </summary>
    public Seasonality? Seasonality { get; init; }

    /// <summary>The same for <c>informed-smoothing</c>, which is told each period's whole demand.</summary>
    public double InformedSmoothingConstant { get; init; }

    /// <summary>What was left out, and what makes the comparison uncertain.</summary>
    public required IReadOnlyList<string> Notes { get; init; }
}
