namespace QcdMdp.Logs.Words;

/// <summary>Spots the label of a row or column of totals.</summary>
internal static class TotalLabel
{
    // The shortest label of Term.Total, and the longest with room for spaces and a colon.
    private const int MinLength = 2;
    private const int MaxLength = 20;

    /// <summary>A shorter run of dashes may stand for a blank.</summary>
    private const int MinRuledLineLength = 15;

    // With and without their accents, since taking accents off a cell would allocate.
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Labels = Term
        .Total.Words()
        .Spellings.ToHashSet()
        .GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>True for a cell that says "Total" and no more. "Total Greek yoghurt" is an item.</summary>
    public static bool Matches(ReadOnlySpan<char> cell)
    {
        // This is asked of every row. Length and digits rule out most cells, and the rest fold on the stack.
        if (cell.Length is < MinLength or > MaxLength || cell.ContainsAnyInRange('0', '9'))
        {
            return false;
        }

        Span<char> folded = stackalloc char[MaxLength];
        var length = 0;
        foreach (var character in cell)
        {
            if (char.IsLetterOrDigit(character))
            {
                folded[length++] = char.ToLowerInvariant(character);
            }
        }

        return Labels.Contains(folded[..length]);
    }

    /// <summary>True for a line of dashes, with which a printed list sets off its header and its totals.</summary>
    public static bool IsRuledLine(ReadOnlySpan<char> cell) =>
        cell.Length >= MinRuledLineLength && !cell.ContainsAnyExcept('-');

    /// <summary>True if any word of the text says "Total".</summary>
    public static bool IsMentionedIn(string text) => HeaderName.SplitWords(text).Any(word => Matches(word));
}
