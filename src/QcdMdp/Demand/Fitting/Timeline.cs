using QcdMdp.Calendars;
using QcdMdp.Forecasting;
using QcdMdp.Inventory;

namespace QcdMdp.Fitting;

/// <summary>
/// The periods of a whole log in order, so that items which began at different times can be lined up.
/// </summary>
internal sealed class Timeline
{
    /// <summary>The first few gaps between dates show the period's length. Later ones must not change it.</summary>
    private const int GapsExamined = 6;

    // Each period's place in the calendar, as a count of days, weeks or months. Null if the log has no such dates.
    private readonly int[]? _slots;
    private readonly int _firstDay;

    public Timeline(IReadOnlyList<DemandSeries> series)
    {
        var isDated = series.Count > 0 && series.All(item => item.Times?.Count >= item.Demand.Count);
        HasOtherDates = isDated;
        Period = isDated ? MeasurePeriod(series) : null;
        if (Period is null)
        {
            Count = series.Select(item => item.Offset + item.Demand.Count).DefaultIfEmpty().Max();
            return;
        }

        HasOtherDates = false;
        _firstDay = series.Where(item => item.Times!.Count > 0).Min(item => DayOf(item.Times![0]));
        var slots = new HashSet<int>();
        foreach (var item in series)
        {
            slots.UnionWith(item.Times!.Select(SlotOf));
        }

        _slots = [.. slots.Order()];
        Count = _slots.Length;
    }

    /// <summary>Null unless the log has dates a day, a week or a month apart.</summary>
    public PeriodLength? Period { get; }

    /// <summary>True for dates at another spacing, such as hours or quarters. No season is learned for those.</summary>
    public bool HasOtherDates { get; }

    public int Count { get; }

    /// <summary>The periods in a year. Without dates it is that of weeks, the longest cycle tried.</summary>
    public int PeriodsPerYear =>
        Period switch
        {
            PeriodLength.Day => SeasonGroup.DaysInLeapYear - 1,
            PeriodLength.Month => SeasonGroup.MonthsInYear,
            _ => SeasonGroup.WeeksInYear,
        };

    /// <summary>The period of the log that one of an item's periods is.</summary>
    public int PeriodOf(DemandSeries item, int index) =>
        _slots is null ? item.Offset + index : Array.BinarySearch(_slots, SlotOf(item.Times![index]));

    /// <summary>The day that stands for a period: the middle one of a week, and the first of a month.</summary>
    public DateOnly DateOf(int period)
    {
        var slot = _slots![period];
        if (Period == PeriodLength.Month)
        {
            return DateOnly.MinValue.AddMonths(slot);
        }

        var days = Period == PeriodLength.Week ? (slot * SeasonGroup.DaysInWeek) + SeasonGroup.DaysToMidweek : slot;
        return DateOnly.FromDayNumber(Math.Min(_firstDay + days, DateOnly.MaxValue.DayNumber));
    }

    /// <summary>A period's days. It has none unless the log has a <see cref="Period"/>.</summary>
    public DaySpan DaysOf(int period) =>
        Period switch
        {
            null => default,
            PeriodLength.Day => new DaySpan(_firstDay + _slots![period], Count: 1),
            PeriodLength.Week => new DaySpan(
                _firstDay + (_slots![period] * SeasonGroup.DaysInWeek),
                SeasonGroup.DaysInWeek
            ),
            _ => DaySpan.MonthOf(DateOf(period).DayNumber, monthsOn: 0),
        };

    /// <summary>The periods before one that some days fall in, and the share of each that those days are.</summary>
    public (int Period, double Share)[] PeriodsIn(DaySpan days, int endPeriod)
    {
        var periods = new List<(int, double)>();
        var found = Array.BinarySearch(
            _slots!,
            SlotOf(new DateTimeOffset(DaySpan.DateOf(days.First), default, default))
        );

        // A week's slot is the nearest one, so the search may have landed one too late.
        var first = Math.Max(0, (found < 0 ? ~found : found) - 1);
        for (var period = first; period < endPeriod && DaysOf(period).First < days.End; period++)
        {
            if (DaysOf(period).Overlap(days) is var overlap and > 0)
            {
                periods.Add((period, (double)overlap / DaysOf(period).Count));
            }
        }

        return [.. periods];
    }

    /// <summary>How many periods of the calendar, in the log or not, lie between two of the log's.</summary>
    public int Distance(int earlier, int later) => _slots is null ? later - earlier : _slots[later] - _slots[earlier];

    /// <summary>The period a year before, or a negative number if the log does not have it.</summary>
    public int YearBefore(int period)
    {
        if (_slots is null)
        {
            return period - PeriodsPerYear;
        }

        var date = DateOf(period);
        var slotsBack =
            Period == PeriodLength.Day && date.Year > 1 ? date.DayNumber - date.AddYears(-1).DayNumber : PeriodsPerYear;
        return Array.BinarySearch(_slots, _slots[period] - slotsBack);
    }

    private static int DayOf(DateTimeOffset time) => DateOnly.FromDateTime(time.DateTime).DayNumber;

    private static PeriodLength? MeasurePeriod(IReadOnlyList<DemandSeries> series)
    {
        var earliest = series.Where(item => item.Times!.Count > 1).MinBy(item => item.Times![0])?.Times!;
        var gaps = earliest?.Zip(earliest.Skip(1), (earlier, later) => DayOf(later) - DayOf(earlier));
        var daysApart = gaps?.Take(GapsExamined).Min();
        return daysApart > 0 ? CalendarCycles.LengthOf(daysApart.Value) : null;
    }

    private int SlotOf(DateTimeOffset time) =>
        Period switch
        {
            PeriodLength.Day => DayOf(time) - _firstDay,
            PeriodLength.Week => (DayOf(time) - _firstDay + SeasonGroup.DaysToMidweek) / SeasonGroup.DaysInWeek,
            _ => ((time.Year - 1) * SeasonGroup.MonthsInYear) + time.Month - 1,
        };
}
