using QcdMdp.Inventory;

namespace QcdMdp.Forecasting;

/// <summary>The two cycles that are looked for unasked, and the spacing of periods at which each makes sense.</summary>
internal static class CalendarCycles
{
    public const int Week = 7;
    public const int Year = 12;

    /// <summary>The ranges allow for the periods in which a shop is shut. Null for any other spacing.</summary>
    public static PeriodLength? LengthOf(double daysApart) =>
        daysApart switch
        {
            < 5 => PeriodLength.Day,
            < 15 => PeriodLength.Week,
            > 25 and < 35 => PeriodLength.Month,
            _ => null,
        };

    public static bool Suits(int period, double daysApart) =>
        LengthOf(daysApart) == (period == Week ? PeriodLength.Day : PeriodLength.Month);
}
