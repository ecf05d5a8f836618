using QcdMdp.Inventory;
using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Reading;
using static QcdMdp.Logs.Cells.CalendarFacts;

namespace QcdMdp.Logs.Entries;

/// <summary>
/// Numbers a log's periods from 0. A day that is not among its ordinals gets no number, but such a week or month is a
/// gap.
/// </summary>
internal sealed class Timeline
{
    private readonly int[] _ordinals;

    // Null for running numbers.
    private readonly LogPeriod? _period;

    // The day on which a week starts, from 0 for Monday.
    private readonly int _firstWeekday;

    // The weeks or months in one period: 2 for fortnights, 3 for quarters.
    private readonly int _stride;

    // When each period began, at midnight UTC. Null for running numbers.
    private readonly DateTimeOffset[]? _startTimes;

    /// <param name="file">For messages.</param>
    /// <param name="ordinals">Every day number or running number in the log, once each and in rising order.</param>
    /// <param name="ownPeriod">The period that the log is kept in, or null for running numbers.</param>
    /// <param name="wanted">The period that the user asks for.</param>
    /// <param name="summary">Told what was assumed.</param>
    public Timeline(string file, int[] ordinals, LogPeriod? ownPeriod, LogPeriod? wanted, SummaryBuilder summary)
    {
        _ordinals = ordinals;
        _period = wanted ?? ownPeriod;
        _firstWeekday = ownPeriod == LogPeriod.Week ? DateSpacing.CommonestWeekday(_ordinals) : 0;
        _stride = wanted is null ? FindStride() : 1;
        if (_stride > 1 && _period is { } unit)
        {
            summary.Note(
                Invariant(
                    $"The dates are {_stride} {MessageText.KebabCase(unit)}s apart, and that is taken as one period."
                )
            );
        }

        var count = IndexOf(_ordinals[^1]) + 1L;
        Limits.CheckPeriods(file, "the log", periods: count, totalPeriods: count);
        Count = (int)count;
        _startTimes = _period is null ? null : [.. Enumerable.Range(0, Count).Select(MidnightOf)];
    }

    /// <summary>The periods from the first to the last.</summary>
    public int Count { get; }

    /// <summary>By period: true for a day that has no row and sold nothing. Null if there is none.</summary>
    public bool[]? Quiet { get; init; }

    /// <summary>
    /// By period: true for a day whose rows are zero because nobody could buy. Null if there is none.
    /// </summary>
    public bool[]? Closed { get; init; }

    /// <summary>A day number as a date, or a running number as it is.</summary>
    public string NameOf(int ordinal) =>
        _period is null ? Invariant($"{ordinal}") : Invariant($"{DateOnly.FromDayNumber(ordinal):yyyy-MM-dd}");

    /// <summary>The period that one of the log's day numbers or running numbers falls in.</summary>
    public int IndexOf(int ordinal) => UnitsSinceStart(ordinal) / _stride;

    public DateTimeOffset? StartTime(int index) => _startTimes?[index];

    /// <summary>The days in a period, or null if the log has no dates.</summary>
    public int? DaysIn(int index) =>
        _period switch
        {
            null => null,
            LogPeriod.Day => _stride,
            LogPeriod.Week => CalendarFacts.DaysPerWeek * _stride,
            _ => StartDate(index).AddMonths(_stride).DayNumber - StartDate(index).DayNumber,
        };

    /// <summary>The starts of a run of periods. All items share one array.</summary>
    public IReadOnlyList<DateTimeOffset>? StartTimes(int first, int count)
    {
        if (_startTimes is null)
        {
            return null;
        }

        return new ArraySegment<DateTimeOffset>(_startTimes, first, count);
    }

    /// <summary>The summary so far, with what the timeline knows.</summary>
    public LogSummary Summarise(SummaryBuilder summary, LogLayout layout, List<ItemTotal> totals) =>
        summary.Build(layout, [.. totals], periods: Count) with
        {
            Period = _stride == 1 ? _period : null,
            First = _period is null ? null : StartDate(0),
            Last = _period is null ? null : StartDate(Count - 1),
        };

    public static ItemTotal TotalOf(DemandSeries item) => new(item.Key, item.Demand.Sum(units => (long)(units ?? 0)));

    private int FindStride() =>
        DateSpacing
            .PossibleStrides(_period, _ordinals.Length)
            .FirstOrDefault(stride => _ordinals.All(day => UnitsSinceStart(day) % stride == 0), defaultValue: 1);

    /// <summary>The open days, weeks, months or running numbers since the log's first.</summary>
    private int UnitsSinceStart(int ordinal) =>
        _period switch
        {
            LogPeriod.Day when _ordinals[^1] - _ordinals[0] == _ordinals.Length - 1 => ordinal - _ordinals[0],
            LogPeriod.Day => Array.BinarySearch(_ordinals, ordinal),
            LogPeriod.Week => (StartOfWeek(ordinal) - StartOfWeek(_ordinals[0])) / DaysPerWeek,
            LogPeriod.Month => MonthNumber(ordinal) - MonthNumber(_ordinals[0]),
            _ => ordinal - _ordinals[0],
        };

    private int StartOfWeek(int day) => day - ((day - _firstWeekday) % DaysPerWeek);

    private DateOnly StartDate(int index)
    {
        if (_period == LogPeriod.Day)
        {
            return DateOnly.FromDayNumber(_ordinals[index]);
        }

        var units = index * _stride;
        if (_period == LogPeriod.Week)
        {
            return DateOnly.FromDayNumber(StartOfWeek(_ordinals[0]) + (units * DaysPerWeek));
        }

        var firstDate = DateOnly.FromDayNumber(_ordinals[0]);
        return new DateOnly(firstDate.Year, firstDate.Month, day: 1).AddMonths(units);
    }

    private DateTimeOffset MidnightOf(int index) => new(StartDate(index), TimeOnly.MinValue, TimeSpan.Zero);
}
