using System.Text;

namespace QcdMdp.Logs.Words;

/// <summary>Makes different spellings of the same text compare equal.</summary>
internal static class UnicodeText
{
    /// <summary>A byte-order mark read in the wrong order, which is not a character.</summary>
    private const int NonCharacter = 0xFFFE;

    /// <summary>Lower-case letters and digits only, without accents.</summary>
    public static string Fold(string text) => DelimitedText.Normalise(Normalise(text, NormalizationForm.FormKD));

    /// <summary>Joins each accent to its letter. They are one character on Windows and two on macOS.</summary>
    public static string ComposeAccents(string text) => Normalise(text, NormalizationForm.FormC);

    // The framework refuses a non-character, and half a surrogate pair, which enumerating the runes replaces.
    private static string Normalise(string text, NormalizationForm form)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        var runes = text.EnumerateRunes().Select(rune => rune.Value == NonCharacter ? Rune.ReplacementChar : rune);
        return string.Concat(runes).Normalize(form);
    }
}
