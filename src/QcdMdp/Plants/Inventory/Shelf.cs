namespace QcdMdp.Inventory;

/// <summary>
/// A simulated shelf, from empty: orders arrive after the lead time, demand is served from stock and the rest is lost.
/// Units that have outlived their shelf life are thrown away at the end of the period.
/// </summary>
internal sealed class Shelf(InventorySettings settings)
{
    // A ring with one order for each period of the lead time. A new order takes the place of the one that arrives.
    private readonly int[] _inTransit = new int[settings.LeadTime];
    private readonly StockAges? _ages = StockAges.For(settings);
    private readonly double _holdingCost = settings.PricedHoldingCost;
    private readonly double _shortageCost = settings.PricedShortageCost;
    private int _nextArrival;

    public int Stock { get; set; }

    public int OnOrder { get; private set; }

    /// <summary>The units that arrived in the last period.</summary>
    public int Received { get; private set; }

    /// <summary>The demand lost in the last period.</summary>
    public int Lost { get; private set; }

    /// <summary>The units thrown away in the last period.</summary>
    public int Wasted { get; private set; }

    private bool HasLeadTime => _inTransit.Length > 0;

    /// <summary>Runs one period and returns its cost.</summary>
    public double Trade(int order, int demand)
    {
        Received = order;
        if (HasLeadTime)
        {
            Received = _inTransit[_nextArrival];
            _inTransit[_nextArrival] = order;
            OnOrder += order - Received;

            // A comparison, since a remainder would cost a division in the innermost loop of every simulation.
            _nextArrival = _nextArrival + 1 == _inTransit.Length ? 0 : _nextArrival + 1;
        }

        var opening = Stock;
        var available = opening + Received;
        Lost = Math.Max(0, demand - available);
        Stock = Math.Max(0, available - demand);
        if (_ages is not null)
        {
            _ages.Follow(periods: 1, opening, Received, Stock);
            Wasted = _ages.OutOfDate;
            Stock -= Wasted;
        }

        var cost = settings.CostOfOrder(order) + (_holdingCost * Stock) + (_shortageCost * Lost);
        return cost + (settings.WasteCost * Wasted);
    }

    /// <summary>The last period as a shop would report it: what was lost is not in it.</summary>
    public Observation Report(string key, long step, int opening) =>
        new(key, step, opening, Received, Stock)
        {
            OnOrder = HasLeadTime ? OnOrder : null,
            Waste = Wasted > 0 ? Wasted : null,
        };
}
