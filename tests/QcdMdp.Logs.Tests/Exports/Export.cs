using Sylvan.Data.Csv;

namespace QcdMdp.Logs.Tests.Exports;

/// <summary>What a reading comes to.</summary>
internal sealed record Totals(int Items, long Periods, long Units, long? StockOuts = null)
{
    /// <summary>Stock-outs are compared only where the truth gives them.</summary>
    public bool Describes(LogSummary log) =>
        (Items, Periods, Units) == (log.Items, log.Periods, log.Units)
        && (StockOuts is null || StockOuts == log.Counts.GetValueOrDefault("stockOuts"));
}

/// <summary>
/// A table of cells, column by column, with the readings of it that are right. With none it must be refused.
/// </summary>
internal sealed record Export(List<(string Header, string[] Cells)> Columns, Totals[] Right)
{
    public int RowCount => Columns[0].Cells.Length;

    public static Export FromRows(List<string[]> rows, params Totals[] right)
    {
        var columns = rows[0].Select((header, index) => (header, rows.Skip(1).Select(row => row[index]).ToArray()));
        return new Export([.. columns], right);
    }

    public static Export FromFile(string path, Totals[] right)
    {
        using var csv = CsvDataReader.Create(path, new() { HasHeaders = false, Comment = '\uFFFF' });
        var rows = new List<string[]>();
        while (csv.Read())
        {
            rows.Add([.. Enumerable.Range(0, csv.RowFieldCount).Select(csv.GetString)]);
        }

        return FromRows(rows, right);
    }

    public string ToCsv()
    {
        var rows = Enumerable.Range(0, RowCount).Select(row => Columns.Select(column => column.Cells[row]));
        var lines = rows.Prepend(Columns.Select(column => column.Header))
            .Select(row => string.Join(',', row.Select(Quote)));
        return string.Join('\n', lines);
    }

    private static string Quote(string cell) => cell.Contains(',') || cell.Contains(';') ? $"\"{cell}\"" : cell;
}
