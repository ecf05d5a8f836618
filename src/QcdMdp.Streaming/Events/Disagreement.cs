namespace QcdMdp.Streaming.Events;

/// <summary>
/// What the order of the latest events shows: whether they disagree about the time, or all agree on a far one. The
/// lines of one basket share a time, and count once. Times are UTC ticks.
/// </summary>
internal sealed class Disagreement(TimeScale scale)
{
    /// <summary>A tick is sent on purpose, so it counts for this many times.</summary>
    private const int WeightOfTick = 2;

    private long _previous;
    private int _objections;
    private long _objectedAt;
    private int _farTimesInRow;

    /// <summary>True once events have kept coming after others that would make them late.</summary>
    public bool IsProven => _objections >= WrongClocks.TimesToProve;

    /// <summary>True if the last few times were all far ahead, and near each other.</summary>
    public bool HasFarRun => _farTimesInRow >= WrongClocks.TimesToProve;

    public void Note(in StockEvent stockEvent, long now, bool isNear)
    {
        var time = stockEvent.Time.UtcTicks;
        if (time == _previous)
        {
            return;
        }

        if (scale.MakesLate(Math.Max(now, _previous), time))
        {
            _objections = Math.Min(_objections + 1, WrongClocks.TimesToProve);
            _objectedAt = now;
        }

        var isAlike = Math.Abs(time - _previous) <= scale.LongestGapBefore(in stockEvent);
        var weight = stockEvent.Kind == EventKind.Tick ? WeightOfTick : 1;
        _farTimesInRow = isNear ? 0 : Math.Min((isAlike ? _farTimesInRow : 0) + weight, WrongClocks.TimesToProve);
        _previous = time;
    }

    /// <summary>Ends a disagreement that has not been seen since some time.</summary>
    public void ForgetBefore(long time) => _objections = _objectedAt < time ? 0 : _objections;

    public void Save(BinaryWriter writer)
    {
        writer.Write(_previous);
        writer.Write((byte)_objections);
        writer.Write(_objectedAt);
        writer.Write((byte)_farTimesInRow);
    }

    public void Load(BinaryReader reader)
    {
        _previous = reader.ReadInt64();
        _objections = reader.ReadByte();
        _objectedAt = reader.ReadInt64();
        _farTimesInRow = reader.ReadByte();
    }
}
