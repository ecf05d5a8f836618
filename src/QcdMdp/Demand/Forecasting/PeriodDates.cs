using QcdMdp.Calendars;
using QcdMdp.Inventory;

namespace QcdMdp.Forecasting;

/// <summary>
/// The date of a key's present period, and how far apart its periods are, as its observations show them.
/// </summary>
internal struct PeriodDates
{
    /// <summary>
    /// The time between periods grows at most this many times in a step, so a closure hardly moves it.
    /// </summary>
    private const double FastestSpacingGrowth = 2;

    /// <summary>A day is an hour short when the clocks go forward. Anything shorter is a part of a day.</summary>
    private const double ShortestDay = 0.9;

    // When the last dated period began, or 0.
    private long _lastTicks;

    // Whether the present period came with a time, and the minute of its day at which it began.
    private bool _hasTime;
    private short _minute;

    /// <summary>The present period's local day number.</summary>
    public int Day { get; private set; }

    /// <summary>The days between two periods. 0 until it is known.</summary>
    public double DaysApart { get; private set; }

    /// <summary>True once a period with a time has been traded.</summary>
    public readonly bool HasTraded => _lastTicks > 0;

    public readonly bool AreKnown => HasTraded || _hasTime;

    /// <inheritdoc cref="SeasonTracker.MoveTo" path="/param"/>
    public void MoveOn(long stepsOn, DateTimeOffset? time, bool traded)
    {
        _hasTime = time is not null;
        if (time is not { } start)
        {
            Day = (int)Math.Clamp(Day + Math.Round(stepsOn * DaysApart), 0, DateOnly.MaxValue.DayNumber);
            return;
        }

        Day = DateOnly.FromDateTime(start.DateTime).DayNumber;
        _minute = (short)start.TimeOfDay.TotalMinutes;
        if (traded)
        {
            MeasureSpacing(start, stepsOn);
        }
    }

    /// <summary>How many periods after the present one a time is. Null unless dates show it.</summary>
    public readonly long? PeriodsUntil(DateTimeOffset? time) =>
        time is { } start && DaysApart > 0
            ? (long)Math.Round((DateOnly.FromDateTime(start.DateTime).DayNumber - Day) / DaysApart)
            : null;

    /// <summary>The days of the present period or a coming one.</summary>
    /// <param name="periodsAhead">0 for the present one.</param>
    /// <param name="daysAhead">The same in days, where periods are days and some weekdays have none.</param>
    public readonly DaySpan DaysOf(int periodsAhead, int daysAhead)
    {
        if (!AreKnown)
        {
            return default;
        }

        if (DaysApart is > 0 and < ShortestDay)
        {
            var minute = Math.Round(_minute + (periodsAhead * DaysApart * TimeSpan.MinutesPerDay));
            return new DaySpan(Day + (int)(minute / TimeSpan.MinutesPerDay), Count: 1);
        }

        var length = (int)Math.Min(Math.Round(DaysApart), SeasonGroup.DaysInLeapYear);
        return CalendarCycles.LengthOf(DaysApart) switch
        {
            PeriodLength.Day => new DaySpan(Day + daysAhead, Count: 1),
            PeriodLength.Month => DaySpan.MonthOf(Day, periodsAhead),
            _ => new DaySpan(Day + (periodsAhead * length), length),
        };
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(_lastTicks);
        writer.Write(DaysApart);
        writer.Write(Day);
        writer.Write(_minute);
    }

    public void Load(BinaryReader reader, int version)
    {
        _lastTicks = reader.ReadInt64();
        DaysApart = reader.ReadDouble();
        Day = version >= StateVersion.Fitted ? reader.ReadInt32() : (int)(_lastTicks / TimeSpan.TicksPerDay);
        _minute = version >= StateVersion.Explanations ? reader.ReadInt16() : default;
    }

    private void MeasureSpacing(DateTimeOffset start, long stepsOn)
    {
        if (HasTraded && stepsOn > 0 && start.UtcTicks > _lastTicks)
        {
            var days = (start.UtcTicks - _lastTicks) / (double)TimeSpan.TicksPerDay / stepsOn;
            DaysApart = DaysApart == 0 ? days : Math.Min(FastestSpacingGrowth * DaysApart, days);
        }

        _lastTicks = start.UtcTicks;
    }
}
