namespace QcdMdp.Logs.Stock;

/// <summary>How one supplier takes orders.</summary>
/// <param name="Name">What the stock list calls it.</param>
public sealed record SupplierTerms(string Name)
{
    /// <summary>
    /// The periods from an order to its delivery, for those of its items that have none of their own.
    /// </summary>
    public int? LeadTime { get; init; }

    /// <summary>The days on which it takes orders. Empty if it does on any.</summary>
    public IReadOnlyList<DayOfWeek> OrderDays { get; init; } = [];

    /// <summary>The least that an order may be worth.</summary>
    public double MinimumValue { get; init; }
}
