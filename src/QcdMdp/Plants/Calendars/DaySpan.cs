namespace QcdMdp.Calendars;

/// <summary>Days in a row, by their <see cref="DateOnly.DayNumber"/>. A period with no date has none.</summary>
internal readonly record struct DaySpan(int First, int Count)
{
    /// <summary>One past the last.</summary>
    public int End => First + Count;

    /// <summary>The nearest date that there is to a day number.</summary>
    public static DateOnly DateOf(int day) => DateOnly.FromDayNumber(Math.Clamp(day, 0, DateOnly.MaxValue.DayNumber));

    /// <summary>The calendar month that is some months after a day's.</summary>
    public static DaySpan MonthOf(int day, int monthsOn)
    {
        const int MonthsInYear = 12;
        var date = DateOf(day);
        var (yearsOn, monthIndex) = Math.DivRem(date.Month - 1 + monthsOn, MonthsInYear);
        var first = new DateOnly(Math.Min(date.Year + yearsOn, DateOnly.MaxValue.Year), monthIndex + 1, day: 1);
        return new DaySpan(first.DayNumber, DateTime.DaysInMonth(first.Year, first.Month));
    }

    public int Overlap(DaySpan other) => Math.Max(0, Math.Min(End, other.End) - Math.Max(First, other.First));
}
