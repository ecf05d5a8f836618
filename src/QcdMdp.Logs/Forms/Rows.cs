namespace QcdMdp.Logs.Forms;

/// <summary>A cursor over rows of text cells, whatever the file's form.</summary>
internal abstract class Rows : IDisposable
{
    public abstract long Line { get; }

    public abstract int Count { get; }

    /// <summary>Why the present row has no cells, if it could not be split into any.</summary>
    public string? Problem { get; protected set; }

    /// <summary>A cell without the spaces around it. Empty past the end of the row.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool Next();

    public abstract void Dispose();

    /// <summary>The first column from a given one that is not blank, or -1.</summary>
    public int FirstFilled(int from = 0)
    {
        for (var column = from; column < Count; column++)
        {
            if (!this[column].IsEmpty)
            {
                return column;
            }
        }

        return -1;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())];
}
