using System.Text.RegularExpressions;

namespace QcdMdp.Logs.Words;

/// <summary>A header prepared for matching, whatever its case, accents and punctuation.</summary>
internal sealed partial class HeaderName(string header)
{
    /// <summary>The whole header: "Qté vendue" is qtevendue.</summary>
    public string Folded { get; } = UnicodeText.Fold(header);

    /// <summary>Its words, each folded: "orderQty2" is order, qty and 2.</summary>
    public string[] Words { get; } = SplitWords(header);

    public static string[] SplitWords(string text) =>
        [.. WordPattern().Matches(text).Select(word => UnicodeText.Fold(word.Value))];

    /// <summary>True if any of the term's words is in the header.</summary>
    public bool Mentions(Term term) => term.Words().IsFoundIn(this);

    /// <summary>True if the header is one of the term's words and no more.</summary>
    public bool IsOneOf(Term term) => term.Contains(Folded);

    // A word in lower case or with a capital, a run of capitals, a run in a script that has no case, or a number.
    [GeneratedRegex(@"\p{Lu}?[\p{Ll}\p{M}]+|\p{Lu}+(?!\p{Ll})|\p{Lo}+|\d+")]
    private static partial Regex WordPattern();
}
