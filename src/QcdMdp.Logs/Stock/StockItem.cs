namespace QcdMdp.Logs.Stock;

/// <summary>
/// What a stock list says of an item, beside its stock and its settings. What it does not say is null.
/// </summary>
public sealed record StockItem
{
    /// <summary>What people call it, beside its key.</summary>
    public string? Name { get; init; }

    /// <summary>The site in its key.</summary>
    public string? Site { get; init; }

    /// <summary>Who it is ordered from.</summary>
    public string? Supplier { get; init; }

    /// <summary>What one unit of an order costs.</summary>
    public double? UnitCost { get; init; }

    /// <summary>What it is measured in.</summary>
    public string? Unit { get; init; }

    /// <summary>The only day on which it is ordered.</summary>
    public DayOfWeek? ReviewDay { get; init; }

    /// <summary>The key of the item that it succeeds.</summary>
    public string? Replaces { get; init; }

    /// <summary>Each fact from this row, or else from another of the same item.</summary>
    internal StockItem Or(StockItem other) =>
        new()
        {
            Name = Name ?? other.Name,
            Site = Site,
            Supplier = Supplier ?? other.Supplier,
            UnitCost = UnitCost ?? other.UnitCost,
            Unit = Unit ?? other.Unit,
            ReviewDay = ReviewDay ?? other.ReviewDay,
            Replaces = Replaces ?? other.Replaces,
        };
}
