using static QcdMdp.Logs.Cells.CalendarFacts;

namespace QcdMdp.Logs.Cells;

/// <summary>A time written as one number. Its size tells which notation it is in.</summary>
internal static class NumericTime
{
    // 20240131 and 202401, for the years that a LogTime can have.
    private const long FirstYearMonthDay = (LogTime.FirstYear * 10_000) + 01_01;
    private const long LastYearMonthDay = (LogTime.LastYear * 10_000) + 12_31;
    private const long FirstYearAndPeriod = LogTime.FirstYear * 100;
    private const long LastYearAndPeriod = (LogTime.LastYear * 100) + MaxWeeksPerYear;

    // Rules of thumb: Excel's serial dates from 1954 to 2119, and Unix time from 1985 to 2096.
    private const long FirstExcelSerial = 20_000;
    private const long EndExcelSerial = 80_000;
    private const long FirstUnixSecond = 500_000_000;
    private const long EndUnixSecond = 4_000_000_000;
    private const long FirstUnixMillisecond = FirstUnixSecond * TimeSpan.MillisecondsPerSecond;
    private const long EndUnixMillisecond = EndUnixSecond * TimeSpan.MillisecondsPerSecond;

    // Not 31 December, because Excel counts a 29 February 1900 that never was.
    private static readonly DateOnly ExcelEpoch = new(1899, 12, 30);
    private static readonly DateOnly UnixEpoch = new(1970, 1, 1);

    /// <summary>Reads 20240131, 202401, an Excel serial date, Unix time or a running number.</summary>
    /// <param name="number">The cell's number.</param>
    /// <param name="isWeeks">True if 202401 is a week and not a month.</param>
    public static LogTime? Read(double number, bool isWeeks)
    {
        var whole = (long)number;
        return whole switch
        {
            >= FirstYearMonthDay and <= LastYearMonthDay => YearMonthDay(whole),
            >= FirstYearAndPeriod and <= LastYearAndPeriod => YearAndPeriod(whole, isWeeks),
            >= FirstExcelSerial and < EndExcelSerial => After(ExcelEpoch, (long)Math.Round(number * SecondsPerDay)),
            >= FirstUnixSecond and < EndUnixSecond => After(UnixEpoch, whole),
            >= FirstUnixMillisecond and < EndUnixMillisecond => After(
                UnixEpoch,
                whole / TimeSpan.MillisecondsPerSecond
            ),
            _ => LogTime.RunningNumber(number),
        };
    }

    /// <summary>True for a number such as 202413, which can be a week but not a month.</summary>
    public static bool CanOnlyBeWeek(long number) =>
        number is >= FirstYearAndPeriod and <= LastYearAndPeriod && SplitLastTwoDigits(number).Last > MonthsPerYear;

    private static LogTime? YearMonthDay(long number)
    {
        var (yearAndMonth, day) = SplitLastTwoDigits(number);
        var (year, month) = SplitLastTwoDigits(yearAndMonth);
        return LogTime.Day(year, month, day);
    }

    private static LogTime? YearAndPeriod(long number, bool isWeeks)
    {
        var (year, period) = SplitLastTwoDigits(number);
        return isWeeks ? LogTime.Week(year, period) : LogTime.Month(year, period);
    }

    private static (long Leading, long Last) SplitLastTwoDigits(long number) => Math.DivRem(number, 100);

    private static LogTime After(DateOnly epoch, long seconds)
    {
        var (days, secondsOfDay) = Math.DivRem(seconds, SecondsPerDay);
        return new LogTime(LogPeriod.Day, epoch.DayNumber + (int)days, (int)secondsOfDay);
    }
}
