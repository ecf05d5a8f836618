namespace QcdMdp.Streaming.Events;

/// <summary>What one key's events so far say of one period. Their order makes no difference.</summary>
/// <param name="Number">The period's number.</param>
internal record struct OpenPeriod(long Number)
{
    /// <summary>Sales less returns.</summary>
    public long Sold { get; private set; }

    public long Received { get; private set; }

    public long Waste { get; private set; }

    public long Ordered { get; private set; }

    /// <summary>The time of its latest count, or 0 if it has none.</summary>
    public long CountedAt { get; private set; }

    // True if that count found the shelf empty.
    private bool WasCountedEmpty { get; set; }

    // That count, with every move from then on.
    private long StockByCount { get; set; }

    public static OpenPeriod Load(BinaryReader reader, int version) =>
        new(reader.ReadInt64())
        {
            Sold = reader.ReadInt64(),
            Received = reader.ReadInt64(),
            Waste = reader.ReadInt64(),
            CountedAt = reader.ReadInt64(),
            StockByCount = reader.ReadInt64(),
            Ordered = version >= PeriodBytes.VersionWithWitnesses ? reader.ReadInt64() : 0,
            WasCountedEmpty = version >= PeriodBytes.VersionWithWitnesses && reader.ReadBoolean(),
        };

    /// <summary>It is below 0 if more was sold than the books had.</summary>
    public readonly long ClosingStock(long opening) => CountedAt > 0 ? StockByCount : opening + Received - Sold - Waste;

    /// <summary>The same where customers wait. An empty shelf does not show how much they are owed.</summary>
    public readonly long ClosingBalance(long opening) =>
        WasCountedEmpty ? Math.Min(StockByCount, opening + Received - Sold - Waste) : ClosingStock(opening);

    public void AddMove(in StockEvent move)
    {
        Sold -= move.Kind is EventKind.Sale or EventKind.Return ? move.Move : 0;
        Received += move.Kind == EventKind.Receipt ? move.Quantity : 0;
        Waste += move.Kind == EventKind.Waste ? move.Quantity : 0;
        Ordered += move.Kind == EventKind.Order ? move.Quantity : 0;
        StockByCount += move.Time.UtcTicks >= CountedAt ? move.Move : 0;
    }

    /// <param name="time">When the shelf was counted.</param>
    /// <param name="stock">The count, with the period's moves from then on that have already come.</param>
    /// <param name="isEmpty">True if the count itself was 0.</param>
    public void AddCount(long time, long stock, bool isEmpty)
    {
        // Of two counts of one instant the lower is kept, whichever came first.
        if (time > CountedAt || (time == CountedAt && stock < StockByCount))
        {
            CountedAt = time;
            StockByCount = stock;
            WasCountedEmpty = isEmpty;
        }
    }

    /// <summary>Takes over the events of a later period, as if they had all happened at one time in this one.</summary>
    public void Absorb(OpenPeriod later, long time)
    {
        Sold += later.Sold;
        Received += later.Received;
        Waste += later.Waste;
        Ordered += later.Ordered;
        WasCountedEmpty = later.CountedAt > 0 ? later.WasCountedEmpty : WasCountedEmpty;
        StockByCount = later.ClosingStock(opening: StockByCount);
        CountedAt = later.CountedAt > 0 ? time : Math.Min(CountedAt, time);
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(Number);
        writer.Write(Sold);
        writer.Write(Received);
        writer.Write(Waste);
        writer.Write(CountedAt);
        writer.Write(StockByCount);
        writer.Write(Ordered);
        writer.Write(WasCountedEmpty);
    }
}
