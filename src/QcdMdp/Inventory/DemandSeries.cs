namespace QcdMdp.Inventory;

/// <summary>One item's recorded demand, period by period.</summary>
/// <param name="Key">The item.</param>
/// <param name="Demand">
/// The units demanded in each period from the item's first, which is step 1. Null where it is not known.
/// </param>
public sealed record DemandSeries(string Key, IReadOnlyList<int?> Demand)
{
    /// <summary>When each period began, where the record has dates.</summary>
    public IReadOnlyList<DateTimeOffset>? Times { get; init; }

    /// <summary>How many periods of the whole record come before the item's first.</summary>
    public int Offset { get; init; }

    /// <summary>
    /// The periods that ended with an empty shelf. In those, true demand may have been higher than recorded.
    /// </summary>
    public int StockOuts { get; init; }
}
