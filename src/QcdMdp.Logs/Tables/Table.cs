using QcdMdp.Logs.Files;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Tables;

/// <summary>A header, wherever it stands in a file or sheet, and a sample of the rows under it.</summary>
internal sealed class Table
{
    private readonly CursorFactory _openCursor;

    public Table(string name, CursorFactory openCursor)
    {
        Name = name;
        _openCursor = openCursor;
        using var cursor = openCursor(progress: null);
        Delimiter = (cursor as DelimitedRowCursor)?.Delimiter;
        var top = ReadTopRows(cursor);
        if (top.Count == 0)
        {
            return;
        }

        var rows = top.ConvertAll(row => row.Cells);
        TitleCount = cursor is JsonRowCursor ? 0 : HeaderFinder.IndexOfHeader(rows);
        Header = top[TitleCount].Cells;
        HeaderLine = top[TitleCount].Line;
        Sample = [.. rows.Skip(TitleCount + 1).Where(IsData)];
    }

    /// <summary>Opens a cursor that stands before the first row of the file or sheet.</summary>
    public delegate RowCursor CursorFactory(Action<double>? progress);

    public string Name { get; }

    /// <summary>Null unless the table is delimited text.</summary>
    public char? Delimiter { get; }

    public string[] Header { get; } = [];

    public long HeaderLine { get; }

    /// <summary>The rows above the header that are not blank.</summary>
    public int TitleCount { get; }

    /// <summary>The first rows of data.</summary>
    public List<string[]> Sample { get; } = [];

    /// <summary>The sample without rows that are copies of others.</summary>
    public List<string[]> UniqueRows => field ??= [.. Sample.DistinctBy(row => string.Join('\n', row))];

    /// <summary>True if the headers are the same but for case and punctuation.</summary>
    public bool HasHeaderLike(Table other) =>
        Header.Select(DelimitedText.Normalise).SequenceEqual(other.Header.Select(DelimitedText.Normalise));

    /// <summary>A cursor that stands on the header, so that its next row is the first of data.</summary>
    public RowCursor OpenAtHeader(Action<double>? progress = null)
    {
        var cursor = _openCursor(progress);
        while (cursor.MoveNext())
        {
            if (cursor.Line >= HeaderLine)
            {
                break;
            }
        }

        return cursor;
    }

    private static bool IsSampleFull(int rows, int cells) =>
        rows >= Thresholds.Sample.Rows || (cells >= Thresholds.Sample.Cells && rows >= Thresholds.Sample.MinRows);

    private List<(long Line, string[] Cells)> ReadTopRows(RowCursor cursor)
    {
        var rows = new List<(long Line, string[] Cells)>();
        var cellCount = 0;
        while (!IsSampleFull(rows.Count, cellCount) && cursor.MoveNext())
        {
            if (cursor.CellCount > Limits.Columns)
            {
                throw new LogException(
                    Invariant(
                        $"{Name} line {cursor.Line} has {cursor.CellCount} columns, and the limit is {Limits.Columns}. "
                            + $"Export a row for each item and period."
                    )
                );
            }

            if (cursor.FirstFilledColumn() is not null)
            {
                rows.Add((cursor.Line, cursor.ToArray()));
            }

            cellCount += cursor.CellCount;
        }

        return rows;
    }

    private bool IsData(string[] row) =>
        !row.SequenceEqual(Header) && !TotalLabel.Matches(row.First(cell => cell.Length > 0));
}
