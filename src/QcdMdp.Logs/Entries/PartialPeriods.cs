using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Entries;

/// <summary>A first or last week or month that the log covers only in part would read as a fall in demand.</summary>
internal static class PartialPeriods
{
    /// <summary>The day numbers that lie in whole periods, or all of them if no period is whole.</summary>
    /// <param name="days">The log's day numbers, in rising order.</param>
    /// <param name="period">What they are summed by: weeks from Monday, or months.</param>
    /// <param name="summary">Told what is left out.</param>
    public static int[] Trim(int[] days, LogPeriod period, SummaryBuilder summary)
    {
        // A firm that never sells at weekends has had its whole week by Friday.
        var showsWeekdays = days[^1] - days[0] + 1 >= Thresholds.Days.MinSpanForWeekdays - 2;
        var weekdays = days.Select(CalendarFacts.Weekday).ToHashSet();
        int[][] ends = [DaysOfPeriod(days[0], period), DaysOfPeriod(days[^1], period)];
        var partial = ends.DistinctBy(end => end[0]).Where(IsPartial).ToList();
        var kept = days.Except(partial.SelectMany(end => end)).ToArray();
        var name = MessageText.KebabCase(period);
        if (kept.Length == 0)
        {
            summary.Note($"The log covers no whole {name}, so each total is of only part of one.");
            return days;
        }

        foreach (var end in partial)
        {
            summary.Count(Irregularity.PartialPeriods);
            summary.Note(
                Invariant(
                    $"The log covers only part of the {name} from {DateOnly.FromDayNumber(end[0]):yyyy-MM-dd}, "
                        + $"which is left out."
                )
            );
        }

        return kept;

        bool IsPartial(int[] end)
        {
            var trading = end.Where(day => !showsWeekdays || weekdays.Contains(CalendarFacts.Weekday(day))).ToList();
            return trading.Count(day => day < days[0] || day > days[^1])
                > Thresholds.Days.MaxMissingShare * trading.Count;
        }
    }

    private static int[] DaysOfPeriod(int day, LogPeriod period)
    {
        if (period == LogPeriod.Week)
        {
            return [.. Enumerable.Range(day - CalendarFacts.Weekday(day), CalendarFacts.DaysPerWeek)];
        }

        var date = DateOnly.FromDayNumber(day);
        return [.. Enumerable.Range(day - date.Day + 1, DateTime.DaysInMonth(date.Year, date.Month))];
    }
}
