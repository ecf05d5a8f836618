namespace QcdMdp.Streaming.Events;

/// <summary>The events that wait for their time, in the order in which they came. Times are UTC ticks.</summary>
internal sealed class HeldEvents
{
    /// <summary>They are saved with every batch, so there must be few.</summary>
    public const int Most = 1000;

    /// <summary>The arrival of an event that came before there was a time to judge it by.</summary>
    public const long NotJudged = 0;

    private readonly List<Entry> _entries = [];

    public IEnumerable<StockEvent> Events => _entries.Select(entry => entry.Event);

    public IEnumerable<StockEvent> Unjudged =>
        _entries.Where(entry => entry.Arrival == NotJudged).Select(entry => entry.Event);

    public bool IsFull => _entries.Count >= Most;

    public long Earliest { get; private set; } = long.MaxValue;

    /// <summary>
    /// True if the same event, with its id, is held. One that has been dated anew is no repeat of it.
    /// </summary>
    public bool HasTwinOf(in StockEvent stockEvent) =>
        _entries.Count > 0 && stockEvent is { Key: not null, Id.Length: > 0 } && Events.Contains(stockEvent);

    /// <param name="stockEvent">The event.</param>
    /// <param name="arrival">What the time was taken to be when it came.</param>
    public void Add(in StockEvent stockEvent, long arrival)
    {
        _entries.Add(new Entry(stockEvent, arrival));
        Earliest = Math.Min(Earliest, stockEvent.Time.UtcTicks);
    }

    /// <summary>Removes some, and gives them.</summary>
    public List<Entry> Take(Predicate<Entry> isChosen)
    {
        var taken = _entries.FindAll(isChosen);
        _entries.RemoveAll(isChosen);
        Earliest = _entries.Select(entry => entry.Time).Append(long.MaxValue).Min();
        return taken;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(_entries.Count);
        foreach (var (held, arrival) in _entries)
        {
            writer.Write(held.Key ?? "");
            writer.Write(held.Time.UtcTicks);
            writer.Write((byte)held.Kind);
            writer.Write(held.Quantity);
            writer.Write(held.Id ?? "");
            writer.Write(held.Source ?? "");
            writer.Write(arrival);
        }
    }

    /// <param name="reader">The saved fields.</param>
    /// <param name="version">Their version.</param>
    /// <param name="now">The saved time, which stands in for the arrivals that version 1 does not have.</param>
    public void Load(BinaryReader reader, int version, long now)
    {
        string? ReadText() => reader.ReadString() is { Length: > 0 } text ? text : null;

        var hasWitnesses = version >= PeriodBytes.VersionWithWitnesses;
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            var key = ReadText();
            var time = new DateTimeOffset(reader.ReadInt64(), TimeSpan.Zero);
            var held = new StockEvent(key, time, (EventKind)reader.ReadByte(), reader.ReadInt32())
            {
                Id = ReadText(),
                Source = hasWitnesses ? ReadText() : null,
            };
            Add(in held, hasWitnesses ? reader.ReadInt64() : now);
        }
    }

    internal readonly record struct Entry(StockEvent Event, long Arrival)
    {
        public long Time => Event.Time.UtcTicks;
    }
}
