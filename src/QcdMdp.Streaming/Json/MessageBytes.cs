using System.Text;

namespace QcdMdp.Streaming.Json;

/// <summary>What the readers of messages do alike with a message's text.</summary>
internal static class MessageBytes
{
    /// <summary>Enough bytes to fill a quotation, even at four to a character.</summary>
    private const int ExcerptBytes = 250;

    private static ReadOnlySpan<byte> ByteOrderMark => "\uFEFF"u8;

    public static ReadOnlySpan<byte> WithoutByteOrderMark(ReadOnlySpan<byte> json) =>
        json.StartsWith(ByteOrderMark) ? json[ByteOrderMark.Length..] : json;

    /// <summary>The start of some text, quoted for an error.</summary>
    public static string Excerpt(ReadOnlySpan<byte> text) =>
        MessageText.Quote(Encoding.UTF8.GetString(text[..Math.Min(text.Length, ExcerptBytes)]));
}
