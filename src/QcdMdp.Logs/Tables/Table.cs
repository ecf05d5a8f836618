using QcdMdp.Logs.Files;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Tables;

/// <summary>A header, wherever it stands in a file or sheet, and a sample of the rows under it.</summary>
internal sealed class Table
{
    private readonly CursorFactory _openCursor;
    private List<string[]>? _uniqueRows;
    private List<Column>? _columns;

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
        var lastHeaderRow = TitleCount;
        if (cursor is not JsonRowCursor && IsTwoRowHeader(top, TitleCount - 1))
        {
            TitleCount--;
        }
        else if (cursor is not JsonRowCursor && IsTwoRowHeader(top, TitleCount))
        {
            lastHeaderRow++;
        }

        HeaderRows = rows[TitleCount..(lastHeaderRow + 1)];
        Header = HeaderRows is [var upper, var lower] ? TwoRowHeader.Join(upper, lower) : HeaderRows[0];
        HeaderLine = top[lastHeaderRow].Line;
        rows = rows[(lastHeaderRow + 1)..];
        if (cursor is not JsonRowCursor && GroupHeadings.Find(rows, Header.Length) is { } headings)
        {
            _openCursor = progress => headings.Apply(openCursor(progress), HeaderLine);
            Header = headings.Target < Header.Length ? Header : [.. Header, ""];
            using var members = OpenAtHeader();
            rows = ReadTopRows(members).ConvertAll(row => row.Cells);
        }

        Sample = [.. rows.Where(IsData)];
        var prefixed = Header
            .Where(name => name is [.., ']'] && name.IndexOf('[') is > 0 and var open && name[open - 1] != ' ')
            .ToList();
        var mostOfOneTable = prefixed
            .CountBy(name => name.Split('[')[0])
            .Select(table => table.Value)
            .DefaultIfEmpty()
            .Max();
        NamesTableInHeaders = mostOfOneTable > (prefixed.Count == Header.Count(name => name != "") ? 1 : 2);
    }

    /// <summary>Opens a cursor that stands before the first row of the file or sheet.</summary>
    public delegate RowCursor CursorFactory(Action<double>? progress);

    public string Name { get; }

    /// <summary>Null unless the table is delimited text.</summary>
    public char? Delimiter { get; }

    public string[] Header { get; } = [];

    /// <summary>
    /// True if headers are written as Table[Column], as Power BI does. Two may be Sales[kg] and Sales[EUR].
    /// </summary>
    public bool NamesTableInHeaders { get; }

    /// <summary>The one or two rows that make the header, as written.</summary>
    public List<string[]> HeaderRows { get; } = [];

    /// <summary>The line of the header's last row.</summary>
    public long HeaderLine { get; }

    /// <summary>The rows above the header that are not blank.</summary>
    public int TitleCount { get; }

    /// <summary>The first rows of data.</summary>
    public List<string[]> Sample { get; } = [];

    public IReadOnlyList<Column> Columns => _columns ??= [.. Header.Select((_, index) => new Column(this, index))];

    /// <summary>The sample without rows that are copies of others.</summary>
    public List<string[]> UniqueRows => _uniqueRows ??= [.. Sample.DistinctBy(row => string.Join('\n', row))];

    /// <summary>True if the headers are the same but for case and punctuation.</summary>
    public bool HasHeaderLike(Table other) =>
        Header.Select(DelimitedText.Normalise).SequenceEqual(other.Header.Select(DelimitedText.Normalise));

    /// <summary>Keeps the sample's rows that pass a test, unless none does. Its columns are then made anew.</summary>
    public void NarrowSample(Predicate<string[]> keep)
    {
        if (Sample.Exists(keep))
        {
            Sample.RemoveAll(row => !keep(row));
            _uniqueRows = null;
            _columns = null;
        }
    }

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

    private static bool IsTwoRowHeader(List<(long Line, string[] Cells)> rows, int upper) =>
        upper >= 0
        && upper + 2 < rows.Count
        && rows[upper + 1].Line == rows[upper].Line + 1
        && TwoRowHeader.Is(rows[upper].Cells, rows[upper + 1].Cells);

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

            if (cursor.FirstFilledColumn() is { } first && !TotalLabel.IsRuledLine(cursor[first]))
            {
                rows.Add((cursor.Line, cursor.ToArray()));
            }

            cellCount += cursor.CellCount;
        }

        return rows;
    }

    private bool IsData(string[] row) =>
        !HeaderRows.Any(header => row.SequenceEqual(header)) && !TotalLabel.Matches(row.First(cell => cell.Length > 0));
}
