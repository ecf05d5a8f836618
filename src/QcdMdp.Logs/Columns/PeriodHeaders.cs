using QcdMdp.Logs.Cells;

namespace QcdMdp.Logs.Columns;

/// <summary>The columns of a wide table whose headers are periods: Jan-98, 2000-01, W0, d_1, or month names beside a year column.</summary>
internal static class PeriodHeaders
{
    /// <param name="columns">The table's columns.</param>
    /// <param name="datesOnly">True where the rows have a time of their own, so that P1, P2 and P3 are more likely products.</param>
    public static List<Column> Find(IReadOnlyList<Column> columns, bool datesOnly)
    {
        var numeric = columns.Where(c => !c.IsDate && (!c.IsText || c.Probe.Any(NumberText.IsNumber))).ToList();
        var dated = numeric.Where(c => DateText.IsDate(WithoutMeasure(c.Header))).ToList();
        if (dated.Count >= 2)
        {
            return dated;
        }
        var months = numeric.Where(c => DateText.MonthNamed(c.Header) is not null).ToList();
        if (months.Count >= 3)
        {
            return months;
        }
        var numbered = numeric
            .Where(c => !datesOnly && c.Header.Any(char.IsAsciiDigit) && TimeColumns.Part(c.Header) >= 0)
            .GroupBy(c => Terms.Fold(c.Header[..c.Header.AsSpan().IndexOfAnyInRange('0', '9')]))
            .Where(family =>
                family.Count() >= 3
                && (
                    family.Key == ""
                    || new Name(family.First().Header).Words.Any(word => Vocabulary.PeriodPrefix.Are(new Name(word)))
                )
            )
            .MaxBy(family => family.Count());
        return [.. numbered ?? Enumerable.Empty<Column>()];
    }

    /// <summary>Each column's period. Month names with no year are running numbers, which carry on past December.</summary>
    public static Stamp[] Read(IReadOnlyList<Column> periods, Conventions conventions, string file, long line)
    {
        var weeks = periods.Any(c =>
            TimeColumns.Part(c.Header) is >= 190000 and <= 220053 and var number && number % 100 > 12
        );
        var stamps = new Stamp[periods.Count];
        foreach (var (i, column) in periods.Index())
        {
            var text = WithoutMeasure(column.Header);
            var previous = i > 0 ? stamps[i - 1].At : 0;
            stamps[i] = (
                DateText.IsDate(text) ? conventions.Date(text, file, line)
                : DateText.MonthNamed(text) is { } month
                    ? Stamp.Running(previous + 1 + ((month + 11 - (previous % 12)) % 12))
                : Stamp.FromNumber(TimeColumns.Part(text), weeks)
            )
                ?? throw new LogException(
                    Invariant(
                        $"{file} line {line}: the header {MessageText.Quote(text)} is not a period like the others. Correct it, or check --date-order."
                    )
                );
        }

        if (
            stamps.Any(stamp => stamp.Grain.HasValue != stamps[0].Grain.HasValue)
            || LackYears(stamps, periods[0].Header)
        )
        {
            throw new LogException(
                Invariant(
                    $"{file} line {line}: the periods in the header repeat or have no year ({Column.List(periods.Take(4))}, …). "
                ) + "Write them as 2024-01-31, 2024-W05 or 2024-01."
            );
        }

        return stamps;
    }

    public static string WithoutMeasure(string header) =>
        header.IndexOfAny([' ', '_']) is > 0 and var cut && Vocabulary.RoleOf(new Name(header[..cut])) >= Role.UnitsSold
            ? header[(cut + 1)..]
            : header;

    // Week 1 comes round again, or Jan-01, Jan-02 and so on are days that were read as the Januaries of 2001 and 2002.
    private static bool LackYears(Stamp[] stamps, string first) =>
        stamps[0].Grain is null
            ? stamps.Distinct().Count() < stamps.Length
            : stamps is [{ Grain: LogPeriod.Month } a, var b, ..]
                && b.At - a.At is 365 or 366
                && first.Length <= "Jan-01".Length;
}
