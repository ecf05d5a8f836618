using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>The headers of a wide table that are periods: Jan-98, 2000-01, W0, d_1, or the names of months.</summary>
internal static class PeriodHeaders
{
    /// <summary>The headers that a message shows as examples.</summary>
    private const int ExampleCount = 4;

    /// <param name="columns">The table's columns.</param>
    /// <param name="allowNumbered">False if headers such as P1, P2 and P3 are more likely to be products.</param>
    public static List<Column> Find(List<Column> columns, bool allowNumbered)
    {
        var quantities = columns.FindAll(CouldHoldQuantities);
        var dates = quantities.FindAll(column => DateText.IsDate(PeriodText(column)));
        if (dates.Count >= Thresholds.Wide.MinDateHeaders)
        {
            return OfOneMeasure(dates);
        }

        var months = quantities.FindAll(column => DateWords.IsMonth(column.Header));
        if (months.Count >= Thresholds.Wide.MinUndatedHeaders)
        {
            return months;
        }

        return allowNumbered ? FindNumbered(quantities) : [];
    }

    /// <summary>Each column's period. Month names are running numbers, which carry on past December.</summary>
    public static LogTime[] Read(IReadOnlyList<Column> columns, CellParser parser, Table table)
    {
        var isWeeks = columns.Any(column => NumericTime.CanOnlyBeWeek(PeriodNumber.Read(column.Header)));
        var periods = new LogTime[columns.Count];
        var previous = 0;
        foreach (var (index, column) in columns.Index())
        {
            var text = PeriodText(column);
            periods[index] = ReadOne(text) ?? throw NotAPeriod(text, table);
            previous = periods[index].Ordinal;
        }

        var mixesDatesAndNumbers = periods.Any(period => period.IsDate != periods[0].IsDate);
        var measures = columns.Select(column => column.Header[..^PeriodText(column).Length]).Distinct();
        var mixesMeasures = measures.Count() > 1 && periods.Distinct().Count() < periods.Length;
        if (mixesDatesAndNumbers || mixesMeasures || LackYears(periods, columns[0].Header))
        {
            throw new LogException(
                Invariant(
                    $"{table.Name} line {table.HeaderLine}: the periods in the header repeat or have no year "
                        + $"({Column.JoinNames(columns.Take(ExampleCount))}, …). "
                        + $"Write them as 2024-01-31, 2024-W05 or 2024-01."
                )
            );
        }

        return periods;

        LogTime? ReadOne(string text)
        {
            if (DateText.IsDate(text))
            {
                return parser.ReadDate(text, table.Name, table.HeaderLine);
            }

            return DateWords.Month(text) is { } month
                ? LogTime.RunningNumber(NextOccurrence(month, previous))
                : NumericTime.Read(PeriodNumber.Read(text), isWeeks);
        }
    }

    /// <summary>The header without a leading measure: 2024-01 for "Sales 2024-01".</summary>
    public static string PeriodText(Column column)
    {
        var header = column.Header;
        var gap = header.IndexOfAny([' ', '_']);
        var startsWithMeasure = gap > 0 && new HeaderName(header[..gap]).Role().SuggestsDemand();
        return startsWithMeasure ? header[(gap + 1)..] : header;
    }

    // Of "Qty 2024-01" and "Value 2024-01", the first counts units. Measures that are equally good are refused later.
    private static List<Column> OfOneMeasure(List<Column> periods)
    {
        var roles = periods.ToLookup(column => new HeaderName(column.Header[..^PeriodText(column).Length]).Role());
        ColumnRole[] best = [ColumnRole.UnitsSold, ColumnRole.Sold, ColumnRole.Quantity];
        return best.Where(roles.Contains).Select(role => roles[role].ToList()).FirstOrDefault(periods);
    }

    private static bool CouldHoldQuantities(Column column) =>
        column.IsText ? column.Examples.Any(NumberText.IsNumber) : !column.IsDate;

    /// <summary>
    /// The largest family of headers that are the same but for a number, and that sound like periods.
    /// </summary>
    private static List<Column> FindNumbered(List<Column> columns)
    {
        var largest = columns
            .Where(column => column.Header.Any(char.IsAsciiDigit) && PeriodNumber.IsIn(column.Header))
            .GroupBy(TextBeforeNumber)
            .Where(family => family.Count() >= Thresholds.Wide.MinUndatedHeaders)
            .Where(family => family.Key == "" || HasPeriodPrefix(family.First()))
            .MaxBy(family => family.Count());
        return largest?.ToList() ?? [];
    }

    private static string TextBeforeNumber(Column column)
    {
        var firstDigit = column.Header.AsSpan().IndexOfAnyInRange('0', '9');
        return UnicodeText.Fold(column.Header[..firstDigit]);
    }

    private static bool HasPeriodPrefix(Column column) =>
        column.Name.Words.Any(word => Term.PeriodPrefix.Contains(word));

    /// <summary>
    /// The first running number after the previous one that falls on a month: January after 12 is 13.
    /// </summary>
    private static int NextOccurrence(int month, int previous)
    {
        var monthsAhead = month - (previous % CalendarFacts.MonthsPerYear);
        return previous + (monthsAhead > 0 ? monthsAhead : monthsAhead + CalendarFacts.MonthsPerYear);
    }

    private static bool LackYears(LogTime[] periods, string firstHeader)
    {
        // Week 1 comes round again.
        if (!periods[0].IsDate)
        {
            return periods.Distinct().Count() < periods.Length;
        }

        // Jan-01, Jan-02 and so on are days that were read as the Januaries of 2001 and 2002.
        return periods is [{ Precision: LogPeriod.Month } first, var second, ..]
            && second.Ordinal - first.Ordinal is CalendarFacts.DaysPerCommonYear or CalendarFacts.DaysPerLeapYear
            && firstHeader.Length <= "Jan-01".Length;
    }

    private static LogException NotAPeriod(string text, Table table) =>
        new(
            Invariant(
                $"{table.Name} line {table.HeaderLine}: the header {MessageText.Quote(text)} "
                    + $"is not a period like the others. Correct it, or check --date-order."
            )
        );
}
