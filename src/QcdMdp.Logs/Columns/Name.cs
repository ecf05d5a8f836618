namespace QcdMdp.Logs.Columns;

/// <summary>A header prepared for matching.</summary>
internal sealed class Name(string header)
{
    /// <summary>Lower-case letters and digits, without accents.</summary>
    public string Folded { get; } = Terms.Fold(header);

    public string[] Words { get; } = Terms.Words(header);
}
