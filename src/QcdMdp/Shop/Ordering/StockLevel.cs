namespace QcdMdp.Ordering;

/// <summary>What an item has, and has coming, at the end of its history.</summary>
/// <param name="Key">The item.</param>
/// <param name="OnHand">The closing stock of the history's last period.</param>
public sealed record StockLevel(string Key, int OnHand)
{
    /// <summary>Units that cannot meet new demand, because they are committed to a customer or have expired.</summary>
    public int Unavailable { get; init; }

    /// <summary>The units ordered and not yet received. They are taken to arrive evenly over the lead time.</summary>
    public int? OnOrder { get; init; }

    /// <summary>In place of <see cref="OnOrder"/>: what arrives at the start of each of the coming periods.</summary>
    public IReadOnlyList<int>? Due { get; init; }

    /// <summary>
    /// In place of both: each open order with its age, so that a late one counts only for its chance of coming.
    /// </summary>
    public IReadOnlyList<OpenOrder>? Orders { get; init; }
}
