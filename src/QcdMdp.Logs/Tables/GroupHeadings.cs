using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Tables;

/// <summary>
/// A printed report's way of naming an item or a day once, on a row by itself above its group. The heading becomes a
/// cell of each of those rows.
/// </summary>
/// <param name="Column">Where headings are written.</param>
/// <param name="Target">Where they are put: there too if the rows leave it blank, or else in a new last column.</param>
internal sealed record GroupHeadings(int Column, int Target)
{
    /// <param name="rows">The rows under the header.</param>
    /// <param name="width">The header's.</param>
    /// <returns>Null unless the first row is a heading, and the groups lack what the headings give.</returns>
    public static GroupHeadings? Find(List<string[]> rows, int width)
    {
        if (rows is not [var first, ..] || OnlyFilled(first) is not { } column || width < 2)
        {
            return null;
        }

        var members = rows.FindAll(row => OnlyFilled(row) is null && !IsTotal(row, column));
        if (members.Count < rows.Count / 3.0 || NumberText.IsNumber(first[column]))
        {
            return null;
        }

        if (members.TrueForAll(row => CellOf(row, column).Length == 0))
        {
            return new(column, Target: column);
        }

        var cells = members
            .Take(Thresholds.Sample.CellsPerColumn)
            .SelectMany(row => row)
            .Where(cell => cell.Length > 0 && !NumberText.IsNumber(cell));
        var isLacking = DateText.IsDate(first[column]) ? !cells.Any(DateText.IsDate) : cells.All(DateText.IsDate);
        return isLacking ? new(column, Target: width) : null;
    }

    /// <summary>The same rows, without the headings and the groups' totals.</summary>
    public RowCursor Apply(RowCursor rows, long headerLine) => new Cursor(rows, this, headerLine);

    private static string CellOf(string[] row, int column) => column < row.Length ? row[column] : "";

    private static int? OnlyFilled(string[] row) =>
        row.Count(cell => cell.Length > 0) == 1 ? Array.FindIndex(row, cell => cell.Length > 0) : null;

    private static bool IsTotal(string[] row, int column) => TotalLabel.IsMentionedIn(CellOf(row, column));

    private sealed class Cursor(RowCursor rows, GroupHeadings headings, long headerLine) : RowCursor
    {
        private string _heading = "";
        private bool _isMember;

        public override long Line => rows.Line;

        public override int CellCount => _isMember ? Math.Max(rows.CellCount, headings.Target + 1) : rows.CellCount;

        public override ReadOnlySpan<char> this[int column] =>
            _isMember && column == headings.Target && rows[column].IsEmpty ? _heading : rows[column];

        public override bool MoveNext()
        {
            while (rows.MoveNext())
            {
                Problem = rows.Problem;
                var first = rows.FirstFilledColumn();
                _isMember = Line > headerLine && first is not null;
                if (!_isMember || first != headings.Column)
                {
                    return true;
                }

                if (rows.FirstFilledColumn(from: headings.Column + 1) is null)
                {
                    _heading = rows[headings.Column].ToString();
                }
                else if (!IsTotalOfGroup(rows[headings.Column].ToString()))
                {
                    return true;
                }
            }

            return false;
        }

        public override void Dispose() => rows.Dispose();

        // Among rows that name their item there, "Total Greek yoghurt" is one.
        private bool IsTotalOfGroup(string label) =>
            TotalLabel.IsMentionedIn(label)
            && (headings.Target == headings.Column || label.Contains(_heading, StringComparison.Ordinal));
    }
}
