using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Columns;

namespace QcdMdp.Logs.Forms;

/// <summary>A header, wherever it stands in a file or sheet, and a sample of the rows under it.</summary>
internal sealed class Table
{
    private const int SampleRows = 20_000;
    private const int SampleCells = 200_000;
    private const int TitleRows = 40;

    private readonly Func<Action<double>?, Rows> _open;

    public Table(string name, Func<Action<double>?, Rows> open)
    {
        Name = name;
        _open = open;
        using var rows = open(null);
        Delimiter = (rows as TextRows)?.Delimiter;
        var top = new List<(long Line, string[] Cells)>();
        for (
            var cells = 0;
            top.Count < SampleRows && (cells < SampleCells || top.Count < 2 * TitleRows) && rows.Next();
            cells += rows.Count
        )
        {
            if (rows.Count > Limits.Columns)
            {
                throw new LogException(
                    Invariant(
                        $"{name} line {rows.Line} has {rows.Count} columns, and the limit is {Limits.Columns}. Export a row for each item and period."
                    )
                );
            }
            if (rows.FirstFilled() >= 0)
            {
                top.Add((rows.Line, rows.ToArray()));
            }
        }

        TitleCount = rows is JsonRows ? 0 : FindHeader([.. top.Take(TitleRows).Select(row => row.Cells)]);
        (HeaderLine, Header) = top.Count > 0 ? top[TitleCount] : (0, []);
        Sample =
        [
            .. top.Skip(TitleCount + 1)
                .Select(row => row.Cells)
                .Where(cells =>
                    !cells.SequenceEqual(Header) && !Vocabulary.IsTotal(cells.First(cell => cell.Length > 0))
                ),
        ];
    }

    public string Name { get; }

    public char? Delimiter { get; }

    public string[] Header { get; }

    public long HeaderLine { get; }

    /// <summary>The rows above the header that are not blank.</summary>
    public int TitleCount { get; }

    public List<string[]> Sample { get; }

    /// <summary>The sample without rows that are copies of others.</summary>
    public List<string[]> Originals => field ??= [.. Sample.DistinctBy(row => string.Join('\n', row))];

    public bool HasHeaderOf(Table other) =>
        Header.Select(DelimitedText.Normalise).SequenceEqual(other.Header.Select(DelimitedText.Normalise));

    /// <summary>A cursor that stands on the header.</summary>
    public Rows Open(Action<double>? progress = null)
    {
        var rows = _open(progress);
        while (rows.Next() && rows.Line < HeaderLine)
        {
            continue;
        }
        return rows;
    }

    // A header is fuller than a title, and has more words and known names than a row of data.
    private static int FindHeader(List<string[]> rows)
    {
        var best = 0;
        var bestScore = 0;
        var bestWords = 0;
        foreach (var (index, row) in rows.Index())
        {
            var filled = row.Where(cell => cell.Length > 0).ToList();
            var dates = filled.Count(DateText.IsDate);
            var numbers = filled.Count(NumberText.IsNumber);
            var values = numbers + (dates >= 2 && numbers == 0 && dates * 2 > filled.Count ? 0 : dates);
            var known = filled.Count(cell => !cell.Any(char.IsDigit) && Vocabulary.IsKnown(cell));
            var corner = row is ["", _, _, ..] && filled.Count == row.Length - 1 ? 2 : 0;
            var score =
                (2 * filled.Count) + corner - values + (values == 0 ? known : Math.Min(known, index == 0 ? 1 : 0));
            if (score > bestScore && (values == 0 || bestWords * 2 <= filled.Count))
            {
                best = index;
                bestScore = score;
                bestWords = values == 0 && filled.Count > 1 ? filled.Count : 0;
            }
        }

        return best;
    }
}
