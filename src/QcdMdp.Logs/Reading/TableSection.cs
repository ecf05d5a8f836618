using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Reading;

/// <summary>A table whose columns have been recognised.</summary>
internal sealed record TableSection(LogFile File, Table Table, ColumnMap Map) : LogSection(File)
{
    public override string Name => Table.Name;

    public override LogLayout Layout => Map.Layout;

    /// <summary>
    /// The headers apart from the periods or items of a wide table, which differ from export to export.
    /// </summary>
    public List<string> FixedHeaders => [.. Map.AllColumns.Except(Map.WideColumns).Select(column => column.Header)];

    /// <summary>What a profile is to remember of some tables that have been read.</summary>
    public static SavedFindings Findings(string profile, List<TableSection> tables)
    {
        var used = tables.Select(table =>
            table.FixedHeaders.Except(table.Map.IgnoredColumns().Select(column => column.Header))
        );
        string[] usedByAll = [.. used.DefaultIfEmpty([]).Aggregate((first, second) => first.Intersect(second))];
        var chosen = tables
            .SelectMany(table => table.Map.Choices)
            .Where(choice => choice.Seen.Count <= Thresholds.Rows.MaxTypes && !choice.Column.Name.IsCustomer());
        var findings = new SavedFindings(
            profile,
            usedByAll,
            [.. tables.SelectMany(table => table.FixedHeaders).Except(usedByAll)]
        )
        {
            DateOrder = NotationSurvey.FindDateOrder(tables.SelectMany(table => table.DateCells())),
            DecimalComma = NotationSurvey.FindDecimalComma(tables.SelectMany(table => table.NumberCells())),
            Values = chosen
                .GroupBy(choice => choice.Column.Reference)
                .ToDictionary(same => same.Key, same => same.SelectMany(choice => choice.Seen).Distinct().ToArray()),
        };

        // The columns of any other table follow from its headers alone.
        if (
            tables.Select(table => table.Map).Distinct().ToList()
            is not [{ Layout: LogLayout.Sales or LogLayout.Transactions, System: null } map]
        )
        {
            return findings;
        }

        return findings with
        {
            Key =
            [
                .. map
                    .Key.Where(column => column != map.Variant)
                    .Select(column => column.Reference)
                    .DefaultIfEmpty(LogOptions.None),
            ],
            Time = map.Time?.All.Select(column => column.Reference).ToArray(),
            Demand = map.Demand?.Reference ?? LogOptions.None,
        };
    }

    /// <summary>Every cell that may show whether the day or the month comes first.</summary>
    public IEnumerable<string> DateCells()
    {
        if (Layout == LogLayout.ItemsDown)
        {
            return Map.WideColumns.Select(PeriodHeaders.PeriodText);
        }

        return Map.Time is SingleTimeColumn time ? CellsOf([time.Column]) : [];
    }

    /// <summary>Every cell that may show which mark is decimal. Unused columns, such as prices, show it best.</summary>
    public IEnumerable<string> NumberCells()
    {
        var columns = Map.AllColumns.Where(column => column.IsNumeric).Except(Map.Key).ToList();
        return columns.Count > 0 ? CellsOf(columns) : [];
    }

    /// <summary>
    /// True if every quantity has three digits after a comma, as SAP pads them, and the dates are like 31.01.2024.
    /// Countries that write such dates do not mark thousands with a comma.
    /// </summary>
    public bool SuggestsDecimalComma() =>
        Map is { Demand: { } quantity, Time: SingleTimeColumn time }
        && quantity.Examples.Count >= Thresholds.Evidence.MinRows
        && quantity.Examples.All(cell => cell.TrimEnd('-') is [.., ',', _, _, _])
        && time.Column.IsMostly(cell => cell is [_, _, '.', _, _, '.', ..]);

    private IEnumerable<string> CellsOf(List<Column> columns)
    {
        using var row = Table.OpenAtHeader();
        while (row.MoveNext())
        {
            foreach (var column in columns)
            {
                yield return row[column.Index].ToString();
            }
        }
    }
}
