using QcdMdp.Inventory;

namespace QcdMdp.Backtesting;

/// <summary>A shelf under the backtest's rules, with the score of the periods that it has traded.</summary>
internal sealed class ScoredShelf(DemandSeries series, InventorySettings settings, int warmUp)
{
    private readonly RecordedShelf _recorded = new(series, settings, ReportedDemand.SalesOnly, warmUp);

    private readonly ReviewSchedule _reviews = new(settings);
    private Observation _last;

    public BacktestScore Score { get; private set; }

    /// <summary>False if the last period was part of the warm-up.</summary>
    public bool IsTrading => _recorded.IsTrading;

    /// <inheritdoc cref="RecordedShelf.IsAboutToTrade"/>
    public bool IsAboutToTrade => _recorded.IsAboutToTrade;

    /// <summary>Stock plus orders.</summary>
    public long Position => (long)_recorded.Shelf.Stock + _recorded.Shelf.OnOrder;

    /// <summary>The demand of the last period.</summary>
    public int Demand => _recorded.Shelf.Demand;

    /// <summary>The part of that which was not served at once.</summary>
    public int Lost => _recorded.Shelf.Lost;

    public Observation Request() => _recorded.Request();

    /// <summary>Whether an order may be placed now. Reviews count from the end of the warm-up.</summary>
    public bool IsReview()
    {
        if (IsAboutToTrade)
        {
            _reviews.StartAt(_last.Step);
        }

        return _reviews.IsReview(_last.Step, _last.Time is { } time ? DateOnly.FromDateTime(time.DateTime) : null);
    }

    /// <inheritdoc cref="RecordedShelf.Trade"/>
    public Observation? Trade(int order)
    {
        var period = _recorded.Trade(order);
        _last = period.GetValueOrDefault();
        if (period is not null && IsTrading)
        {
            var shelf = _recorded.Shelf;
            Score = Score.Plus(
                new BacktestScore(_recorded.Cost, Periods: 1, shelf.Demand, shelf.Lost, Held: Math.Max(0, shelf.Stock))
                {
                    Wasted = shelf.Wasted,
                }
            );
        }

        return period;
    }
}
