namespace QcdMdp.Logs.Cells;

/// <summary>
/// Lets the cells that have one reading vote on those that have two: 13/01/2024 puts the day first, and 2,5 makes the
/// comma decimal. Null means that the vote settles nothing.
/// </summary>
internal static class NotationSurvey
{
    public static DateOrder? FindDateOrder(IEnumerable<string> dates)
    {
        var dayFirstVotes = 0L;
        var monthFirstVotes = 0L;
        var orderMatters = false;
        var daysIfDayFirst = new HashSet<int>();
        var daysIfMonthFirst = new HashSet<int>();
        foreach (var text in dates)
        {
            var dayFirst = DateText.Read(text, DateOrder.DayFirst, out var dependsOnOrder);
            var monthFirst = DateText.Read(text, DateOrder.MonthFirst, out _);
            if (!dependsOnOrder)
            {
                continue;
            }

            orderMatters |= dayFirst != monthFirst;
            if (dayFirst is not null && monthFirst is not null)
            {
                daysIfDayFirst.Add(dayFirst.Value.Ordinal);
                daysIfMonthFirst.Add(monthFirst.Value.Ordinal);
            }
            else if (dayFirst is not null)
            {
                dayFirstVotes++;
            }
            else if (monthFirst is not null)
            {
                monthFirstVotes++;
            }

            var isUnanimous = dayFirstVotes == 0 || monthFirstVotes == 0;
            if (isUnanimous && dayFirstVotes + monthFirstVotes >= Thresholds.Notation.EnoughVotes)
            {
                break;
            }
        }

        if (!orderMatters)
        {
            return DateOrder.DayFirst;
        }

        if (dayFirstVotes + monthFirstVotes == 0)
        {
            return OrderThatGivesMonths(daysIfDayFirst, daysIfMonthFirst);
        }

        if (Outvotes(dayFirstVotes, monthFirstVotes))
        {
            return DateOrder.DayFirst;
        }

        return Outvotes(monthFirstVotes, dayFirstVotes) ? DateOrder.MonthFirst : null;
    }

    public static bool? FindDecimalComma(IEnumerable<string> numbers)
    {
        var commaVotes = 0;
        var pointVotes = 0;
        foreach (var text in numbers)
        {
            var fitsComma = NumberText.Read(text, decimalComma: true) is not null;
            var fitsPoint = NumberText.Read(text, decimalComma: false) is not null;
            if (fitsComma && !fitsPoint)
            {
                commaVotes++;
            }
            else if (fitsPoint && !fitsComma)
            {
                pointVotes++;
            }

            if (commaVotes + pointVotes == Thresholds.Notation.EnoughVotes)
            {
                break;
            }
        }

        if (Outvotes(commaVotes, pointVotes))
        {
            return true;
        }

        return Outvotes(pointVotes, commaVotes) ? false : null;
    }

    private static bool Outvotes(long votes, long otherVotes) => votes > otherVotes * Thresholds.Notation.WinningRatio;

    // 1/1/2023 to 1/12/2024 are two years of months, and not the first twelve days of two Januaries.
    private static DateOrder? OrderThatGivesMonths(HashSet<int> daysIfDayFirst, HashSet<int> daysIfMonthFirst)
    {
        var dayFirstGivesMonths = AreMonths(daysIfDayFirst);
        if (dayFirstGivesMonths == AreMonths(daysIfMonthFirst))
        {
            return null;
        }

        return dayFirstGivesMonths ? DateOrder.DayFirst : DateOrder.MonthFirst;
    }

    private static bool AreMonths(HashSet<int> days) =>
        days.Count > CalendarFacts.MonthsPerYear && days.All(CalendarFacts.IsFirstOfMonth);
}
