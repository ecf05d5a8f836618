using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>
/// Where a key is in its seasons. With no seasonality given it tries a cycle of 7 and one of 12. Where observations
/// carry a time, the first is the weekday and counts only for daily periods, and the second is the month and counts
/// only for monthly ones.
/// </summary>
internal sealed class SeasonTracker(Seasonality? given)
{
    private const int MostCycles = 2;

    private readonly SeasonalCycle[] _cycles = given switch
    {
        null => [new(CalendarCycles.Week, prior: null), new(CalendarCycles.Year, prior: null)],
        { Period: 1 } => [],
        _ => [new(given.Period, given.Factors)],
    };

    // The present period's place in each cycle.
    private readonly int[] _phases = new int[MostCycles];

    // When the last dated period began, and the days between two periods. Each is 0 until it is known.
    private long _lastTicks;
    private double _daysApart;

    /// <summary>Moves to the period that an observation reports.</summary>
    /// <param name="step">Its step.</param>
    /// <param name="stepsOn">How far that is after the last.</param>
    /// <param name="time">Its time. One with none carries on from the last that had one.</param>
    /// <param name="traded">False for a request.</param>
    public void MoveTo(long step, long stepsOn, DateTimeOffset? time, bool traded)
    {
        if (traded && time is { } start)
        {
            MeasureSpacing(start, stepsOn);
        }

        for (var i = 0; i < _cycles.Length; i++)
        {
            var period = _cycles[i].Period;
            var followsDates = _lastTicks > 0 && period is CalendarCycles.Week or CalendarCycles.Year;
            _phases[i] =
                followsDates && time is null && stepsOn >= 0
                    ? (int)((_phases[i] + stepsOn) % period)
                    : Seasonality.Phase(period, step, time);
            if (traded)
            {
                _cycles[i].MarkOpen(_phases[i]);
            }
        }
    }

    /// <summary>The seasonal factor of the present period, or of one some way after it.</summary>
    public double Factor(int periodsAhead)
    {
        var factor = 1.0;
        for (var i = 0; i < _cycles.Length; i++)
        {
            if (!Applies(_cycles[i]))
            {
                continue;
            }

            var phase = _phases[i];
            for (var moved = 0; moved < periodsAhead; moved++)
            {
                phase = _cycles[i].NextOpenPhase(phase);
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
            if (Applies(cycle))
            {
                factor *= cycle.Factor(Seasonality.Phase(cycle.Period, step, time));
            }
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
        _daysApart = 0;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(_lastTicks);
        writer.Write(_daysApart);
        for (var i = 0; i < _cycles.Length; i++)
        {
            writer.Write((byte)_phases[i]);
            _cycles[i].Save(writer);
        }
    }

    public void Load(BinaryReader reader)
    {
        _lastTicks = reader.ReadInt64();
        _daysApart = reader.ReadDouble();
        for (var i = 0; i < _cycles.Length; i++)
        {
            _phases[i] = reader.ReadByte() % _cycles[i].Period;
            _cycles[i].Load(reader);
        }
    }

    private void MeasureSpacing(DateTimeOffset start, long stepsOn)
    {
        if (_lastTicks > 0 && stepsOn > 0 && start.UtcTicks > _lastTicks)
        {
            var days = (start.UtcTicks - _lastTicks) / (double)TimeSpan.TicksPerDay / stepsOn;
            var mostDays = AdaptiveTuning.Seasons.FastestSpacingGrowth * _daysApart;
            _daysApart = _daysApart == 0 ? days : Math.Min(mostDays, days);
        }

        _lastTicks = start.UtcTicks;
    }

    private bool Applies(SeasonalCycle cycle) =>
        given is not null || _daysApart == 0 || CalendarCycles.Suits(cycle.Period, _daysApart);
}
