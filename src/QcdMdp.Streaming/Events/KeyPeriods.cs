using System.Runtime.InteropServices;

namespace QcdMdp.Streaming.Events;

/// <summary>One key's stock, as of its last closed period, and its periods that are still open.</summary>
/// <param name="key">The item.</param>
internal sealed class KeyPeriods(string key)
{
    private readonly List<OpenPeriod> _open = [];
    private long _stock;

    // What was sold beyond the books since the stock was last above 0. A late receipt first makes up for it.
    private long _shortfall;

    // The time of the latest count in a closed period. What happened before it is already in the stock.
    private long _countedAt;

    // The last period in which it had an event, or was heard of. 0 in state that is too old to say.
    private long _lastActive;

    // The times of its latest event, and of the latest that retired it.
    private long _latestEvent;
    private long _retiredAt;

    // True once an order has been reported in a closed period.
    private bool _reportsOrders;

    // Null unless some have come lately.
    private LateSales? _lateSales;

    public string Key => key;

    /// <summary>Its place among the keys.</summary>
    public int Number { get; set; }

    /// <summary>The period that is its step 1.</summary>
    public long FirstPeriod { get; private set; } = long.MaxValue;

    public EventJournal Journal { get; } = new();

    /// <summary>True from a change until the key is next saved by itself.</summary>
    public bool IsChanged { get; set; }

    /// <summary>The open periods that have events.</summary>
    public IEnumerable<long> OpenPeriods => _open.Select(period => period.Number);

    public static KeyPeriods Load(BinaryReader reader, int version)
    {
        var loaded = new KeyPeriods(reader.ReadString())
        {
            FirstPeriod = reader.ReadInt64(),
            _stock = reader.ReadInt64(),
            _shortfall = reader.ReadInt64(),
            _countedAt = reader.ReadInt64(),
        };
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            loaded._open.Add(OpenPeriod.Load(reader, version));
        }

        loaded.Journal.Load(reader);
        if (version >= PeriodBytes.VersionWithWitnesses)
        {
            loaded._lastActive = reader.ReadInt64();
            loaded._latestEvent = reader.ReadInt64();
            loaded._retiredAt = reader.ReadInt64();
            loaded._reportsOrders = reader.ReadBoolean();
            loaded._lateSales = reader.ReadBoolean() ? LateSales.Load(reader) : null;
        }

        return loaded;
    }

    /// <summary>The step of a period, or 0 for one before the key's first.</summary>
    public long StepOf(long period) => period < FirstPeriod ? 0 : period - FirstPeriod + 1;

    public void AddOnTime(in StockEvent stockEvent, PeriodSpan span)
    {
        NoteActivity(in stockEvent, span.Number);
        ref var period = ref Open(span.Number);
        if (stockEvent.Kind == EventKind.Count)
        {
            var time = stockEvent.Time.UtcTicks;
            period.AddCount(
                time,
                stockEvent.Quantity + Journal.MovesBetween(time, span.End),
                isEmpty: stockEvent.Quantity == 0
            );
        }
        else
        {
            period.AddMove(in stockEvent);
        }
    }

    /// <summary>Keeps a late sale for the next period to report, and corrects that period's opening stock.</summary>
    /// <returns>False for an order, and if a later count has already corrected the stock.</returns>
    public bool AddLate(in StockEvent stockEvent, long period, PeriodSpan firstOpen, bool customersWait)
    {
        NoteActivity(in stockEvent, firstOpen.Number);
        if (stockEvent.Kind == EventKind.Order)
        {
            Open(firstOpen.Number).AddMove(in stockEvent);
            return false;
        }

        if (stockEvent.Kind is EventKind.Sale or EventKind.Return)
        {
            (_lateSales ??= new()).Add(period, -stockEvent.Move, firstOpen.Number);
        }

        var time = stockEvent.Time.UtcTicks;
        if (time < _countedAt)
        {
            return false;
        }

        if (stockEvent.Kind == EventKind.Count)
        {
            _countedAt = time;
            var counted = stockEvent.Quantity + Journal.MovesBetween(time, firstOpen.Start);
            SetBooks(customersWait && stockEvent.Quantity == 0 ? Math.Min(counted, _stock) : counted, customersWait);
        }
        else
        {
            SetBooks(_stock - _shortfall + stockEvent.Move, customersWait);
        }

        return true;
    }

    /// <summary>True if it is to be forgotten in place of closing a period.</summary>
    /// <param name="span">The period.</param>
    /// <param name="retireAfter">How many periods it may go with no stock and no event, if there is a limit.</param>
    public bool HasEnded(PeriodSpan span, int? retireAfter)
    {
        var isRetired = _retiredAt > 0 && _retiredAt >= _latestEvent && _retiredAt < span.End;
        var isDormant = _stock == 0 && _lastActive > 0 && span.Number - _lastActive > retireAfter;
        return isRetired || isDormant;
    }

    /// <summary>What tells its controller that it has ended before some period.</summary>
    public Observation Retirement(PeriodSpan span) =>
        Observation.Request(key, StepOf(span.Number) - 1, Units(_stock)) with
        {
            Retire = true,
        };

    /// <summary>
    /// For a clock that goes back: what is dated after its new time is taken to have happened then, and the steps go
    /// on.
    /// </summary>
    /// <param name="time">The new time.</param>
    /// <param name="present">The number of its period.</param>
    /// <param name="wasFirstOpen">That of the first open period until now.</param>
    /// <param name="firstOpen">That of the new one.</param>
    public void PutBack(long time, long present, long wasFirstOpen, long firstOpen)
    {
        foreach (var later in OpenPeriods.Where(number => number > present).Order().ToList())
        {
            var absorbed = TakeOpen(later);
            Open(present).Absorb(absorbed, time);
        }

        var hasSteps = FirstPeriod < wasFirstOpen;
        FirstPeriod = hasSteps ? FirstPeriod + firstOpen - wasFirstOpen : Math.Min(FirstPeriod, present);
        _countedAt = Math.Min(_countedAt, time);
        _lastActive = Math.Min(_lastActive, present);
        _latestEvent = Math.Min(_latestEvent, time);
        _retiredAt = Math.Min(_retiredAt, time);
        Journal.PutBack(time);
    }

    /// <summary>Ends a period, and gives it as a transition.</summary>
    public Observation Close(PeriodSpan span, DateTimeOffset start, bool customersWait)
    {
        var period = TakeOpen(span.Number);
        var books = customersWait ? period.ClosingBalance(opening: _stock) : period.ClosingStock(opening: _stock);
        var earlierShortfall = books > 0 || period.CountedAt > 0 ? 0 : _shortfall;
        SetBooks(books - earlierShortfall, customersWait);
        _reportsOrders |= period.Ordered > 0;
        _countedAt = Math.Max(_countedAt, period.CountedAt);
        _lastActive = _lastActive == 0 ? span.Number : _lastActive;
        Journal.ForgetBefore(span.Start);

        // Waste shows that stock was left over.
        var wasRefilled = period is { Received: > 0, Waste: 0 } && books > 0;
        var ranOutEarlier = wasRefilled && !customersWait && Journal.WasEmptyBeforeDelivery(span, closingStock: books);

        // Whatever the moves do not explain goes into the opening stock, so that it is never taken for demand.
        var sold = Math.Max(0, period.Sold);
        var available = _stock + sold + period.Waste;
        var received = customersWait ? period.Received : Math.Min(period.Received, available);
        return new Observation(key, StepOf(span.Number), Units(available - received), Units(received), Units(_stock))
        {
            Time = start,
            InStock = !ranOutEarlier,
            Ordered = _reportsOrders ? Units(period.Ordered) : null,
            LateSales = TakeLateSales(span),
            Waste = period.Waste > 0 ? Units(period.Waste) : null,

            // More was sold than the books had, so they cannot show that the shelf emptied.
            Demand = books < 0 && !customersWait ? Units(sold) : null,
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
        writer.Write(_lastActive);
        writer.Write(_latestEvent);
        writer.Write(_retiredAt);
        writer.Write(_reportsOrders);
        writer.Write(_lateSales is not null);
        _lateSales?.Save(writer);
    }

    // The controller refuses a figure this large, and says so.
    private static int Units(long units) => (int)Math.Clamp(units, int.MinValue, int.MaxValue);

    private void NoteActivity(in StockEvent stockEvent, long period)
    {
        var time = stockEvent.Time.UtcTicks;
        FirstPeriod = Math.Min(FirstPeriod, period);
        _lastActive = Math.Max(_lastActive, period);
        _latestEvent = Math.Max(_latestEvent, time);
        _retiredAt = stockEvent.Kind == EventKind.Retire ? Math.Max(_retiredAt, time) : _retiredAt;
    }

    private int[]? TakeLateSales(PeriodSpan span)
    {
        var units = _lateSales?.Take(span.Number, StepOf(span.Number));
        _lateSales = _lateSales is { IsSpent: false } ? _lateSales : null;
        return units;
    }

    private ref OpenPeriod Open(long periodNumber)
    {
        var index = IndexOf(periodNumber);
        if (index < 0)
        {
            index = _open.Count;
            _open.Add(new OpenPeriod(periodNumber));
        }

        return ref CollectionsMarshal.AsSpan(_open)[index];
    }

    private void SetBooks(long books, bool customersWait)
    {
        _stock = customersWait ? books : Math.Max(0, books);
        _shortfall = _stock - books;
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
