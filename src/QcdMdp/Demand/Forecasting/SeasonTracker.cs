using QcdMdp.Effects;
using QcdMdp.Inventory;

namespace QcdMdp.Forecasting;

/// <summary>
/// Where a key is in its seasons. With no seasonality given it tries a cycle of 7 and one of 12. Where observations
/// carry a time, the first is the weekday and counts only for daily periods, and the second is the month and counts
/// only for monthly ones. Seasons that were learned across items are laid over both.
/// </summary>
internal sealed class SeasonTracker(Seasonality? given)
{
    private const int MostCycles = 2;

    private readonly SeasonalCycle[] _cycles = given switch
    {
        null => [new(CalendarCycles.Week), new(CalendarCycles.Year)],
        { Period: 1 } => [],
        _ => [new(given.Period) { Prior = given.Factors?.ToArray() }],
    };

    // The present period's place in each cycle.
    private readonly int[] _phases = new int[MostCycles];
    private PeriodDates _dates;

    // Null unless the scenario has learned seasons that suit this key's periods.
    private ItemSeason? _learned;

    /// <summary>The step of the present period.</summary>
    public long Step { get; private set; }

    /// <summary>Changes when the learned factors for the year do.</summary>
    public double Fingerprint => _learned?.Fingerprint ?? 0;

    /// <inheritdoc cref="ItemSeason.BusyFactor"/>
    public double BusyFactor => _learned?.BusyFactor ?? 1;

    /// <summary>The date of the present period, if there are dates.</summary>
    public DateOnly? Day => _dates.AreKnown ? DateOnly.FromDayNumber(_dates.Day) : null;

    public ref readonly PeriodDates Dates => ref _dates;

    /// <summary>Moves to the period that an observation reports.</summary>
    /// <param name="step">Its step.</param>
    /// <param name="stepsOn">How far that is after the last.</param>
    /// <param name="time">Its time. One with none carries on from the last that had one.</param>
    /// <param name="traded">False for a request.</param>
    public void MoveTo(long step, long stepsOn, DateTimeOffset? time, bool traded)
    {
        Step = step;
        _dates.MoveOn(stepsOn, time, traded);
        for (var i = 0; i < _cycles.Length; i++)
        {
            var period = _cycles[i].Period;
            var followsDates = _dates.HasTraded && period is CalendarCycles.Week or CalendarCycles.Year;
            _phases[i] =
                followsDates && time is null && stepsOn >= 0
                    ? (int)((_phases[i] + stepsOn) % period)
                    : Seasonality.Phase(period, step, time);
            if (traded)
            {
                _cycles[i].MarkTraded(_phases[i]);
            }
        }
    }

    /// <summary>Takes up the seasons that were learned across items, for as long as they suit the key.</summary>
    public void Follow(ItemSeason? learned)
    {
        learned = learned is not null && Suits(learned) ? learned : null;
        if (learned == _learned)
        {
            return;
        }

        _learned = learned;
        foreach (var cycle in given?.Factors is null ? _cycles : [])
        {
            cycle.Prior = cycle.Period == CalendarCycles.Week ? learned?.Weekdays : learned?.Months;
        }
    }

    /// <summary>
    /// The present period's seasonal factor, the part of it that is the time of year, and whether the shop has lately
    /// been closed in such periods.
    /// </summary>
    public (double Factor, double YearFactor, bool IsClosed) Present()
    {
        var yearFactor = CalendarFactor(periodsAhead: 0, daysAhead: 0);
        var factor = yearFactor;
        var isClosed = false;
        for (var i = 0; i < _cycles.Length; i++)
        {
            if (Applies(_cycles[i]))
            {
                var ofCycle = _cycles[i].Factor(_phases[i]);
                factor *= ofCycle;
                yearFactor *= _cycles[i].Period == CalendarCycles.Year ? ofCycle : 1;
                isClosed |= _cycles[i].IsClosed(_phases[i]);
            }
        }

        return (factor, yearFactor, isClosed);
    }

    /// <summary>Fills in the factor of each coming period. It is 0 where the shop has lately been closed.</summary>
    public void GetFactorsAhead(Span<ComingPeriod> factors)
    {
        Span<int> phases = [_phases[0], _phases[1]];
        var daysAhead = 0;
        for (var period = 0; period < factors.Length; period++)
        {
            var factor = 1.0;
            var days = 1;
            for (var i = 0; i < _cycles.Length; i++)
            {
                var cycle = _cycles[i];
                if (Applies(cycle))
                {
                    // Weekdays that the log leaves out are passed over, so the next period may be more than a day on.
                    (phases[i], var phasesOn) = cycle.PeriodAfter(phases[i]);
                    days = cycle.Period == CalendarCycles.Week ? phasesOn : days;
                    factor *= cycle.IsClosed(phases[i]) ? 0 : cycle.Factor(phases[i]);
                }
            }

            daysAhead += days;
            factors[period] = new() { Factor = factor * CalendarFactor(period + 1, daysAhead), DaysAhead = daysAhead };
        }
    }

    /// <summary>The seasonal factor of a period before the present one.</summary>
    public double PastFactor(int periodsBack)
    {
        var factor = CalendarFactor(-periodsBack, daysAhead: -periodsBack);
        for (var i = 0; i < _cycles.Length; i++)
        {
            factor *= Applies(_cycles[i]) ? _cycles[i].Factor(PastPhase(i, periodsBack)) : 1;
        }

        return factor;
    }

    /// <summary>The part of the factor that is the time of year, for the present period or one before it.</summary>
    public double YearFactor(int periodsBack)
    {
        var factor = CalendarFactor(-periodsBack, daysAhead: -periodsBack);
        for (var i = 0; i < _cycles.Length; i++)
        {
            if (_cycles[i].Period == CalendarCycles.Year && Applies(_cycles[i]))
            {
                factor *= _cycles[i].Factor(PastPhase(i, periodsBack));
            }
        }

        return factor;
    }

    public double FactorAt(long step, DateTimeOffset? time)
    {
        var day = time is { } dated ? DateOnly.FromDateTime(dated.DateTime).DayNumber : _dates.Day;
        var factor = _learned?.CalendarFactor(step, day) ?? 1;
        foreach (var cycle in _cycles)
        {
            if (Applies(cycle))
            {
                factor *= cycle.Factor(Seasonality.Phase(cycle.Period, step, time));
            }
        }

        return factor;
    }

    public bool IsClosedAt(long step, DateTimeOffset? time) =>
        _cycles.Any(cycle => Applies(cycle) && cycle.IsClosed(Seasonality.Phase(cycle.Period, step, time)));

    public void Learn(double demand, double dispersion)
    {
        var calendarFactor = CalendarFactor(periodsAhead: 0, daysAhead: 0);
        for (var i = 0; i < _cycles.Length; i++)
        {
            if (Applies(_cycles[i]))
            {
                _cycles[i].Learn(_phases[i], demand / calendarFactor, dispersion);
            }
        }
    }

    /// <summary>Adds demand that an earlier period turns out to have had.</summary>
    public void Correct(int periodsBack, double units)
    {
        var calendarFactor = CalendarFactor(-periodsBack, daysAhead: -periodsBack);
        for (var i = 0; i < _cycles.Length; i++)
        {
            if (Applies(_cycles[i]) && periodsBack <= _cycles[i].Period)
            {
                _cycles[i].CorrectLatest(PastPhase(i, periodsBack), units / calendarFactor);
            }
        }
    }

    /// <summary>Notes that customers came in the present period, after some in which none did.</summary>
    public void MarkOpen(long closedPeriodsBefore)
    {
        for (var i = 0; i < _cycles.Length; i++)
        {
            _cycles[i].MarkOpen(_phases[i], closedPeriodsBefore);
        }
    }

    public void Clear()
    {
        foreach (var cycle in _cycles)
        {
            cycle.Clear();
        }

        _dates = default;
        Step = 0;
    }

    public void Save(BinaryWriter writer)
    {
        _dates.Save(writer);
        for (var i = 0; i < _cycles.Length; i++)
        {
            writer.Write((byte)_phases[i]);
            _cycles[i].Save(writer);
        }
    }

    public void Load(BinaryReader reader, int version)
    {
        Follow(learned: null);
        _dates.Load(reader, version);
        for (var i = 0; i < _cycles.Length; i++)
        {
            _phases[i] = reader.ReadByte() % _cycles[i].Period;
            _cycles[i].Load(reader, version);
        }
    }

    private int PastPhase(int cycle, int periodsBack)
    {
        var period = _cycles[cycle].Period;
        return (_phases[cycle] + period - (periodsBack % period)) % period;
    }

    private double CalendarFactor(int periodsAhead, int daysAhead)
    {
        if (_learned is null)
        {
            return 1;
        }

        var days = _learned.Period == PeriodLength.Week ? CalendarCycles.Week * periodsAhead : daysAhead;
        return _learned.CalendarFactor(Step + periodsAhead, _dates.Day + days);
    }

    private bool Suits(ItemSeason learned)
    {
        // A cycle of the user's own choosing replaces what was learned, unless it is only the week.
        if (given is { Period: not CalendarCycles.Week })
        {
            return false;
        }

        var hasDates = _dates.AreKnown;
        if (learned.Period is not { } period)
        {
            return !hasDates;
        }

        return hasDates && (_dates.DaysApart == 0 || CalendarCycles.LengthOf(_dates.DaysApart) == period);
    }

    private bool Applies(SeasonalCycle cycle) =>
        given is not null || _dates.DaysApart == 0 || CalendarCycles.Suits(cycle.Period, _dates.DaysApart);
}
