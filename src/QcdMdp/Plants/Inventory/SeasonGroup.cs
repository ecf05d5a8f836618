namespace QcdMdp.Inventory;

/// <summary>
/// The seasons that some items share, as factors on mean demand. A cycle that the log did not show is null.
/// </summary>
/// <param name="Weekdays">Seven, from Monday.</param>
/// <param name="DaysOfMonth">Thirty-one, for paydays and the like.</param>
/// <param name="Year">
/// For days and weeks, one for each day of a leap year; a week has that of its middle day. For months, twelve. With no
/// dates, one for each step of a cycle of 12 or 52.
/// </param>
internal sealed record SeasonGroup(double[]? Weekdays, double[]? DaysOfMonth, double[]? Year)
{
    public const int DaysInWeek = 7;
    public const int MostDaysInMonth = 31;
    public const int DaysInLeapYear = 366;
    public const int WeeksInYear = 52;
    public const int MonthsInYear = 12;

    /// <summary>From a week's first day to its middle one.</summary>
    public const int DaysToMidweek = 3;

    /// <summary>A limit, since sales are divided by a factor.</summary>
    public const double LeastFactor = 0.02;

    public static SeasonGroup None { get; } = new(null, null, null);

    /// <summary>A date's index in <see cref="Year"/>, which is the same in every year.</summary>
    public static int DayOfLeapYear(DateOnly date)
    {
        const int February = 2;
        var skipsLeapDay = date.Month > February && !DateTime.IsLeapYear(date.Year);
        return skipsLeapDay ? date.DayOfYear : date.DayOfYear - 1;
    }
}
