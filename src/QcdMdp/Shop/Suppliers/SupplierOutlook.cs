namespace QcdMdp.Suppliers;

/// <summary>
/// How a supplier's orders are expected to come. With neither table, each comes whole after its lead time.
/// </summary>
internal readonly ref struct SupplierOutlook
{
    /// <summary>The lead time, or else its mean in whole periods.</summary>
    public required int LeadTime { get; init; }

    /// <summary>False if the lead time is certain, and the rest of this is not set.</summary>
    public bool IsInDoubt { get; init; }

    /// <summary>For an order's first delivery.</summary>
    public ArrivalTable Orders { get; init; }

    /// <summary>For what a short delivery leaves, counted from that delivery.</summary>
    public ArrivalTable Rests { get; init; }

    /// <summary>The chance that a first delivery is short.</summary>
    public double ChanceOfShort { get; init; }

    /// <summary>The mean share of its order that it then brings.</summary>
    public double ShareIfShort { get; init; }

    public ArrivalTable TableOf(in BookEntry entry) => entry.IsRest ? Rests : Orders;

    /// <summary>
    /// The units of an open order that are no longer counted on, because it is late or has come short.
    /// </summary>
    public double Overdue(in BookEntry entry)
    {
        if (!IsInDoubt || (entry.Age <= LeadTime && !entry.IsRest))
        {
            return entry.Age > LeadTime ? entry.Units : 0;
        }

        var usualChance = entry.IsRest ? 1 : Orders.ChanceOfComing(age: 0);
        return entry.Units * Math.Max(0, 1 - (TableOf(in entry).ChanceOfComing(entry.Age) / usualChance));
    }
}
