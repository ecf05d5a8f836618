namespace QcdMdp.Streaming.Events;

/// <summary>One key's sales that came after their periods had closed, until the next period reports them.</summary>
/// <remarks>
/// If a till is always late, every period is short by about what comes late during it. So as much as also came late in
/// the period before is counted in the present one, and only the rest goes back to the periods of its own dates.
/// </remarks>
internal sealed class LateSales
{
    private readonly SortedList<long, long> _unitsByPeriod = [];
    private long _unitsLastTime;

    public bool IsSpent => _unitsByPeriod.Count == 0 && _unitsLastTime == 0;

    public static LateSales Load(BinaryReader reader)
    {
        var loaded = new LateSales { _unitsLastTime = reader.ReadInt64() };
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            loaded._unitsByPeriod[reader.ReadInt64()] = reader.ReadInt64();
        }

        return loaded;
    }

    /// <param name="period">The number of the sale's period.</param>
    /// <param name="units">The units sold, which are negative for a return.</param>
    /// <param name="firstOpen">That of the first open period.</param>
    public void Add(long period, int units, long firstOpen)
    {
        // All that are too old to be corrected share one entry.
        period = Math.Max(period, firstOpen - ObservationRules.MaxLatePeriods);
        _unitsByPeriod[period] = _unitsByPeriod.GetValueOrDefault(period) + units;
    }

    /// <summary>
    /// Gives the <see cref="Observation.LateSales"/> of a period that closes, or null if it has none.
    /// </summary>
    /// <param name="closing">The period's number.</param>
    /// <param name="step">Its step. There is nothing to correct before the first.</param>
    public int[]? Take(long closing, long step)
    {
        var byAge = new long[Math.Min(step, ObservationRules.MaxLatePeriods)];
        var habit = _unitsLastTime;
        _unitsLastTime = 0;
        while (_unitsByPeriod.Count > 0 && _unitsByPeriod.GetKeyAtIndex(0) <= closing)
        {
            var age = closing - _unitsByPeriod.GetKeyAtIndex(0);
            var units = Math.Max(0, _unitsByPeriod.GetValueAtIndex(0));
            _unitsByPeriod.RemoveAt(0);
            _unitsLastTime += units;

            var habitual = Math.Min(habit, units);
            habit -= habitual;
            byAge[0] += habitual;
            if (age < byAge.Length)
            {
                byAge[age] += units - habitual;
            }
        }

        var length = Array.FindLastIndex(byAge, units => units > 0) + 1;
        return length == 0 ? null : Array.ConvertAll(byAge[..length], units => (int)Math.Min(units, int.MaxValue));
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(_unitsLastTime);
        writer.Write(_unitsByPeriod.Count);
        foreach (var (period, units) in _unitsByPeriod)
        {
            writer.Write(period);
            writer.Write(units);
        }
    }
}
