using QcdMdp.Logs.Cells;

namespace QcdMdp.Logs.Entries;

/// <summary>What a log's distinct day numbers, in rising order, say about the length of its periods.</summary>
internal static class DateSpacing
{
    public static LogPeriod PeriodOf(int[] days)
    {
        if (AreMonthBoundaries(days))
        {
            return LogPeriod.Month;
        }

        if (AreWeekly(days))
        {
            return LogPeriod.Week;
        }

        return AreRoughlyMonthly(days) ? LogPeriod.Month : LogPeriod.Day;
    }

    /// <summary>From 0 for Monday.</summary>
    public static int CommonestWeekday(int[] days) =>
        days.CountBy(CalendarFacts.Weekday).MaxBy(count => count.Value).Key;

    /// <summary>The multiples of a period that a log may be kept in, longest first.</summary>
    public static int[] PossibleStrides(LogPeriod? period, int dateCount) =>
        period switch
        {
            LogPeriod.Month when dateCount >= Thresholds.Spacing.MinDatesForMonthStride =>
            [
                CalendarFacts.MonthsPerYear,
                CalendarFacts.MonthsPerQuarter,
            ],

            // Four-week accounting periods, and fortnights.
            LogPeriod.Week when dateCount >= Thresholds.Spacing.MinDatesForWeekStride => [4, 2],
            _ => [],
        };

    private static bool AreMonthBoundaries(int[] days) =>
        days.Length >= Thresholds.Spacing.MinMonthBoundaries
        && (days.All(CalendarFacts.IsFirstOfMonth) || days.All(CalendarFacts.IsLastOfMonth));

    private static bool AreWeekly(int[] days)
    {
        var weekday = CommonestWeekday(days);
        var onThatDay = days.Count(day => CalendarFacts.Weekday(day) == weekday);
        return days.Length >= Thresholds.Spacing.MinWeeklyDates
            && onThatDay >= Thresholds.Spacing.SameWeekdayShare * days.Length;
    }

    // Such as a stock count on the last working day of each month.
    private static bool AreRoughlyMonthly(int[] days)
    {
        var months = Array.ConvertAll(days, CalendarFacts.MonthNumber);
        return days.Length >= Thresholds.Spacing.MinLooseMonthlyDates
            && months.Distinct().Count() == days.Length
            && months[^1] - months[0] < Thresholds.Spacing.MaxMonthsPerDate * days.Length;
    }
}
