using static QcdMdp.Logs.Cells.CalendarFacts;

namespace QcdMdp.Logs.Cells;

/// <summary>A day, week or month, or the running number of a period. A factory gives null for no such time.</summary>
/// <param name="Precision">How long a period the text names, or null if it is only a running number.</param>
/// <param name="Ordinal">The <see cref="DateOnly.DayNumber"/> of the period's first day, or the running number.</param>
/// <param name="Seconds">The time of day.</param>
internal readonly record struct LogTime(LogPeriod? Precision, int Ordinal, int Seconds = 0)
{
    // A rule of thumb: wide enough for any log, and narrow enough that most quantities and codes are not years.
    public const int FirstYear = 1900;
    public const int LastYear = 2200;

    // Two-digit years run from 1970 to 2069.
    private const int FirstTwoDigitYearOf1900s = 70;

    /// <summary>False for a running number.</summary>
    public bool IsDate => Precision is not null;

    /// <summary>A time before the trading day starts is a late hour of the day before.</summary>
    public LogTime InDayFrom(int startSeconds) =>
        Precision == LogPeriod.Day && Seconds < startSeconds
            ? new(Precision, Ordinal - 1, Seconds + (int)TimeSpan.SecondsPerDay)
            : this;

    public static LogTime? Day(long year, long month, long day)
    {
        if (!IsYear(year) || month is < 1 or > MonthsPerYear)
        {
            return null;
        }

        if (day < 1 || day > DateTime.DaysInMonth((int)year, (int)month))
        {
            return null;
        }

        return new LogTime(LogPeriod.Day, new DateOnly((int)year, (int)month, (int)day).DayNumber);
    }

    /// <summary>An ISO week: the first is the one that holds 4 January, and week 0 is the one before.</summary>
    public static LogTime? Week(long year, long week)
    {
        if (!IsYear(year) || week is < 0 or > MaxWeeksPerYear)
        {
            return null;
        }

        var fourthOfJanuary = new DateOnly((int)year, month: 1, day: 4).DayNumber;
        var firstMonday = fourthOfJanuary - Weekday(fourthOfJanuary);
        return new LogTime(LogPeriod.Week, firstMonday + (DaysPerWeek * ((int)week - 1)));
    }

    public static LogTime? Month(long year, long month) =>
        Day(year, month, day: 1) is { } firstDay ? firstDay with { Precision = LogPeriod.Month } : null;

    /// <summary>A quarter stands for its first month. The spacing of the log shows later that it is longer.</summary>
    public static LogTime? Quarter(long year, long quarter) => Month(year, (MonthsPerQuarter * (quarter - 1)) + 1);

    public static LogTime? RunningNumber(double number)
    {
        var isValid = number is >= 0 and <= int.MaxValue && double.IsInteger(number);
        return isValid ? new LogTime(Precision: null, (int)number) : null;
    }

    public static bool IsYear(long year) => year is >= FirstYear and <= LastYear;

    public static bool IsTwoDigitYear(long year) => year is >= 0 and <= 99;

    /// <summary>Gives a two-digit year its century, and leaves any other number as it is.</summary>
    public static long FullYear(long year)
    {
        if (!IsTwoDigitYear(year))
        {
            return year;
        }

        return year < FirstTwoDigitYearOf1900s ? 2000 + year : 1900 + year;
    }
}
