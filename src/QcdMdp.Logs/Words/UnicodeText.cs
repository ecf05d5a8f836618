using System.Text;

namespace QcdMdp.Logs.Words;

/// <summary>Makes different spellings of the same text compare equal.</summary>
internal static class UnicodeText
{
    /// <summary>From the full-width forms of East Asian text to the ASCII characters that they stand for.</summary>
    private const int FullWidthOffset = '！' - '!';

    /// <summary>Lower-case letters and digits only, without accents.</summary>
    public static string Fold(string text)
    {
        var plain = Ascii.IsValid(text) ? text : string.Concat(UnicodeForms.Decompose(text).Select(PlainForm));
        return DelimitedText.Normalise(plain);
    }

    /// <summary>Joins each accent to its letter. They are one character on Windows and two on macOS.</summary>
    public static string ComposeAccents(string text) => Ascii.IsValid(text) ? text : UnicodeForms.Compose(text);

    private static char PlainForm(char character) =>
        character switch
        {
            >= '！' and <= '～' => (char)(character - FullWidthOffset),
            'º' => 'o',
            'ª' => 'a',
            _ => character,
        };
}
