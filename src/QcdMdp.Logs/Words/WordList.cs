namespace QcdMdp.Logs.Words;

/// <summary>Words to look for in a header.</summary>
/// <param name="list">
/// The words, with spaces between. One of five letters or more, or marked with a star, is found inside compounds such
/// as Anfangsbestand and ORDERQTY. A shorter one, or one marked with =, must stand alone: a country is not a count.
/// </param>
internal sealed class WordList(string list)
{
    /// <summary>A rule of thumb: shorter words turn up inside others by chance.</summary>
    private const int MinLengthInCompounds = 5;

    /// <summary>Where Unicode's East Asian blocks begin. Their words are short and run together.</summary>
    private const char EastAsianStart = '\u2E80';

    private readonly Word[] _words =
    [
        .. list.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries).Select(Parse),
    ];

    /// <summary>The words as they are written in the list, and folded.</summary>
    public IEnumerable<string> Spellings => _words.SelectMany(word => new[] { word.Written, word.Folded });

    /// <summary>True if a folded word is in some lists, or is made of their words and an ending.</summary>
    public static bool Explain(string word, IEnumerable<WordList> lists)
    {
        var parts = lists.SelectMany(list => list._words).Where(part => part.MatchesInCompounds || part.Folded == word);
        var rest = parts
            .OrderByDescending(part => part.Folded.Length)
            .Aggregate(word, (left, part) => left.Replace(part.Folded, "", StringComparison.Ordinal));
        return rest.Length < word.Length
            && rest.Sum(letter => letter > EastAsianStart ? MinLengthInCompounds : 1) < MinLengthInCompounds;
    }

    public bool IsFoundIn(HeaderName name) => _words.Any(word => word.IsFoundIn(name));

    /// <summary>True if text that is already folded is one of the words. It allocates nothing.</summary>
    public bool Contains(ReadOnlySpan<char> folded)
    {
        foreach (var word in _words)
        {
            if (folded.SequenceEqual(word.Folded))
            {
                return true;
            }
        }

        return false;
    }

    private static Word Parse(string entry)
    {
        var matchesInCompounds = entry[0] switch
        {
            '=' => false,
            '*' or > EastAsianStart => true,
            _ => entry.Length >= MinLengthInCompounds,
        };
        return new Word(entry, UnicodeText.Fold(entry), matchesInCompounds);
    }

    private readonly record struct Word(string Written, string Folded, bool MatchesInCompounds)
    {
        public bool IsFoundIn(HeaderName name) =>
            MatchesInCompounds
                ? name.Folded.Contains(Folded, StringComparison.Ordinal)
                : name.Folded == Folded || name.Words.Contains(Folded);
    }
}
