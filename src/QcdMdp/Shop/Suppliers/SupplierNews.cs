namespace QcdMdp.Suppliers;

/// <summary>What one period showed of a key's orders.</summary>
/// <param name="Done">The units ordered, or where that is not known the units that came.</param>
/// <param name="Advised">What that would have been, had the advice been followed.</param>
internal readonly record struct SupplierNews(int Done, int Advised)
{
    /// <summary>Units that came, and belong to no order.</summary>
    public int StrayUnits { get; init; }

    public Slowdown? Slowdown { get; init; }
}
