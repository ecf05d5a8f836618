using QcdMdp.Logs.Files;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Reading;

/// <summary>A table whose columns have been recognised.</summary>
internal sealed record TableSection(LogFile File, Table Table, ColumnMap Map) : LogSection(File)
{
    public override string Name => Table.Name;

    public override LogLayout Layout => Map.Layout;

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
