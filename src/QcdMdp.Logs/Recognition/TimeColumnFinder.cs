using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Chooses the columns that give the time: a date, else a year and its parts, else a running number.</summary>
internal static class TimeColumnFinder
{
    /// <summary>How well a header speaks for the day of the sale, best first.</summary>
    private enum DateStanding
    {
        Plain,
        OfSale,
        OfInvoice,
        Unmarked,
        OtherEvent,
    }

    public static TimeColumns? Find(List<Column> columns)
    {
        var candidates = columns.FindAll(CouldBeTime);
        var date = FindDate(candidates);
        var split = FindSplit(candidates);
        if (date is not null && (split is null || !IsIncidental(date)))
        {
            return new SingleTimeColumn(date, clock: columns.Find(column => column.IsText && HoldsClocks(column)));
        }

        if (split is not null)
        {
            return split;
        }

        return candidates
            .Select(column => new SingleTimeColumn(column))
            .Where(time => time.HoldsTimes())
            .MaxBy(time => time.Column.CountDistinctCells());
    }

    /// <summary>The columns that the user names. If their headers say nothing they are year, month and day.</summary>
    /// <returns>Null if they are too many.</returns>
    public static TimeColumns? Interpret(List<Column> columns) =>
        columns switch
        {
            [var only] => new SingleTimeColumn(only),
            [var date, var clock] when HoldsClocks(clock) => new SingleTimeColumn(date, clock),
            _ when FindSplit(columns) is { } split && split.All.Count == columns.Count => split,
            [var year, var month] => new SplitTimeColumns(year) { Month = month },
            [var year, var month, var day] => new SplitTimeColumns(year) { Month = month, Day = day },
            _ => null,
        };

    /// <summary>The columns with as good a claim as a date to be the day of the sale, and with other days.</summary>
    public static List<Column> FindRivals(Column date, List<Column> others) =>
        others.FindAll(other =>
            other.IsDate
            && Standing(other) == Standing(date)
            && !IsCodeThatLooksLikeDate(other)
            && other.CountDistinctExamples() > 1
            && new SingleTimeColumn(other).FinestPrecision() == new SingleTimeColumn(date).FinestPrecision()
            && !other.HasMoreBlanksThan(Thresholds.Content.MaxBlankDateShare)
            && !GiveSamePeriods(date, other)
        );

    public static Column? FindYear(List<Column> columns) => columns.Find(HoldsYears);

    private static bool CouldBeTime(Column column)
    {
        var isHeadedAsTime = column.Name.IsCalendar() && column.Role is ColumnRole.NotUnits or ColumnRole.Unknown;
        return !column.IsEmpty && (column.IsDate || isHeadedAsTime);
    }

    private static bool HoldsClocks(Column column) => column.IsMostly(ClockText.IsClock);

    // Two digits are a year only under a header that says nothing else.
    private static bool HoldsYears(Column column)
    {
        var mayBeShort = column.Name.IsOneOf(Term.Year);
        return column.Name.Mentions(Term.Year) && column.IsMostly(cell => IsYear(PeriodNumber.Read(cell)));

        bool IsYear(long number) => LogTime.IsYear(number) || (mayBeShort && LogTime.IsTwoDigitYear(number));
    }

    // The start and the end of a period go together, and so do a date and the same with a time of day.
    private static bool GiveSamePeriods(Column first, Column second)
    {
        var days = first.Cells.Zip(second.Cells, (one, other) => (One: DayOf(one), Other: DayOf(other))).ToList();
        var pairs = days.Where(pair => pair is (not null, not null)).Distinct().ToList();
        var agreeing = days.Count(pair => pair.One == pair.Other);
        return agreeing >= (1 - Thresholds.Evidence.MaxExceptionShare) * days.Count
            || (
                pairs.Count == pairs.DistinctBy(pair => pair.One).Count()
                && pairs.Count == pairs.DistinctBy(pair => pair.Other).Count()
            );

        static int? DayOf(string cell) => DateText.Read(cell)?.Ordinal;
    }

    private static DateStanding Standing(Column date) =>
        date.Name switch
        {
            var name when name.Mentions(Term.SecondaryDate) || name.IsCustomer() => DateStanding.OtherEvent,
            var name when name.IsOneOf(Term.Date) => DateStanding.Plain,
            var name when name.Mentions(Term.PrimaryDate) => DateStanding.OfSale,
            var name when name.Mentions(Term.InvoiceDate) => DateStanding.OfInvoice,
            _ => DateStanding.Unmarked,
        };

    // The date of the sale beats that of shipping, then days beat months, a full column wins, and a telling header.
    private static Column? FindDate(List<Column> candidates) =>
        candidates
            .Where(column => new SingleTimeColumn(column).HoldsDates() && !IsCodeThatLooksLikeDate(column))
            .OrderBy(column => Standing(column) == DateStanding.OtherEvent)
            .ThenBy(column => new SingleTimeColumn(column).FinestPrecision())
            .ThenBy(column => column.HasMoreBlanksThan(Thresholds.Content.MaxBlankDateShare))
            .ThenBy(column => column.CountDistinctExamples() == 1)
            .ThenBy(Standing)
            .ThenByDescending(column => column.Name.IsCalendar())
            .FirstOrDefault();

    // Such as the part number 10-11-12.
    private static bool IsCodeThatLooksLikeDate(Column column) =>
        !column.IsNumeric && column.Name.IsCode() && !column.Name.IsCalendar();

    // Such as an expiry date, or the day of the export on every row.
    private static bool IsIncidental(Column date) =>
        date.Name.Mentions(Term.SecondaryDate) || date.CountDistinctExamples() == 1;

    private static SplitTimeColumns? FindSplit(List<Column> columns)
    {
        if (FindYear(columns) is not { } year)
        {
            return null;
        }

        var others = columns.FindAll(column => column != year);
        var month = FindPart(others, Term.Month, CalendarFacts.MonthsPerYear) ?? columns.Find(HoldsAccountingMonths);
        var day = FindPart(others, Term.Day, CalendarFacts.MaxDaysPerMonth);
        if (month is not null && day is not null)
        {
            return new SplitTimeColumns(year) { Month = month, Day = day };
        }

        if (FindPart(others, Term.Week, CalendarFacts.MaxWeeksPerYear) is { } week)
        {
            return new SplitTimeColumns(year) { Week = week };
        }

        if (month is not null)
        {
            return new SplitTimeColumns(year) { Month = month };
        }

        var quarter = FindPart(others, Term.Quarter, CalendarFacts.QuartersPerYear);
        return quarter is null ? null : new SplitTimeColumns(year) { Quarter = quarter };
    }

    private static Column? FindPart(List<Column> columns, Term part, int largest)
    {
        return columns.Find(column =>
            column.Name.Mentions(part)
            && !OnlySoundsLike(part, column.Name)
            && column.IsMostly(cell => IsInRange(PeriodNumber.ReadMonth(cell)))
        );

        bool IsInRange(long number) => number >= 0 && number <= largest;
    }

    // The day of the week is neither a day nor a week, and the day of the month is not a month.
    private static bool OnlySoundsLike(Term part, HeaderName name)
    {
        var saysDay = name.Folded.Contains("day", StringComparison.Ordinal);
        return name.Folded == "weekend" || (saysDay && (name.Mentions(Term.Week) || part == Term.Month));
    }

    private static bool HoldsAccountingMonths(Column column) =>
        column.Name.Folded.StartsWith("period", StringComparison.Ordinal)
        && column.Examples.All(cell => PeriodNumber.Read(cell) is >= 1 and <= CalendarFacts.MonthsPerYear);
}
