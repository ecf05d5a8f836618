using System.Text;
using System.Text.RegularExpressions;

namespace QcdMdp.Logs.Columns;

/// <summary>A list of words to look for in a header, whatever its case, accents and punctuation.</summary>
/// <param name="list">
/// The words, with spaces between. One of five letters or more, or marked with a star, is found inside compounds such as
/// Anfangsbestand and ORDERQTY. A shorter one, or one marked with =, must stand alone: a country is not a count.
/// </param>
internal sealed partial class Terms(string list)
{
    private readonly (string Text, bool Inside)[] _terms =
    [
        .. list.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries)
            .Select(term => (Fold(term), (term.Length >= 5 && term[0] != '=') || term[0] is '*' or > '\u2E80')),
    ];

    public static string Fold(string text) => DelimitedText.Normalise(Safe(text, NormalizationForm.FormKD));

    /// <summary>Normalises text that may hold half a surrogate pair, which the framework refuses.</summary>
    public static string Safe(string text, NormalizationForm form) =>
        Ascii.IsValid(text)
            ? text
            : string.Concat(text.EnumerateRunes().Select(rune => rune.Value == 0xFFFE ? Rune.ReplacementChar : rune))
                .Normalize(form);

    public static string[] Words(string header) => [.. Word().Matches(header).Select(word => Fold(word.Value))];

    public bool In(Name name) =>
        _terms.Any(term =>
            term.Inside
                ? name.Folded.Contains(term.Text, StringComparison.Ordinal)
                : name.Folded == term.Text || name.Words.Contains(term.Text)
        );

    public bool Are(Name name) => _terms.Any(term => term.Text == name.Folded);

    /// <summary>As the other overload for a cell with no accents. It is asked of every row, so it allocates nothing.</summary>
    public bool Are(ReadOnlySpan<char> cell)
    {
        Span<char> letters = stackalloc char[cell.Length];
        var count = 0;
        foreach (var c in cell)
        {
            if (char.IsLetterOrDigit(c))
            {
                letters[count++] = char.ToLowerInvariant(c);
            }
        }

        foreach (var (text, _) in _terms)
        {
            if (letters[..count].SequenceEqual(text))
            {
                return true;
            }
        }

        return false;
    }

    [GeneratedRegex(@"\p{Lu}?[\p{Ll}\p{M}]+|\p{Lu}+(?!\p{Ll})|\p{Lo}+|\d+")]
    private static partial Regex Word();
}
