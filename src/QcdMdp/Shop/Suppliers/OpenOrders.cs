using QcdMdp.Inventory;

namespace QcdMdp.Suppliers;

/// <summary>The open orders that a decision goes by: those of the book, or else the plant's own dates.</summary>
internal static class OpenOrders
{
    /// <summary>Units that are due after this many periods are of no use to any order, and are listed as one.</summary>
    public const int MostDated = InventorySettings.MaxLeadTime + InventorySettings.MaxReviewPeriod + 1;

    public static bool AnyLate(IReadOnlyList<BookEntry> listed, SupplierPlan plan) =>
        listed.Any(entry => entry.Age > plan.Longest || entry.IsRest);

    /// <param name="supplier">The key's.</param>
    /// <param name="outlook">What it expects.</param>
    /// <param name="due">What the plant says will arrive in each coming period, if it does.</param>
    /// <param name="room">For <see cref="Supplier.MostOpen"/>, and with dates for <see cref="MostDated"/> more.</param>
    public static Span<BookEntry> Of(
        Supplier supplier,
        scoped in SupplierOutlook outlook,
        IReadOnlyList<int>? due,
        Span<BookEntry> room
    )
    {
        var booked = supplier.Pipeline(room, in outlook);
        if (due is null)
        {
            return booked;
        }

        // A plant lists what is past its date as due next. The book knows how far past, so those units are taken from
        // it.
        var count = 0;
        var listedAsNext = (due.Count > 0 ? due[0] : 0) - supplier.WrittenOff;
        foreach (var entry in booked)
        {
            if ((entry.IsRest || entry.Age > supplier.Plan.Usual) && entry.Weight > 0 && entry.Units <= listedAsNext)
            {
                room[count++] = entry;
                listedAsNext -= entry.Units;
            }
        }

        var firstDated = count;
        for (var period = 0; period < due.Count; period++)
        {
            var units = period == 0 ? (int)Math.Max(0, listedAsNext) : due[period];
            if (units > 0 && count - firstDated < MostDated)
            {
                room[count++] = new BookEntry
                {
                    Units = units,
                    Age = (short)(supplier.Plan.Usual - Math.Min(period, MostDated)),
                };
            }
            else if (units > 0)
            {
                room[count - 1].Units += units;
            }
        }

        return room[..count];
    }
}
