namespace QcdMdp.Streaming.Events;

/// <summary>
/// How far time has come, by the events themselves. A period that has closed cannot open again, so an event far ahead
/// of the others is held until more of them bear it out. Instants are UTC ticks.
/// </summary>
internal sealed class EventClock(PeriodOptions options)
{
    /// <summary>With more than this held, the oldest is let go.</summary>
    public const int MostHeld = 1000;

    /// <summary>One basket's lines share a time, so a jump takes this many different times in a row.</summary>
    private const int TimesToJump = 3;

    private const int FewestPeriodsAhead = 2;

    /// <summary>A shop's holiday is believed at once, and a mistyped month is not.</summary>
    private static readonly TimeSpan LongestPlainGap = TimeSpan.FromDays(14);

    /// <summary>A tick is sent on purpose, and may well end a month.</summary>
    private static readonly TimeSpan LongestPlainTick = TimeSpan.FromDays(45);

    /// <summary>An event that comes within this of its own time shows that the source is live.</summary>
    private static readonly TimeSpan UsualDelay = TimeSpan.FromMinutes(5);

    private readonly long _gapLimit = Limit(LongestPlainGap, options);
    private readonly long _tickLimit = Limit(LongestPlainTick, options);
    private readonly long _liveDelay = Math.Max(UsualDelay.Ticks, options.Lateness.Ticks);

    // Those from _firstInRow on came one after another, with no believed event between them.
    private readonly List<StockEvent> _held = [];
    private int _firstInRow;
    private long _earliestHeld = long.MaxValue;

    /// <summary>The latest time that is believed. 0 until there is one.</summary>
    public long Now { get; private set; }

    /// <summary>True while events come about when they happen, so that a real clock can stand in for them.</summary>
    public bool IsLive { get; private set; }

    public bool HasStarted => Now > 0;

    public IReadOnlyList<StockEvent> Held => _held;

    /// <summary>True if some held event's time has come.</summary>
    public bool HasReachedHeld => _earliestHeld <= Now;

    /// <summary>
    /// True if the same event, with its id, is held. One that has been dated anew is no repeat of it.
    /// </summary>
    public bool HoldsTwinOf(in StockEvent stockEvent) =>
        _held.Count > 0 && stockEvent is { Key: not null, Id.Length: > 0 } && _held.Contains(stockEvent);

    public bool Believes(in StockEvent stockEvent, long received)
    {
        var time = stockEvent.Time.UtcTicks;
        var isFresh = Math.Abs(received - time) <= _liveDelay;
        if (stockEvent.IsSure || (isFresh && (IsLive || !HasStarted)))
        {
            return true;
        }

        if (stockEvent.Kind == EventKind.Tick)
        {
            return HasStarted && time <= Now + _tickLimit;
        }

        var hasNotHappened = IsLive && time > Math.Max(received, Now) + _liveDelay;
        return HasStarted && time <= Now + _gapLimit && !hasNotHappened;
    }

    /// <summary>Moves on to the time of an event that is believed.</summary>
    public void Advance(in StockEvent stockEvent, long received)
    {
        _firstInRow = _held.Count;
        var time = stockEvent.Time.UtcTicks;
        if (time < Now)
        {
            return;
        }

        // A sure event may be the clock's own tick, which says nothing of the source.
        Now = time;
        var delay = Math.Abs(received - time);
        var staysLive = IsLive && (stockEvent.IsSure || delay <= _liveDelay + options.Period.Length.Ticks);
        IsLive = staysLive || (delay <= _liveDelay && !stockEvent.IsSure);
    }

    /// <summary>Holds an event that is not believed.</summary>
    /// <returns>The one that was let go to make room, if any.</returns>
    public StockEvent? Hold(in StockEvent stockEvent)
    {
        _held.Add(stockEvent);
        _earliestHeld = Math.Min(_earliestHeld, stockEvent.Time.UtcTicks);
        if (_held.Count <= MostHeld)
        {
            return null;
        }

        var oldest = _held[0];
        _held.RemoveAt(0);
        _firstInRow = Math.Max(0, _firstInRow - 1);
        return oldest;
    }

    /// <summary>The latest of the events that bear out the last one held, or null if they are too few.</summary>
    public StockEvent? Confirmation(long received)
    {
        // A till whose clock is wrong can send any number of events from next year.
        var last = _held[^1];
        var isFutureJump = HasStarted && Now <= received + _gapLimit && last.Time.UtcTicks > received + _gapLimit;
        if (isFutureJump)
        {
            return null;
        }

        var limit = last.Kind == EventKind.Tick ? _tickLimit : _gapLimit;
        var alike = _held[_firstInRow..].FindAll(held => Math.Abs((held.Time - last.Time).Ticks) <= limit);
        var needsOnlyTwo = !HasStarted || alike.Exists(held => held.Kind == EventKind.Tick);
        var isBorneOut = needsOnlyTwo
            ? alike.Exists(held => held != last)
            : alike.DistinctBy(held => held.Time).Count() >= TimesToJump;
        return isBorneOut ? alike.MaxBy(held => held.Time) : null;
    }

    /// <summary>False if one time is so long before another that the gap would not be believed.</summary>
    public bool IsSoonBefore(long time, long other) => time >= other - _tickLimit;

    /// <summary>Removes the held events whose time has come, and gives them in the order in which they came.</summary>
    public List<StockEvent> TakeReached()
    {
        var reached = _held.FindAll(held => held.Time.UtcTicks <= Now);
        _held.RemoveAll(held => held.Time.UtcTicks <= Now);
        _firstInRow = _held.Count;
        _earliestHeld = _held.Select(held => held.Time.UtcTicks).DefaultIfEmpty(long.MaxValue).Min();
        return reached;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(Now);
        writer.Write(IsLive);
        writer.Write(_firstInRow);
        writer.Write(_held.Count);
        foreach (var held in _held)
        {
            writer.Write(held.Key ?? "");
            writer.Write(held.Time.UtcTicks);
            writer.Write((byte)held.Kind);
            writer.Write(held.Quantity);
            writer.Write(held.Id ?? "");
        }
    }

    public void Load(BinaryReader reader)
    {
        string? ReadText() => reader.ReadString() is { Length: > 0 } text ? text : null;

        Now = reader.ReadInt64();
        IsLive = reader.ReadBoolean();
        _firstInRow = reader.ReadInt32();
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            var key = ReadText();
            var time = new DateTimeOffset(reader.ReadInt64(), TimeSpan.Zero);
            Hold(new StockEvent(key, time, (EventKind)reader.ReadByte(), reader.ReadInt32()) { Id = ReadText() });
        }
    }

    private static long Limit(TimeSpan usual, PeriodOptions options)
    {
        var length = options.Period.Length.Ticks;
        var ahead = Math.Clamp(usual.Ticks, FewestPeriodsAhead * length, PeriodOptions.MaxOpenPeriods * length);
        return ahead + options.Lateness.Ticks;
    }
}
