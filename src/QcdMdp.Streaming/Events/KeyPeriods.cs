using System.Runtime.InteropServices;

namespace QcdMdp.Streaming.Events;

/// <summary>One key's stock, as of its last closed period, and its periods that are still open.</summary>
/// <param name="key">The item.</param>
/// <param name="number">Its place among the keys, in the order in which they were first seen.</param>
internal sealed class KeyPeriods(string key, int number)
{
    private readonly List<OpenPeriod> _open = [];
    private long _stock;

    // What was sold beyond the books since the stock was last above 0. A late receipt first makes up for it.
    private long _shortfall;

    // The time of the latest count in a closed period. What happened before it is already in the stock.
    private long _countedAt;

    public string Key => key;

    public int Number => number;

    /// <summary>The period that is its step 1.</summary>
    public long FirstPeriod { get; private set; } = long.MaxValue;

    public EventJournal Journal { get; } = new();

    /// <summary>True from a change until the key is next saved by itself.</summary>
    public bool IsChanged { get; set; }

    /// <summary>The open periods that have events.</summary>
    public IEnumerable<long> OpenPeriods => _open.Select(period => period.Number);

    public static KeyPeriods Load(BinaryReader reader, int number)
    {
        var loaded = new KeyPeriods(reader.ReadString(), number)
        {
            FirstPeriod = reader.ReadInt64(),
            _stock = reader.ReadInt64(),
            _shortfall = reader.ReadInt64(),
            _countedAt = reader.ReadInt64(),
        };
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            loaded._open.Add(OpenPeriod.Load(reader));
        }

        loaded.Journal.Load(reader);
        return loaded;
    }

    /// <summary>The step of a period, or 0 for one before the key's first.</summary>
    public long StepOf(long period) => period < FirstPeriod ? 0 : period - FirstPeriod + 1;

    public void AddOnTime(in StockEvent stockEvent, PeriodSpan span)
    {
        FirstPeriod = Math.Min(FirstPeriod, span.Number);
        var index = IndexOf(span.Number);
        if (index < 0)
        {
            index = _open.Count;
            _open.Add(new OpenPeriod(span.Number));
        }

        ref var period = ref CollectionsMarshal.AsSpan(_open)[index];
        if (stockEvent.Kind == EventKind.Count)
        {
            var time = stockEvent.Time.UtcTicks;
            period.AddCount(time, stockEvent.Quantity + Journal.MovesBetween(time, span.End));
        }
        else
        {
            period.AddMove(in stockEvent);
        }
    }

    /// <summary>Corrects the stock at the start of the first open period.</summary>
    /// <returns>False if a later count has already done so.</returns>
    public bool AddLate(in StockEvent stockEvent, PeriodSpan firstOpen)
    {
        FirstPeriod = Math.Min(FirstPeriod, firstOpen.Number);
        var time = stockEvent.Time.UtcTicks;
        if (time < _countedAt)
        {
            return false;
        }

        if (stockEvent.Kind == EventKind.Count)
        {
            _countedAt = time;
            SetBooks(stockEvent.Quantity + Journal.MovesBetween(time, firstOpen.Start));
        }
        else
        {
            SetBooks(_stock - _shortfall + stockEvent.Move);
        }

        return true;
    }

    /// <summary>Ends a period, and gives it as a transition.</summary>
    public Observation Close(PeriodSpan span, DateTimeOffset start)
    {
        var period = TakeOpen(span.Number);
        var books = period.ClosingStock(opening: _stock);
        var earlierShortfall = books > 0 || period.CountedAt > 0 ? 0 : _shortfall;
        SetBooks(books - earlierShortfall);
        _countedAt = Math.Max(_countedAt, period.CountedAt);
        Journal.ForgetBefore(span.Start);

        // Waste shows that stock was left over.
        var wasRefilled = period is { Received: > 0, Waste: 0 } && books > 0;
        var ranOutEarlier = wasRefilled && Journal.WasEmptyBeforeDelivery(span, closingStock: books);

        // Whatever the moves do not explain goes into the opening stock, so that it is never taken for demand.
        var sold = Math.Max(0, period.Sold);
        var available = _stock + sold + period.Waste;
        var received = Math.Min(period.Received, available);
        return new Observation(key, StepOf(span.Number), Units(available - received), Units(received), Units(_stock))
        {
            Time = start,
            InStock = !ranOutEarlier,
            Waste = period.Waste > 0 ? Units(period.Waste) : null,

            // More was sold than the books had, so they cannot show that the shelf emptied.
            Demand = books < 0 ? Units(sold) : null,
        };
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(key);
        writer.Write(FirstPeriod);
        writer.Write(_stock);
        writer.Write(_shortfall);
        writer.Write(_countedAt);
        writer.Write(_open.Count);
        _open.ForEach(period => period.Save(writer));
        Journal.Save(writer);
    }

    // The controller refuses a figure this large, and says so.
    private static int Units(long units) => (int)Math.Min(units, int.MaxValue);

    private void SetBooks(long books)
    {
        _stock = Math.Max(0, books);
        _shortfall = Math.Max(0, -books);
    }

    private int IndexOf(long periodNumber)
    {
        var index = _open.Count - 1;
        while (index >= 0 && _open[index].Number != periodNumber)
        {
            index--;
        }

        return index;
    }

    private OpenPeriod TakeOpen(long periodNumber)
    {
        var index = IndexOf(periodNumber);
        if (index < 0)
        {
            return new OpenPeriod(periodNumber);
        }

        var period = _open[index];
        _open.RemoveAt(index);
        return period;
    }
}
