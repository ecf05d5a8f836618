using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>One column of dates or running numbers, perhaps with the time of day in another.</summary>
internal sealed class SingleTimeColumn(Column column, Column? clock = null) : TimeColumns
{
    /// <summary>The letters of Jan, Feb and the like.</summary>
    private const int MonthAbbreviationLength = 3;

    private readonly bool _isWeeks = column.Name.Mentions(Term.Week);
    private readonly bool _isSteps = column.Name.IsOneOf(Term.Step);

    public Column Column => column;

    public Column? Clock => clock;

    public override IReadOnlyList<Column> All { get; } = clock is null ? [column] : [column, clock];

    public override bool HoldsDates() => column.IsMostly(cell => Guess(cell) is { IsDate: true });

    /// <summary>True for dates and for running numbers.</summary>
    public bool HoldsTimes() => column.IsMostly(cell => Guess(cell) is not null);

    public LogPeriod? FinestPrecision() => column.Examples.Min(cell => Guess(cell)?.Precision);

    public override LogTime? Read(RowCursor row, CellParser parser, string file)
    {
        var text = row[column.Index];
        var time = parser.ReadDate(text, file, row.Line) ?? ReadNumbered(text);
        if (clock is null || time is not { Seconds: 0 } midnight)
        {
            return time;
        }

        return midnight with
        {
            Seconds = ClockText.SecondsOfDay(row[clock.Index]) ?? 0,
        };
    }

    /// <summary>Reads a cell before day and month have been told apart.</summary>
    public LogTime? Guess(string cell) => DateText.Read(cell) ?? ReadNumbered(cell);

    /// <summary>Reads what is not written as a date: a number, a month's name, or a label such as W03.</summary>
    private LogTime? ReadNumbered(ReadOnlySpan<char> text)
    {
        if (NumberText.Read(text) is { } number)
        {
            return _isSteps ? LogTime.RunningNumber(number) : NumericTime.Read(number, _isWeeks);
        }

        if (text.IsEmpty || !char.IsLetter(text[0]))
        {
            return null;
        }

        if (DateWords.Month(text) is { } month)
        {
            return LogTime.RunningNumber(month);
        }

        // "Jan 5" is a date without its year, and not period 5.
        var startsWithMonth =
            text.Length > MonthAbbreviationLength && DateWords.IsMonth(text[..MonthAbbreviationLength]);
        return startsWithMonth ? null : LogTime.RunningNumber(PeriodNumber.Read(text));
    }
}
