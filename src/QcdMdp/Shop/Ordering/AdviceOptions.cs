namespace QcdMdp.Ordering;

/// <summary>How one item's advice is to be given.</summary>
public sealed record AdviceOptions
{
    /// <summary>The measure that its reasons speak in. Its figures stay in the log's units.</summary>
    public ShopUnit Unit { get; init; } = new();

    /// <summary>
    /// An order that has been settled otherwise, such as under a budget. The risks are then that order's.
    /// </summary>
    public int? Order { get; init; }
}
