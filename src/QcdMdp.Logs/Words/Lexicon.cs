namespace QcdMdp.Logs.Words;

/// <summary>The words of every <see cref="Term"/>, in all the languages together, since exports mix them.</summary>
internal static class Lexicon
{
    private const string ResourcePrefix = "Languages.";

    private static readonly ILookup<Term, string> Lines = ReadLanguages()
        .ToLookup(line => line.Term, line => line.Words);

    // Each is made when it is first asked for. Two threads may both make one, which does no harm.
    private static readonly WordList?[] Lists = new WordList?[Enum.GetValues<Term>().Length];

    public static WordList Words(this Term term) => Lists[(int)term] ??= new WordList(string.Join(' ', Lines[term]));

    /// <inheritdoc cref="WordList.Contains"/>
    public static bool Contains(this Term term, ReadOnlySpan<char> folded) => term.Words().Contains(folded);

    private static IEnumerable<(Term Term, string Words)> ReadLanguages()
    {
        var assembly = typeof(Lexicon).Assembly;
        var languages = assembly
            .GetManifestResourceNames()
            .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal));
        foreach (var language in languages)
        {
            using var text = new StreamReader(assembly.GetManifestResourceStream(language)!);
            while (text.ReadLine() is { } line)
            {
                if (!line.StartsWith('#') && line.Split(':') is [var term, var words])
                {
                    yield return (Enum.Parse<Term>(term), words);
                }
            }
        }
    }
}
