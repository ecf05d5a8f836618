using System.Runtime.InteropServices;

namespace QcdMdp.Streaming.Events;

/// <summary>
/// One key's latest events, in the order in which they came: enough to know a repeat, and to place a count among the
/// sales around it. Its size is bounded, so memory grows with keys and not with events.
/// </summary>
internal sealed class EventJournal
{
    /// <summary>These many are kept however old they are.</summary>
    public const int FewestKept = 128;

    /// <summary>At this many, the older half is forgotten however recent it is.</summary>
    public const int MostKept = 4096;

    private const ulong NoId = 0;

    // A list for each field, so that ids lie side by side and are searched many at a time.
    private readonly List<ulong> _ids = [];
    private readonly List<(long Time, int Move)> _moves = [];

    /// <summary>The latest time of any event that has been forgotten.</summary>
    public long ForgottenThrough { get; private set; }

    /// <summary>FNV-1a of 64 bits. It is stored, so it must never change.</summary>
    public static ulong HashOf(string? id)
    {
        const ulong OffsetBasis = 0xCBF29CE484222325;
        const ulong Prime = 0x100000001B3;
        if (string.IsNullOrEmpty(id))
        {
            return NoId;
        }

        var hash = OffsetBasis;
        foreach (var letter in id)
        {
            hash = unchecked((hash ^ letter) * Prime);
        }

        return hash;
    }

    public bool Has(ulong id) => id != NoId && CollectionsMarshal.AsSpan(_ids).Contains(id);

    public void Add(ulong id, long time, int move)
    {
        if (_ids.Count == MostKept)
        {
            ForgetFirst(MostKept / 2);
        }

        _ids.Add(id);
        _moves.Add((time, move));
    }

    /// <summary>How the events from one instant to just before another have changed the stock.</summary>
    public long MovesBetween(long start, long end)
    {
        var total = 0L;
        foreach (var (time, move) in _moves)
        {
            total += time >= start && time < end ? move : 0;
        }

        return total;
    }

    /// <summary>
    /// Whether the shelf stood empty until a delivery, by working back from the closing stock. A delivery in the first
    /// half of a period that had no sale yet is taken to have come before the customers.
    /// </summary>
    public bool WasEmptyBeforeDelivery(PeriodSpan span, long closingStock)
    {
        var firstSale = long.MaxValue;
        foreach (var (time, move) in _moves)
        {
            firstSale = move < 0 && time >= span.Start ? Math.Min(firstSale, time) : firstSale;
        }

        var tradeBegan = Math.Min(firstSale, span.Start + ((span.End - span.Start) / 2));
        foreach (var (time, move) in _moves)
        {
            if (move > 0 && time > tradeBegan && time < span.End && MovesBetween(time, span.End) == closingStock)
            {
                return true;
            }
        }

        return false;
    }

    public void ForgetBefore(long instant)
    {
        var old = 0;
        while (old < _moves.Count - FewestKept && _moves[old].Time < instant)
        {
            old++;
        }

        ForgetFirst(old);
    }

    /// <summary>Takes every event from some instant on to have happened just before it.</summary>
    public void PutBack(long instant)
    {
        ForgottenThrough = Math.Min(ForgottenThrough, instant - 1);
        foreach (ref var move in CollectionsMarshal.AsSpan(_moves))
        {
            move.Time = Math.Min(move.Time, instant - 1);
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(ForgottenThrough);
        writer.Write(_ids.Count);
        for (var index = 0; index < _ids.Count; index++)
        {
            writer.Write(_ids[index]);
            writer.Write(_moves[index].Time);
            writer.Write7BitEncodedInt(Math.Abs(_moves[index].Move));
            writer.Write(_moves[index].Move < 0);
        }
    }

    public void Load(BinaryReader reader)
    {
        ForgottenThrough = reader.ReadInt64();
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            var id = reader.ReadUInt64();
            var time = reader.ReadInt64();
            var units = reader.Read7BitEncodedInt();
            Add(id, time, reader.ReadBoolean() ? -units : units);
        }
    }

    private void ForgetFirst(int count)
    {
        for (var index = 0; index < count; index++)
        {
            ForgottenThrough = Math.Max(ForgottenThrough, _moves[index].Time);
        }

        _ids.RemoveRange(0, count);
        _moves.RemoveRange(0, count);
    }
}
