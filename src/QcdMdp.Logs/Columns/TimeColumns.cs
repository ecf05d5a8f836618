using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Forms;

namespace QcdMdp.Logs.Columns;

/// <summary>The columns that together give a row's time: one date or period, or a year and its parts.</summary>
internal sealed record TimeColumns
{
    public Column? Whole { get; init; }

    public Column? Clock { get; init; }

    public Column? Year { get; init; }

    public Column? Quarter { get; init; }

    public Column? Month { get; init; }

    public Column? Week { get; init; }

    public Column? Day { get; init; }

    public IEnumerable<Column> All => new[] { Whole, Year, Quarter, Month, Week, Day, Clock }.OfType<Column>();

    private bool IsWeeks { get; init; }

    private bool IsStep { get; init; }

    public static TimeColumns? Find(IReadOnlyList<Column> columns)
    {
        var calendar = columns
            .Where(c =>
                !c.IsEmpty && (c.IsDate || (Vocabulary.IsCalendar(c.Name) && c.Role is Role.Other or Role.Unknown))
            )
            .ToList();
        var dated = calendar
            .Where(c => c.Most(cell => Guess(cell, c)?.Grain is not null))
            .Where(c => c.IsNumeric || !Vocabulary.IsCode(c.Name) || Vocabulary.IsCalendar(c.Name))
            .OrderBy(c => Vocabulary.SideDate.In(c.Name))
            .ThenBy(c => c.Probe.Min(cell => Guess(cell, c)?.Grain))
            .ThenBy(c => !Vocabulary.IsCalendar(c.Name))
            .ThenBy(c => c.Cells.Count(cell => cell.Length == 0) * 10 > c.Cells.Count())
            .FirstOrDefault();
        var parts = Parts(calendar);
        if (
            dated is not null
            && (parts is null || !(Vocabulary.SideDate.In(dated.Name) || dated.Probe.Distinct().Count() == 1))
        )
        {
            return One(dated) with
            {
                Clock = columns.FirstOrDefault(c => c.IsText && c.Most(cell => DateText.Clock(cell) >= 0)),
            };
        }
        var running = calendar
            .Where(c => c.Most(cell => Guess(cell, c) is not null))
            .MaxBy(c => c.Cells.Distinct().Count());
        return parts ?? (running is null ? null : One(running));
    }

    /// <summary>Columns that the user named. Where their headers say nothing they are year, month and day, in that order.</summary>
    public static TimeColumns? Given(IReadOnlyList<Column> columns) =>
        columns switch
        {
            [var one] => One(one),
            [var date, var clock] when clock.Most(cell => DateText.Clock(cell) >= 0) => One(date) with
            {
                Clock = clock,
            },
            _ when Parts(columns) is { } parts && parts.All.Count() == columns.Count => parts,
            [var year, var month, ..] when columns.Count <= 3 => new TimeColumns
            {
                Year = year,
                Month = month,
                Day = columns.ElementAtOrDefault(2),
            },
            _ => null,
        };

    public static Column? FindYear(IEnumerable<Column> columns) =>
        columns.FirstOrDefault(c =>
            Vocabulary.Year.In(c.Name)
            && c.Most(cell =>
                Part(cell) is var year
                && (Stamp.IsYear(year) || (year is >= 0 and < 100 && Vocabulary.Year.Are(c.Name)))
            )
        );

    /// <summary>The number in 3, 3.0, W03, Q3 or FY2024, or -1.</summary>
    public static long Part(ReadOnlySpan<char> text)
    {
        var digit = Math.Max(0, text.IndexOfAnyInRange('0', '9'));
        return
            !text.StartsWith('-')
            && NumberText.Read(text[digit..]) is { } number
            && double.IsInteger(number)
            && number <= int.MaxValue
            ? (long)number
            : -1;
    }

    public Stamp? Read(Rows row, Conventions conventions, string file)
    {
        if (Whole is null)
        {
            var year = Part(row[Year!.Index]) is >= 0 and var given ? Stamp.FullYear(given) : 0;
            return Week is not null ? Stamp.Week(year, Part(row[Week.Index]))
                : Month is null ? Stamp.Month(year, (3 * Part(row[Quarter!.Index])) - 2)
                : Day is null ? Stamp.Month(year, MonthOf(row[Month.Index]))
                : Stamp.Day(year, MonthOf(row[Month.Index]), Part(row[Day.Index]));
        }

        var text = row[Whole.Index];
        var stamp = conventions.Date(text, file, row.Line) ?? Undated(text, IsWeeks, IsStep);
        return stamp is { Seconds: 0 } day && Clock is not null
            ? day with
            {
                Seconds = Math.Max(0, DateText.Clock(row[Clock.Index])),
            }
            : stamp;
    }

    /// <summary>True if the time is a date, false if it is a running number.</summary>
    public bool IsDated() => Whole is null || Whole.Most(cell => Guess(cell, Whole)?.Grain is not null);

    private static TimeColumns One(Column column) =>
        new()
        {
            Whole = column,
            IsWeeks = Vocabulary.Week.In(column.Name),
            IsStep = Vocabulary.Step.Are(column.Name),
        };

    private static long MonthOf(ReadOnlySpan<char> text) => DateText.MonthNamed(text) ?? Part(text);

    private static Stamp? Guess(string cell, Column column) =>
        DateText.Read(cell) ?? Undated(cell, Vocabulary.Week.In(column.Name), Vocabulary.Step.Are(column.Name));

    private static Stamp? Undated(ReadOnlySpan<char> text, bool weeks, bool step) =>
        NumberText.Read(text) is { } number
            ? (step ? Stamp.Running(number) : Stamp.FromNumber(number, weeks))
            : Stamp.Running(
                text is [var first, ..] && char.IsLetter(first)
                    ? DateText.MonthNamed(text) ?? (HasMonth(text) ? -1 : Part(text))
                    : -1
            );

    // "Jan 5" is a date without its year, and not period 5.
    private static bool HasMonth(ReadOnlySpan<char> text) =>
        text.Length > 3 && DateText.MonthNamed(text[..3]) is not null;

    private static TimeColumns? Parts(IReadOnlyList<Column> columns)
    {
        if (FindYear(columns) is not { } year)
        {
            return null;
        }
        var month = Named(Vocabulary.Month, 12)
            ?? columns.FirstOrDefault(c =>
                c.Name.Folded.StartsWith("period", StringComparison.Ordinal)
                && c.Probe.All(cell => Part(cell) is >= 1 and <= 12)
            );
        var day = Named(Vocabulary.Day, 31);
        var week = Named(Vocabulary.Week, 53);
        var quarter = Named(Vocabulary.Quarter, 4);
        return month is not null && day is not null
                ? new TimeColumns
                {
                    Year = year,
                    Month = month,
                    Day = day,
                }
            : week is not null ? new TimeColumns { Year = year, Week = week }
            : month is not null ? new TimeColumns { Year = year, Month = month }
            : quarter is not null ? new TimeColumns { Year = year, Quarter = quarter }
            : null;

        Column? Named(Terms terms, int largest) =>
            columns.FirstOrDefault(c =>
                c != year
                && terms.In(c.Name)
                && !OnlySounds(c, terms)
                && c.Most(cell => MonthOf(cell) is >= 0 and var part && part <= largest)
            );

        // The day of the week is neither a day nor a week, and the day of the month is not a month.
        static bool OnlySounds(Column c, Terms terms) =>
            c.Name.Folded == "weekend"
            || (
                c.Name.Folded.Contains("day", StringComparison.Ordinal)
                && (Vocabulary.Week.In(c.Name) || terms == Vocabulary.Month)
            );
    }
}
