namespace QcdMdp.Logs.Cells;

/// <summary>A point in a log's time.</summary>
/// <param name="Grain">How long a period the text names, or null if it is only a running number.</param>
/// <param name="At">The <see cref="DateOnly.DayNumber"/> of the period's first day, or the running number.</param>
/// <param name="Seconds">The time of day.</param>
internal readonly record struct Stamp(LogPeriod? Grain, int At, int Seconds = 0)
{
    public static Stamp? Day(long year, long month, long day) =>
        IsYear(year) && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth((int)year, (int)month)
            ? new Stamp(LogPeriod.Day, new DateOnly((int)year, (int)month, (int)day).DayNumber)
            : null;

    public static Stamp? Month(long year, long month) =>
        Day(year, month, 1) is { } first ? first with { Grain = LogPeriod.Month } : null;

    /// <summary>An ISO week: the first is the one that holds 4 January.</summary>
    public static Stamp? Week(long year, long week) =>
        Day(year, 1, 4) is { } fourth && week is >= 0 and <= 53
            ? new Stamp(LogPeriod.Week, fourth.At - (fourth.At % 7) + (7 * ((int)week - 1)))
            : null;

    public static bool IsYear(long year) => year is >= 1900 and <= 2200;

    public static long FullYear(long year) => year >= 100 ? year : year + (year < 70 ? 2000 : 1900);

    /// <summary>Reads 20240131, 202401, an Excel serial date, Unix time or a running number.</summary>
    public static Stamp? FromNumber(double number, bool weeks)
    {
        var whole = (long)Math.Clamp(number, -1, 1e15);
        return whole switch
        {
            >= 19000101 and <= 22001231 => Day(whole / 10000, whole / 100 % 100, whole % 100),
            >= 190000 and <= 220053 => weeks ? Week(whole / 100, whole % 100) : Month(whole / 100, whole % 100),
            >= 20000 and < 80000 => After(new DateOnly(1899, 12, 30), (long)Math.Round(number * 86400)),
            >= 500_000_000 and < 4_000_000_000 => After(new DateOnly(1970, 1, 1), whole),
            >= 500_000_000_000 and < 4_000_000_000_000 => After(new DateOnly(1970, 1, 1), whole / 1000),
            _ => Running(number),
        };
    }

    public static Stamp? Running(double number) =>
        number is >= 0 and <= int.MaxValue && double.IsInteger(number) ? new Stamp(null, (int)number) : null;

    private static Stamp After(DateOnly epoch, long seconds) =>
        new(LogPeriod.Day, epoch.DayNumber + (int)(seconds / 86400), (int)(seconds % 86400));
}
