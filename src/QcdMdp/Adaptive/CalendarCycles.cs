namespace QcdMdp.Adaptive;

/// <summary>The two cycles that are looked for unasked, and the spacing of periods at which each makes sense.</summary>
internal static class CalendarCycles
{
    public const int Week = 7;
    public const int Year = 12;

    /// <summary>Daily periods, allowing for the days on which a shop is shut.</summary>
    public static bool IsDaily(double daysApart) => daysApart < 5;

    public static bool IsMonthly(double daysApart) => daysApart is > 25 and < 35;

    public static bool Suits(int period, double daysApart) =>
        period == Week ? IsDaily(daysApart) : IsMonthly(daysApart);
}
