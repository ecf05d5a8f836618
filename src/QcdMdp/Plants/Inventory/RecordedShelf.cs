namespace QcdMdp.Inventory;

/// <summary>
/// A shelf that starts empty, takes orders and serves one item's recorded demand, period by period. The backtest,
/// <c>replay</c> and the simulated feed all close their loop through it.
/// </summary>
/// <example><code>
/// var order = controller.Observe(shelf.Request()).Action;
/// while (shelf.Trade(order) is { } period)
/// {
///     order = controller.Observe(period).Action;
/// }
/// </code></example>
/// <param name="series">The demand. A period in which it is not known is skipped, and a closed one is traded.</param>
/// <param name="settings">The costs and the lead time.</param>
/// <param name="reported">What the observations say of demand.</param>
/// <param name="warmUp">How many known periods are only watched, in full, before trading starts.</param>
public sealed class RecordedShelf(
    DemandSeries series,
    InventorySettings settings,
    ReportedDemand reported,
    int warmUp = 0
)
{
    private readonly Shelf _shelf = new(settings, series.Key);
    private int _knownPeriods;

    // The step of the last period, which is also the index of the next.
    private long _step;

    /// <summary>What the last period cost.</summary>
    public double Cost { get; private set; }

    /// <summary>False while the periods so far have only been watched.</summary>
    internal bool IsTrading => _knownPeriods > warmUp;

    /// <summary>True if the next period is the first that is traded.</summary>
    internal bool IsAboutToTrade => _knownPeriods == warmUp;

    internal Shelf Shelf => _shelf;

    /// <summary>The request for the first order.</summary>
    public Observation Request() =>
        series.WithDrivers(Observation.Request(series.Key, _step, _shelf.Stock), settings.PeriodsForeseen);

    /// <summary>Places an order and runs the next period whose demand is known.</summary>
    /// <returns>That period's transition, or null once the record has ended.</returns>
    public Observation? Trade(int order)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(order);
        while (_step < series.Demand.Count)
        {
            var index = (int)_step++;
            if (series.Demand[index] is { } demand)
            {
                return series.WithDrivers(Serve(order, demand), settings.PeriodsForeseen) with
                {
                    Time = series.Times?[index],
                    Closed = series.Closed?[index] ?? false,
                    InStock = series.InStock?[index] ?? true,
                };
            }
        }

        return null;
    }

    /// <summary>Puts the shelf where an earlier run left it.</summary>
    internal void Resume(long step, int stock)
    {
        _step = step;
        _shelf.Stock = stock;
    }

    private Observation Serve(int order, int demand)
    {
        var opening = _shelf.Stock;
        _knownPeriods++;
        if (IsTrading)
        {
            Cost = _shelf.Trade(order, demand);
        }

        var isHidden = IsTrading && reported == ReportedDemand.SalesOnly;
        return _shelf.Report(series.Key, _step, opening) with { Demand = isHidden ? null : demand };
    }
}
