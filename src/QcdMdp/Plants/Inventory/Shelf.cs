namespace QcdMdp.Inventory;

/// <summary>
/// A simulated shelf, from empty: orders arrive after the lead time, demand is served from stock and the rest is lost
/// or waits. Units that have outlived their shelf life are thrown away at the end of the period.
/// </summary>
internal sealed class Shelf(InventorySettings settings, string key = "")
{
    // A ring with one order for each period of the lead time. A new order takes the place of the one that arrives.
    private readonly int[] _inTransit = new int[settings.LeadTimes is null ? settings.LeadTime : 0];
    private readonly Transit? _byChance = settings.LeadTimes is { } chances
        ? new(chances, SeededRandom.Stream(0, Checksum.Of(key, [])))
        : null;
    private readonly StockAges? _ages = StockAges.For(settings);
    private readonly double _holdingCost = settings.PricedHoldingCost;
    private readonly double _shortageCost = settings.PricedShortageCost;
    private int _nextArrival;
    private int _ordered;

    public int Stock { get; set; }

    public int OnOrder { get; private set; }

    /// <summary>The units that arrived in the last period.</summary>
    public int Received { get; private set; }

    /// <summary>The demand of the last period.</summary>
    public int Demand { get; private set; }

    /// <summary>The part of that which was not served at once.</summary>
    public int Lost { get; private set; }

    /// <summary>The units thrown away in the last period.</summary>
    public int Wasted { get; private set; }

    private bool HasLeadTime => _inTransit.Length > 0;

    /// <summary>Runs one period and returns its cost.</summary>
    public double Trade(int order, int demand)
    {
        (Received, Demand, _ordered) = (order, demand, order);
        if (_byChance is not null)
        {
            (Received, var givenUp) = _byChance.Pass(order);
            OnOrder += order - Received - givenUp;
        }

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
        Lost = Math.Max(0, demand - Math.Max(0, available));
        Stock = Math.Max(settings.Backorders ? -ObservationRules.MaxUnits : 0, available - demand);
        if (_ages is not null)
        {
            _ages.Follow(periods: 1, opening, Received, Stock);
            Wasted = _ages.OutOfDate;
            Stock -= Wasted;
        }

        var unitsShort = settings.Backorders ? Math.Max(0, -Stock) : Lost;
        var cost = settings.CostOfOrder(order) + (_holdingCost * Math.Max(0, Stock)) + (_shortageCost * unitsShort);
        return cost + (settings.WasteCost * Wasted);
    }

    /// <summary>The last period as a shop would report it: what was lost is not in it.</summary>
    public Observation Report(string key, long step, int opening) =>
        new(key, step, opening, Received, Stock)
        {
            OnOrder = HasLeadTime || _byChance is not null ? OnOrder : null,
            Ordered = _byChance is null ? null : _ordered,
            Waste = Wasted > 0 ? Wasted : null,
        };
}
