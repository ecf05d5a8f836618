using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Numbers;

/// <summary>Which columns of a table are the time, the key and the values. It goes by their content alone.</summary>
internal sealed class SeriesColumns
{
    /// <summary>Steps start again with each key, so not every move need go the same way.</summary>
    private const double LeastShareOneWay = 0.9;

    /// <summary>Of two rising columns with at least so many values, the first is the time.</summary>
    private const int EnoughSteps = 20;

    /// <summary>A key tells this many times as many rows apart. An hour that a clock repeats adds far fewer.</summary>
    private const double LeastKeyGain = 1.2;

    private readonly Table _table;
    private readonly Column[] _all;

    public SeriesColumns(Table table, SeriesOptions options)
    {
        _table = table;
        _all = [.. table.Header.Select((_, index) => new Column(table, index))];
        var named = (Keys: Named("--key", options.Key), Values: Named("--value", options.Values));
        var free = _all.Except(named.Keys ?? []).Except(named.Values ?? []).Where(column => !column.IsEmpty).ToList();
        Time = Named("--time", options.Time is null ? null : [options.Time])?[0]
            ?? FindTime(free, hasValues: named.Values is not null);
        free.Remove(Time!);
        Keys = named.Keys ?? FindKeys(free, hasValues: named.Values is not null);
        Values = named.Values ?? [.. free.Except(Keys).Where(IsNumeric)];
        if (Values.Length == 0)
        {
            throw new LogException(
                $"{table.Name} has no column of numbers to look at, among {Column.JoinNames(_all)}. Name one with "
                    + $"--value."
            );
        }
    }

    /// <summary>Null if rows are taken in the file's order.</summary>
    public Column? Time { get; }

    public Column[] Keys { get; }

    public Column[] Values { get; }

    public string Describe() =>
        $"Values are in {Column.JoinNames(Values)}"
        + (Keys.Length > 0 ? $", for each {Column.JoinNames(Keys)}" : "")
        + (Time is null ? ", in the file's order." : $", in order of {Time}.");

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

    private static Column? FindTime(List<Column> free, bool hasValues)
    {
        var mayTakeNumbers = hasValues || free.Count(IsNumeric) > 1;

        // A key that is a number rises too, but takes few values.
        var counters = free.Where(column => mayTakeNumbers && CountsSteps(column));
        return free.Find(column => column.IsDate)
            ?? counters.MaxBy(column => Math.Min(column.DistinctValues.Count, EnoughSteps));
    }

    // Where times repeat, the fewest columns that tell their rows apart. With no time, the texts that repeat.
    private Column[] FindKeys(List<Column> free, bool hasValues)
    {
        bool Repeats(Column column) =>
            column.DistinctValues.Count > 1 && column.DistinctValues.Count <= _table.Sample.Count / 2;
        var texts = free.Where(column => !IsNumeric(column) && !column.IsDate).ToList();
        if (Time is null)
        {
            return [.. texts.Where(Repeats)];
        }

        var wholes = free.Where(IsNumeric).SkipLast(hasValues ? 0 : 1).Where(column => column.IsWhole);
        var keys = new List<Column>();
        foreach (var column in texts.Concat(wholes).Where(Repeats))
        {
            var isNeeded = DistinctRows([Time, column, .. keys]) >= LeastKeyGain * DistinctRows([Time, .. keys]);
            keys.AddRange(isNeeded ? [column] : []);
        }

        // A key of which the sample shows only the first, or whose times never meet. A label after the values is none.
        var names = texts.Where(column =>
            column.DistinctValues.Count <= _table.Sample.Count / 2 && !column.HasMoreBlanksThan(0)
        );
        return keys.Count > 0
            ? [.. keys]
            : [.. names.Where(column => column.DistinctValues.Count == 1 || column.Index < free[^1].Index).Take(1)];
    }

    private int DistinctRows(Column[] columns) =>
        _table.Sample.DistinctBy(row => string.Join('\n', columns.Select(column => column.CellOf(row)))).Count();

    private Column[]? Named(string flag, IReadOnlyList<string>? names) =>
        names
            ?.Select(name =>
                _all.FirstOrDefault(column => DelimitedText.Normalise(column.Header) == DelimitedText.Normalise(name))
                ?? throw new LogException(
                    $"{flag} is {MessageText.Quote(name)}, but {_table.Name} has no such column. Choose from "
                        + $"{Column.JoinNames(_all)}."
                )
            )
            .ToArray();
}
