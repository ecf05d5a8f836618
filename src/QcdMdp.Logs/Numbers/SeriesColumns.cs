using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Numbers;

/// <summary>Which columns of a table of plain numbers are the time, the key and the values.</summary>
internal sealed class SeriesColumns
{
    /// <summary>Steps start again with each key, so not every move need go the same way.</summary>
    private const double LeastShareOneWay = 0.9;

    /// <summary>Of two rising columns with at least so many values, the first is the time.</summary>
    private const int EnoughSteps = 20;

    /// <summary>A key tells this many times as many rows apart. An hour that a clock repeats adds far fewer.</summary>
    private const double LeastKeyGain = 1.2;

    /// <summary>
    /// Keys that take turns have at least this share of an even split each. A label such as "error" has less.
    /// </summary>
    private const double LeastShareOfTurns = 0.7;

    private readonly Table _table;
    private readonly Column[] _all;

    public SeriesColumns(Table table, SeriesOptions options)
    {
        _table = table;
        _all = [.. table.Columns];
        var (keys, values, time) = (
            Named("--key", options.Key),
            Named("--value", options.Values),
            Named("--time", options.Time)
        );
        var free = _all.Except([.. keys ?? [], .. values ?? []]).Where(column => !column.IsEmpty).ToList();
        var dates = time is null ? TimeColumnFinder.Find(free) : TimeColumnFinder.Interpret([.. time]);

        // Beside no other numbers, those that could be dates are the values.
        var leavesValues = values is not null || free.Except(dates?.All ?? []).Any(IsNumeric);
        Dates = leavesValues && dates?.HoldsDates() == true ? dates : null;
        Steps = Dates is null ? time?[0] ?? FindSteps(free, hasValues: values is not null) : null;
        free.RemoveAll(Time.Contains);
        Keys = keys ?? FindKeys(free, hasValues: values is not null);
        Values = values ?? [.. free.Except(Keys).Where(IsNumeric)];
        if (Values.Length == 0)
        {
            throw new LogException(
                $"{table.Name} has no column of numbers to look at, among {Column.JoinNames(_all)}. "
                    + "Name one with --value."
            );
        }
    }

    public TimeColumns? Dates { get; }

    /// <summary>Where there are no dates. With neither, rows are taken in the file's order.</summary>
    public Column? Steps { get; }

    public IReadOnlyList<Column> Time => Dates?.All ?? (Steps is null ? [] : [Steps]);

    public Column[] Keys { get; }

    public Column[] Values { get; }

    public string Describe() =>
        $"Values are in {Column.JoinNames(Values)}"
        + (Keys.Length > 0 ? $", for each {Column.JoinNames(Keys)}" : "")
        + (Time is [] ? ", in the file's order." : $", in order of {Column.JoinNames(Time)}.");

    private static bool IsNumeric(Column column) => column.IsNumeric || column.HasCurrency;

    // Steps go the same way in nearly all rows where they move at all, whatever keys lie between.
    private static bool CountsSteps(Column column)
    {
        double[] moves =
        [
            .. column.Numbers.Skip(1).Zip(column.Numbers, (next, one) => next - one).Where(move => Math.Abs(move) > 0),
        ];
        var rising = moves.Count(move => move > 0);
        var isOneWay = Math.Max(rising, moves.Length - rising) >= LeastShareOneWay * moves.Length;
        return column.IsNumeric && moves.Length > 0 && isOneWay;
    }

    // A key that is a number rises too, but takes few values.
    private static Column? FindSteps(List<Column> free, bool hasValues) =>
        hasValues || free.Count(IsNumeric) > 1
            ? free.Where(CountsSteps).MaxBy(column => Math.Min(column.DistinctValues.Count, EnoughSteps))
            : null;

    // Series that are sampled at slightly different times share no time, but alternate evenly. So do weekdays.
    private static bool TakesTurns(Column column)
    {
        var cells = column.Cells;
        var turns = cells.Skip(1).Zip(cells).Count(pair => pair.First != pair.Second);
        var counts = cells.CountBy(cell => cell).Select(value => value.Value).ToList();
        var isCalendar =
            column.Name.IsCalendar() || column.DistinctValues.TrueForAll(cell => DateWords.IsWeekday(cell));
        return !isCalendar && turns > EnoughSteps && counts.Min() >= LeastShareOfTurns * counts.Average();
    }

    private Column[] FindKeys(List<Column> free, bool hasValues)
    {
        bool Repeats(Column column) => column.DistinctValues.Count <= _table.Sample.Count / 2;
        var texts = free.FindAll(column =>
            !IsNumeric(column) && !column.IsDate && Repeats(column) && !column.HasMoreBlanksThan(0)
        );
        var wholes = free.Where(IsNumeric)
            .SkipLast(hasValues ? 0 : 1)
            .Where(column => column.IsWhole && Repeats(column));
        var keys = texts.FindAll(column => Time is [] || TakesTurns(column));
        foreach (var column in Time is [] ? [] : texts.Except(keys).Concat(wholes).ToList())
        {
            if (DistinctRows([.. Time, column, .. keys]) >= LeastKeyGain * DistinctRows([.. Time, .. keys]))
            {
                keys.Add(column);
            }
        }

        // A key of which the sample shows only the first, or whose series follow one another. A label after the values
        // is none.
        var names = texts.Where(column => column.DistinctValues.Count == 1 || column.Index < free[^1].Index);
        return keys.Count > 0 ? [.. keys.OrderBy(column => column.Index)] : [.. names.Take(1)];
    }

    private int DistinctRows(Column[] columns) =>
        _table.Sample.DistinctBy(row => string.Join('\n', columns.Select(column => column.CellOf(row)))).Count();

    private Column[]? Named(string flag, IReadOnlyList<string>? names) =>
        names is null or []
            ? null
            :
            [
                .. names.Select(name =>
                    _all.FirstOrDefault(column =>
                        DelimitedText.Normalise(column.Header) == DelimitedText.Normalise(name)
                    )
                    ?? throw new LogException(
                        $"{flag} is {MessageText.Quote(name)}, but {_table.Name} has no such column. "
                            + $"Choose from {Column.JoinNames(_all)}."
                    )
                ),
            ];
}
