namespace QcdMdp.Streaming.Events;

/// <summary>What one <see cref="Witness"/> has lately said of the time, in UTC ticks.</summary>
internal struct Testimony
{
    /// <summary>
    /// A mixed witness vouches for the earliest of this many times. If a third of its events are from a fast till,
    /// all of them are so once in 6,500 tries.
    /// </summary>
    private const int TimesInRun = 8;

    private int _timesInRun;
    private long _earliestInRun;

    /// <summary>The time of its last event.</summary>
    public long Latest { get; private set; }

    /// <summary>The time that it votes for.</summary>
    public long Vouched { get; private set; }

    /// <summary>The count of all events when it was last heard.</summary>
    public long Turn { get; private set; }

    /// <summary>The same when it was first heard in the period of its last time.</summary>
    public long FirstTurnInPeriod { get; set; }

    /// <summary>True once its own times have gone back, as those of a key do that is sold at several tills.</summary>
    public bool IsMixed { get; set; }

    /// <summary>True if its last time would have made a later event late.</summary>
    public bool IsOpposed { get; set; }

    /// <summary>True if most of the others have so spoken against it.</summary>
    public bool IsDisproved { get; set; }

    public static Testimony Load(BinaryReader reader) =>
        new()
        {
            _timesInRun = reader.ReadByte(),
            _earliestInRun = reader.ReadInt64(),
            Latest = reader.ReadInt64(),
            Vouched = reader.ReadInt64(),
            Turn = reader.ReadInt64(),
            IsMixed = reader.ReadBoolean(),
            IsOpposed = reader.ReadBoolean(),
            IsDisproved = reader.ReadBoolean(),
            FirstTurnInPeriod = reader.ReadInt64(),
        };

    public void Add(long time, long turn)
    {
        _earliestInRun = _timesInRun == 0 ? time : Math.Min(_earliestInRun, time);
        _timesInRun += time == Latest ? 0 : 1;
        if (!IsMixed || time < Vouched)
        {
            Vouch(time);
        }
        else if (_timesInRun >= TimesInRun)
        {
            Vouch(_earliestInRun);
        }

        Latest = time;
        Turn = turn;
        IsOpposed = false;
        IsDisproved = false;
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write((byte)_timesInRun);
        writer.Write(_earliestInRun);
        writer.Write(Latest);
        writer.Write(Vouched);
        writer.Write(Turn);
        writer.Write(IsMixed);
        writer.Write(IsOpposed);
        writer.Write(IsDisproved);
        writer.Write(FirstTurnInPeriod);
    }

    private void Vouch(long time)
    {
        Vouched = time;
        _timesInRun = 0;
    }
}
