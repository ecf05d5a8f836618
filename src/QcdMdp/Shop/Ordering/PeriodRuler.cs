using QcdMdp.Calendars;
using QcdMdp.Fitting;
using QcdMdp.Inventory;

namespace QcdMdp.Ordering;

/// <summary>
/// Measures the time between dates in a log's periods. In a daily log, only its trading weekdays count.
/// </summary>
internal sealed class PeriodRuler
{
    private const int DaysInWeek = SeasonGroup.DaysInWeek;
    private const double DaysInMonth = 365.25 / SeasonGroup.MonthsInYear;

    private readonly PeriodLength _period;
    private readonly HashSet<DayOfWeek> _tradingDays;

    /// <exception cref="ScenarioException">The log is not by day, week or month.</exception>
    public PeriodRuler(IReadOnlyList<DemandSeries> series)
    {
        var timeline = new Timeline(series);
        _period = timeline.Period
            ?? throw new ScenarioException(
                "Purchases have dates, but the log's periods are not dated days, weeks or months. "
                    + "Leave them out, and give leadTimes."
            );

        // A short log may just not have reached some weekday yet.
        var showsWeek = timeline.Count > 2 * DaysInWeek;
        _tradingDays = showsWeek
            ? [.. Enumerable.Range(0, timeline.Count).Select(period => timeline.DateOf(period).DayOfWeek)]
            : [.. Enum.GetValues<DayOfWeek>()];
        Now = DaySpan.DateOf(timeline.DaysOf(timeline.Count - 1).End);
    }

    /// <summary>The day after the log's end.</summary>
    public DateOnly Now { get; }

    /// <summary>The nearest whole number of periods. It is below 0 if the second date is the earlier.</summary>
    public int Between(DateOnly from, DateOnly to)
    {
        var days = to.DayNumber - from.DayNumber;
        if (days < 0)
        {
            return -Between(to, from);
        }

        if (_period != PeriodLength.Day)
        {
            return (int)Math.Round(days / (_period == PeriodLength.Week ? DaysInWeek : DaysInMonth));
        }

        var inPartWeek = Enumerable
            .Range(0, days % DaysInWeek)
            .Count(day => _tradingDays.Contains(from.AddDays(day).DayOfWeek));
        return (days / DaysInWeek * _tradingDays.Count) + inPartWeek;
    }
}
