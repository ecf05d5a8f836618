using System.Text;

namespace QcdMdp.Shared;

/// <summary>The encodings in which users save text.</summary>
internal static class Encodings
{
    // .NET knows only Unicode, ASCII and Latin-1 until the code pages are registered.
    static Encodings() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>What Windows programs write in Western Europe and the Americas.</summary>
    public static Encoding Windows1252 => Named("1252");

    /// <summary>The encoding of a name such as windows-1251, or of a code page's number.</summary>
    public static Encoding Named(string name) =>
        int.TryParse(name, out var codePage) ? Encoding.GetEncoding(codePage) : Encoding.GetEncoding(name);

    /// <summary>The encoding that the start of a file declares or shows. Null for UTF-8 or a code page.</summary>
    public static Encoding? Utf16Or32(ReadOnlySpan<byte> start) =>
        start switch
        {
            // Byte-order marks. That of UTF-32 begins with that of UTF-16, so it comes first.
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,

            // With no mark, Latin text in UTF-16 has a zero in every other byte.
            [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
}
