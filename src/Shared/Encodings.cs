using System.Text;

namespace QcdMdp.Shared;

/// <summary>The encodings in which users save text.</summary>
internal static class Encodings
{
    static Encodings() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Named(string name) =>
        int.TryParse(name, out var page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);

    /// <summary>The encoding that the start of a file declares or shows. Null where it is UTF-8 or a code page.</summary>
    public static Encoding? Utf16Or32(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    public static Encoding Windows1252 => Named("1252");
}
