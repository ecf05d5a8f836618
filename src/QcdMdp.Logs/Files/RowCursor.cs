namespace QcdMdp.Logs.Files;

/// <summary>Moves through rows of text cells, whatever the file's format.</summary>
internal abstract class RowCursor : IDisposable
{
    /// <summary>The line or worksheet row on which the present row starts, from 1.</summary>
    public abstract long Line { get; }

    public abstract int CellCount { get; }

    /// <summary>Why the present row has no cells, if it could not be split into any.</summary>
    public string? Problem { get; protected set; }

    /// <summary>A cell without the spaces around it. Empty past the end of the row.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool MoveNext();

    public abstract void Dispose();

    /// <summary>The first column, from a given one on, whose cell is not empty.</summary>
    public int? FirstFilledColumn(int from = 0)
    {
        for (var column = from; column < CellCount; column++)
        {
            if (!this[column].IsEmpty)
            {
                return column;
            }
        }

        return null;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, CellCount).Select(column => this[column].ToString())];
}
