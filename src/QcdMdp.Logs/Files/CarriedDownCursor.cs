namespace QcdMdp.Logs.Files;

/// <summary>Gives the later lines of an order the cells that only its first line has.</summary>
/// <param name="rows">The rows as written.</param>
/// <param name="carried">The columns to fill. A row that has the first of them starts an order.</param>
/// <param name="itemColumns">A later line has something in one of these, which a row of totals has not.</param>
internal sealed class CarriedDownCursor(RowCursor rows, int[] carried, int[] itemColumns) : RowCursor
{
    private readonly string?[] _firstLine = new string?[carried.Max() + 1];
    private bool _isLaterLine;

    public override long Line => rows.Line;

    public override int CellCount => rows.CellCount;

    public override ReadOnlySpan<char> this[int column] =>
        _isLaterLine && column < _firstLine.Length && rows[column].IsEmpty ? _firstLine[column] : rows[column];

    public override bool MoveNext()
    {
        if (!rows.MoveNext())
        {
            return false;
        }

        Problem = rows.Problem;
        var startsOrder = !rows[carried[0]].IsEmpty;
        _isLaterLine = !startsOrder && itemColumns.Any(column => !rows[column].IsEmpty);
        if (startsOrder)
        {
            foreach (var column in carried)
            {
                _firstLine[column] = rows[column].ToString();
            }
        }

        return true;
    }

    public override void Dispose() => rows.Dispose();
}
