namespace QcdMdp.Inventory;

/// <summary>The orders a controller has advised that have not yet arrived.</summary>
internal sealed class OutstandingOrders(int leadTime)
{
    // Oldest first. The last entry is the order advised at the latest step, which a repeated request replaces.
    private readonly int[] _orders = new int[leadTime + 1];

    /// <summary>What arrives in each of the coming periods, before any order placed now.</summary>
    public ReadOnlySpan<int> Due => _orders.AsSpan(0, leadTime);

    /// <summary>Moves on by some steps, takes the plant's own figure where there is one, and returns the units on order.</summary>
    public long Advance(long steps, int? reported)
    {
        var shift = (int)Math.Clamp(steps, 0, _orders.Length);
        _orders.AsSpan(shift).CopyTo(_orders);
        _orders.AsSpan(_orders.Length - shift).Clear();
        var total = 0L;
        foreach (var order in Due)
        {
            total += order;
        }
        if (reported is not { } actual)
        {
            return total;
        }

        // The plant gives no dates. A surplus is spread evenly, and a shortfall is taken from the oldest orders.
        var surplus = actual - total;
        for (var i = 0; i < leadTime; i++)
        {
            var change = surplus > 0 ? surplus / (leadTime - i) : Math.Max(surplus, -_orders[i]);
            _orders[i] += (int)change;
            surplus -= change;
        }

        return actual;
    }

    public void Place(int order) => _orders[leadTime] = order;

    public void Clear() => Array.Clear(_orders);

    public static void Save(OutstandingOrders? book, BinaryWriter writer)
    {
        writer.Write((byte)(book?._orders.Length ?? 0));
        foreach (var order in book?._orders ?? [])
        {
            writer.Write(order);
        }
    }

    /// <summary>Reads a book saved under any lead time: orders due beyond the present one fall due on its last period.</summary>
    public static void Load(OutstandingOrders? book, BinaryReader reader)
    {
        int count = reader.ReadByte();
        for (var i = 0; i < count; i++)
        {
            var order = reader.ReadInt32();
            book?._orders[Math.Min(i, book._orders.Length - 1)] += order;
        }
    }
}
