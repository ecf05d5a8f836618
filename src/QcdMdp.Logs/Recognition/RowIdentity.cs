using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Recognition;

/// <summary>Which columns tell a table's rows apart, so that each item has one row a period.</summary>
internal static class RowIdentity
{
    /// <summary>True if these columns tell the sample's rows apart, bar copies and a stray repeat.</summary>
    public static bool TellRowsApart(Table table, IReadOnlyList<Column> columns)
    {
        var rows = table.UniqueRows;
        var repeats = rows.Count - CountDistinct(rows, columns);
        var strayRepeats = rows.Count >= Thresholds.Key.MinRowsForStrayRepeat ? 1 : 0;
        return repeats <= (Thresholds.Sales.MaxRepeatShare * rows.Count) + strayRepeats;
    }

    /// <summary>Many copied rows are single sales, which no key tells apart.</summary>
    public static bool HasManyCopies(Table table) =>
        table.UniqueRows.Count < Thresholds.Key.MinUniqueRowShare * table.Sample.Count;

    /// <summary>The one or two more columns that would give each item one row a period.</summary>
    public static Column[]? FindMissingParts(
        Table table,
        List<Column> key,
        IReadOnlyList<Column> time,
        List<Column> candidates
    )
    {
        if (HasManyCopies(table))
        {
            return null;
        }

        return SinglesThenPairs(candidates)
            .FirstOrDefault(parts =>
                TellRowsApart(table, [.. key, .. time, .. parts]) && IsNoCoincidence(table, key, time, parts)
            );
    }

    // Among single sales, a few rows repeat an item's day, and almost any column tells those few apart.
    private static bool IsNoCoincidence(Table table, List<Column> key, IReadOnlyList<Column> time, Column[] parts)
    {
        var rows = table.UniqueRows;
        var repeats = rows.Count - CountDistinct(rows, [.. key, .. time]);
        var chanceOfSameParts = rows.CountBy(row => Identity(row, parts))
            .Sum(value => Math.Pow((double)value.Value / rows.Count, 2));
        return repeats * chanceOfSameParts >= Thresholds.Key.MinRepeatsAvoided
            || FillsPeriods(table, [.. key, .. parts], time);
    }

    private static string Identity(string[] row, IReadOnlyList<Column> columns) =>
        string.Join('\n', columns.Select(column => column.CellOf(row)));

    private static int CountDistinct(List<string[]> rows, IReadOnlyList<Column> columns) =>
        rows.Select(row => Identity(row, columns)).Distinct().Count();

    private static IEnumerable<Column[]> SinglesThenPairs(List<Column> columns)
    {
        foreach (var column in columns)
        {
            yield return [column];
        }

        var count = Math.Min(columns.Count, Thresholds.Key.MaxPairedColumns);
        for (var i = 0; i < count; i++)
        {
            for (var j = i + 1; j < count; j++)
            {
                yield return [columns[i], columns[j]];
            }
        }
    }

    /// <summary>True if most items have a row in most periods.</summary>
    public static bool FillsPeriods(Table table, IReadOnlyList<Column> key, IReadOnlyList<Column> time) =>
        table.UniqueRows.Count
        >= Thresholds.Key.MinFilledShare * CountDistinct(table.UniqueRows, key) * CountDistinct(table.UniqueRows, time);
}
