using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>
/// Where a key is in its seasons. With no seasonality given it tries a cycle of 7 and one of 12. Where observations carry a time,
/// the first is the weekday and counts only for daily periods, and the second is the month and counts only for monthly ones.
/// </summary>
internal sealed class Calendar(Seasonality? given)
{
    private readonly Cycle[] _cycles = given switch
    {
        null => [new(7, null), new(12, null)],
        { Period: 1 } => [],
        _ => [new(given.Period, given.Factors)],
    };

    private readonly int[] _phases = new int[2];
    private long _lastTicks;

    // The time between two periods, or 0. It at most doubles in a step, so that a closure does not change it for long.
    private double _days;

    /// <summary>Moves to the period that an observation reports. One with no time carries on from the last that had one.</summary>
    public void MoveTo(long step, long stepsOn, DateTimeOffset? time, bool traded)
    {
        if (traded && time is { } now)
        {
            if (
                _lastTicks > 0
                && stepsOn > 0
                && (now.UtcTicks - _lastTicks) / (double)TimeSpan.TicksPerDay / stepsOn is > 0 and var days
            )
            {
                _days = _days == 0 ? days : Math.Min(2 * _days, days);
            }
            _lastTicks = now.UtcTicks;
        }

        for (var i = 0; i < _cycles.Length; i++)
        {
            var period = _cycles[i].Period;
            _phases[i] =
                time is null && _lastTicks > 0 && period is (7 or 12) && stepsOn >= 0
                    ? (int)((_phases[i] + stepsOn) % period)
                    : Seasonality.Phase(period, step, time);
            if (traded)
            {
                _cycles[i].Visit(_phases[i]);
            }
        }
    }

    /// <summary>The seasonal factor of the present period, or of one some way after it.</summary>
    public double Factor(int ahead)
    {
        var factor = 1.0;
        for (var i = 0; i < _cycles.Length; i++)
        {
            if (!Applies(_cycles[i]))
            {
                continue;
            }
            var phase = _phases[i];
            for (var moved = 0; moved < ahead; moved++)
            {
                phase = _cycles[i].After(phase);
            }
            factor *= _cycles[i].Factor(phase);
        }

        return factor;
    }

    public double FactorAt(long step, DateTimeOffset? time)
    {
        var factor = 1.0;
        foreach (var cycle in _cycles)
        {
            factor *= Applies(cycle) ? cycle.Factor(Seasonality.Phase(cycle.Period, step, time)) : 1;
        }
        return factor;
    }

    public void Learn(double demand, double dispersion)
    {
        for (var i = 0; i < _cycles.Length; i++)
        {
            if (Applies(_cycles[i]))
            {
                _cycles[i].Learn(_phases[i], demand, dispersion);
            }
        }
    }

    public void Clear()
    {
        foreach (var cycle in _cycles)
        {
            cycle.Clear();
        }
        _lastTicks = 0;
        _days = 0;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(_lastTicks);
        writer.Write(_days);
        for (var i = 0; i < _cycles.Length; i++)
        {
            writer.Write((byte)_phases[i]);
            _cycles[i].Save(writer);
        }
    }

    public void Load(BinaryReader reader)
    {
        _lastTicks = reader.ReadInt64();
        _days = reader.ReadDouble();
        for (var i = 0; i < _cycles.Length; i++)
        {
            _phases[i] = reader.ReadByte() % _cycles[i].Period;
            _cycles[i].Load(reader);
        }
    }

    private bool Applies(Cycle cycle) =>
        given is not null || _days == 0 || (cycle.Period == 7 ? _days < 5 : _days is > 25 and < 35);
}
