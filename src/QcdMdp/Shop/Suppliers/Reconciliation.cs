namespace QcdMdp.Suppliers;

/// <summary>Makes a book agree with the plant's own total of what is on order.</summary>
internal readonly struct Reconciliation(OrderBook book, DeliveryRecord record)
{
    public void AgreeWith(long reported)
    {
        var excess = book.Total - reported;
        if (excess <= 0)
        {
            book.UndatedAge = -excess > book.Undated ? 0 : book.UndatedAge;
            book.Undated += (int)-excess;
            return;
        }

        // A plant closes orders that have not come. Anything else that it lacks was never ordered, or has come unseen.
        var ofWrittenOff = Math.Min(excess, book.WrittenOff);
        book.WrittenOff -= ofWrittenOff;
        excess -= ofWrittenOff;
        excess = excess <= UnitsInDoubt() ? Cancel(excess, onlyInDoubt: true) : excess;
        if (book.Entries is [.., { Age: 1, IsRest: false }])
        {
            excess -= Reduce(ref book.Entries[^1], excess);
        }

        var ofUndated = (int)Math.Min(excess, book.Undated);
        book.Undated -= ofUndated;
        Cancel(excess - ofUndated, onlyInDoubt: false);
        book.RemoveEmpty();
    }

    private static int Reduce(ref BookEntry entry, long mostUnits)
    {
        var units = (int)Math.Min(mostUnits, entry.Units);
        entry.Units -= units;
        return units;
    }

    private long UnitsInDoubt()
    {
        var units = 0L;
        foreach (ref readonly var entry in book.Entries)
        {
            units += entry.IsRest || entry.IsLate ? entry.Units : 0;
        }

        return units;
    }

    // From the oldest on. Returns what is left to cancel.
    private long Cancel(long units, bool onlyInDoubt)
    {
        foreach (ref var entry in book.Entries)
        {
            var isInDoubt = entry.IsRest || entry.IsLate;
            if (units > 0 && entry.Units > 0 && (isInDoubt || !onlyInDoubt))
            {
                units -= Reduce(ref entry, units);
                if (isInDoubt && entry.Units == 0)
                {
                    record.AddLoss(in entry);
                }
            }
        }

        return units;
    }
}
