namespace QcdMdp.Control;

/// <summary>The orders that a controller has advised and that have not yet arrived.</summary>
internal sealed class OutstandingOrders(int leadTime)
{
    // Oldest first. The last entry is the order advised at the latest step, which a repeated request replaces.
    private readonly int[] _orders = new int[leadTime + 1];

    /// <summary>Null with no lead time, since nothing is ever outstanding then.</summary>
    public static OutstandingOrders? For(int leadTime) => leadTime > 0 ? new OutstandingOrders(leadTime) : null;

    public static void Save(OutstandingOrders? outstanding, BinaryWriter writer)
    {
        var orders = outstanding?._orders ?? [];
        writer.Write((byte)orders.Length);
        foreach (var order in orders)
        {
            writer.Write(order);
        }
    }

    /// <summary>Reads orders saved under any lead time. Those due beyond the present one fall due at its end.</summary>
    public static void Load(OutstandingOrders? outstanding, BinaryReader reader)
    {
        int count = reader.ReadByte();
        for (var period = 0; period < count; period++)
        {
            var order = reader.ReadInt32();
            if (outstanding?._orders is { } orders)
            {
                orders[Math.Min(period, orders.Length - 1)] += order;
            }
        }
    }

    /// <summary>Moves on by some steps, and returns the units then on order.</summary>
    /// <param name="steps">The periods that have passed.</param>
    /// <param name="reported">The plant's own figure, which overrides what was advised.</param>
    public long Advance(long steps, int? reported)
    {
        var arrived = (int)Math.Clamp(steps, 0, _orders.Length);
        _orders.AsSpan(arrived).CopyTo(_orders);
        _orders.AsSpan(_orders.Length - arrived).Clear();

        var total = 0L;
        foreach (var order in _orders.AsSpan(0, leadTime))
        {
            total += order;
        }

        if (reported is not { } actual)
        {
            return total;
        }

        Correct(surplus: actual - total);
        return actual;
    }

    public void Place(int order) => _orders[leadTime] = order;

    public void Clear() => Array.Clear(_orders);

    // The plant gives no dates. A surplus is spread evenly, and a shortfall is taken from the oldest orders.
    private void Correct(long surplus)
    {
        for (var period = 0; period < leadTime; period++)
        {
            var periodsLeft = leadTime - period;
            var change = surplus > 0 ? surplus / periodsLeft : Math.Max(surplus, -_orders[period]);
            _orders[period] += (int)change;
            surplus -= change;
        }
    }
}
