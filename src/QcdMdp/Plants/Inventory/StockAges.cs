namespace QcdMdp.Inventory;

/// <summary>The stock of a perishable item, by how long it can still be sold. The oldest units leave first.</summary>
internal sealed class StockAges(int shelfLife)
{
    // By the periods for which they can still be sold. Those at 0 are out of date and not yet thrown away.
    private readonly int[] _units = new int[shelfLife + 1];

    /// <summary>The units that go out of date at the end of each of the coming periods.</summary>
    public ReadOnlySpan<int> Expiring => _units.AsSpan(1);

    public int OutOfDate => _units[0];

    /// <summary>Null for an item that keeps.</summary>
    public static StockAges? For(InventorySettings settings) => settings.ShelfLife is { } life ? new(life) : null;

    public static void Save(StockAges? ages, BinaryWriter writer)
    {
        var units = ages?._units ?? [];
        writer.Write((ushort)units.Length);
        foreach (var count in units)
        {
            writer.Write(count);
        }
    }

    /// <summary>Reads ages saved under any shelf life. Each unit stays as old as it was.</summary>
    public static void Load(StockAges? ages, BinaryReader reader)
    {
        int length = reader.ReadUInt16();
        for (var periodsLeft = 0; periodsLeft < length; periodsLeft++)
        {
            var count = reader.ReadInt32();
            if (ages?._units is { } units)
            {
                units[Math.Max(0, periodsLeft + units.Length - length)] += count;
            }
        }
    }

    /// <summary>Moves to the end of a period, from the stock at its start to that at its end.</summary>
    /// <param name="periods">The periods since the last call.</param>
    /// <param name="opening">The stock before the delivery.</param>
    /// <param name="received">The units delivered, which were fresh at the period's start.</param>
    /// <param name="closing">What is left.</param>
    public void Follow(long periods, int opening, int received, int closing)
    {
        Match(opening);
        for (var period = 0; period < Math.Min(periods, shelfLife); period++)
        {
            GrowOlder();
        }

        _units[shelfLife - 1] += received;
        Match(closing);
    }

    public void Clear() => Array.Clear(_units);

    private void GrowOlder()
    {
        _units[1] += _units[0];
        _units.AsSpan(1).CopyTo(_units);
        _units[shelfLife] = 0;
    }

    // Units that have gone were the oldest. Units of unknown age are taken to have come with the last delivery.
    private void Match(int stock)
    {
        var unaccounted = Math.Max(0, stock);
        for (var periodsLeft = shelfLife; periodsLeft >= 0; periodsLeft--)
        {
            _units[periodsLeft] = Math.Min(_units[periodsLeft], unaccounted);
            unaccounted -= _units[periodsLeft];
        }

        _units[shelfLife - 1] += unaccounted;
    }
}
