namespace QcdMdp.Logs.Cells;

/// <summary>The sizes of the Gregorian calendar and of the clock.</summary>
internal static class CalendarFacts
{
    public const int DaysPerWeek = 7;
    public const int MonthsPerQuarter = 3;
    public const int MonthsPerYear = 12;
    public const int QuartersPerYear = 4;
    public const int DaysPerCommonYear = 365;
    public const int DaysPerLeapYear = 366;
    public const int MaxDaysPerMonth = 31;
    public const int MaxWeeksPerYear = 53;
    public const int SecondsPerDay = 24 * 60 * 60;

    /// <summary>The weekday of a <see cref="DateOnly.DayNumber"/>, from 0 for Monday. Day 0 was a Monday.</summary>
    public static int Weekday(int dayNumber) => dayNumber % DaysPerWeek;

    /// <summary>A number that rises by one with each calendar month.</summary>
    public static int MonthNumber(int dayNumber)
    {
        var date = DateOnly.FromDayNumber(dayNumber);
        return (date.Year * MonthsPerYear) + date.Month;
    }

    public static bool IsFirstOfMonth(int dayNumber) => DateOnly.FromDayNumber(dayNumber).Day == 1;

    public static bool IsLastOfMonth(int dayNumber) => IsFirstOfMonth(dayNumber + 1);
}
