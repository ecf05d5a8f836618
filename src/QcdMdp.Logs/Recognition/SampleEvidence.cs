using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Tables;
using static QcdMdp.Logs.Thresholds.Evidence;

namespace QcdMdp.Logs.Recognition;

/// <summary>What a table's sample shows of how its columns relate to each other and to time.</summary>
internal sealed class SampleEvidence(Table table, TimeColumns? time)
{
    private readonly Dictionary<Column, bool> _oneOffs = [];

    /// <summary>Each row's day or period, mostly as a number. A row with none carries on from the one above.</summary>
    public string[] Periods => field ??= ListPeriods();

    private bool SpansPeriods =>
        time is not null
        && table.Sample.Count >= MinRows
        && Periods.CountBy(period => period).Max(period => period.Value) <= MaxShareOfOnePeriod * Periods.Length;

    /// <summary>
    /// True if the values stay within one period each, as those of a document do and an item's do not.
    /// </summary>
    public bool IsOneOff(Column column)
    {
        if (!_oneOffs.TryGetValue(column, out var isOneOff))
        {
            isOneOff = SpansPeriods && !column.IsEmpty && RecurringShare(column) < Thresholds.Key.MinRecurringShare;
            _oneOffs[column] = isOneOff;
        }

        return isOneOff;
    }

    /// <summary>
    /// True if rows that agree in some columns are seen to agree in another, as an item's price does.
    /// </summary>
    public bool IsFixedBy(Column column, params IReadOnlyList<Column> given) =>
        IsFixedBy(row => column.CellOf(table.Sample[row]), given);

    /// <param name="valueInRow">A value for each row of the sample, which is empty where there is none.</param>
    /// <param name="given">The columns that may fix it.</param>
    public bool IsFixedBy(Func<int, string> valueInRow, IReadOnlyList<Column> given)
    {
        var (repeats, changes) = CountChanges(valueInRow, given);
        return repeats >= MinRepeats && changes <= MaxExceptionShare * repeats;
    }

    /// <summary>True if such rows are seen to differ. With few rows a column is neither fixed nor varying.</summary>
    public bool VariesWithin(Column column, params IReadOnlyList<Column> given)
    {
        var (repeats, changes) = CountChanges(row => column.CellOf(table.Sample[row]), given);
        return changes >= MinChanges && changes > MaxExceptionShare * repeats;
    }

    /// <summary>True also for a rare value, which rows that agree in some columns take and drop again.</summary>
    public bool ComesAndGoesWithin(Column column, params IReadOnlyList<Column> given)
    {
        var (repeats, changes) = CountChanges(row => column.CellOf(table.Sample[row]), given);
        var groups = column.Cells.Count(cell => cell.Length > 0) - repeats;
        return changes >= MinChanges && changes > Math.Min(MaxExceptionShare * repeats, groups);
    }

    /// <summary>True if neither column settles the other.</summary>
    public bool AreUnrelated(Column first, Column second) => VariesWithin(first, second) && VariesWithin(second, first);

    // Each row is compared with the last like it, so that a price which changes now and then is still fixed.
    private (int Repeats, int Changes) CountChanges(Func<int, string> valueInRow, IReadOnlyList<Column> given)
    {
        var lastValues = new Dictionary<string, string>();
        var repeats = 0;
        var changes = 0;
        foreach (var (index, row) in table.Sample.Index())
        {
            var value = valueInRow(index);
            if (value.Length == 0 || given.Any(column => column.CellOf(row).Length == 0))
            {
                continue;
            }

            var group = string.Join('\n', given.Select(column => column.CellOf(row)));
            if (lastValues.TryGetValue(group, out var last))
            {
                repeats++;
                changes += last == value ? 0 : 1;
            }

            lastValues[group] = value;
        }

        return (repeats, changes);
    }

    private double RecurringShare(Column column)
    {
        var filled = column.Cells.Zip(Periods).Where(cell => cell.First.Length > 0).ToList();
        var periodsByValue = filled.GroupBy(cell => cell.First, cell => cell.Second);
        var recurring = periodsByValue.Where(periods => periods.Distinct().Count() > 1).Sum(periods => periods.Count());
        return (double)recurring / filled.Count;
    }

    private string[] ListPeriods()
    {
        var periods = table.Sample.Select(PeriodOf).ToArray();
        for (var row = 1; row < periods.Length; row++)
        {
            if (periods[row].Length == 0)
            {
                periods[row] = periods[row - 1];
            }
        }

        return periods;
    }

    private string PeriodOf(string[] row)
    {
        if (time is not SingleTimeColumn single)
        {
            return string.Join(' ', time!.All.Select(column => column.CellOf(row))).Trim();
        }

        var cell = single.Column.CellOf(row);
        return single.Guess(cell) is LogTime period ? Invariant($"{period.Ordinal}") : cell;
    }
}
