namespace QcdMdp.Inventory;

/// <summary>A simulated shelf, from empty: orders arrive after the lead time, demand is served from stock and the rest is lost.</summary>
internal sealed class Shelf(InventorySettings settings)
{
    private readonly int[] _due = new int[settings.LeadTime];
    private int _slot;

    public int Stock { get; set; }

    public int OnOrder { get; private set; }

    /// <summary>The units that arrived in the last period.</summary>
    public int Received { get; private set; }

    /// <summary>The demand lost in the last period.</summary>
    public int Lost { get; private set; }

    /// <summary>Runs one period and returns its cost.</summary>
    public double Trade(int order, int demand)
    {
        Received = order;
        if (_due.Length > 0)
        {
            Received = _due[_slot];
            _due[_slot] = order;
            _slot = _slot + 1 == _due.Length ? 0 : _slot + 1;
            OnOrder += order - Received;
        }

        var available = Stock + Received;
        Lost = Math.Max(0, demand - available);
        Stock = Math.Max(0, available - demand);
        return settings.CostOfOrder(order) + (settings.HoldingCost * Stock) + (settings.ShortageCost * Lost);
    }

    /// <summary>The last period as a shop would report it: what was lost is not in it.</summary>
    public Observation Report(string key, long step, int opening) =>
        new(key, step, opening, Received, Stock) { OnOrder = _due.Length > 0 ? OnOrder : null };
}
