namespace QcdMdp.Logs.Files;

/// <summary>Lines of UTF-8 from a stream that may be waited for.</summary>
internal static class Utf8Lines
{
    /// <summary>Why a line is rejected whose bytes are in another encoding.</summary>
    public const string NotUtf8 =
        "The line is not UTF-8. Name the file's encoding with --encoding, such as windows-1252.";

    private static ReadOnlySpan<byte> ByteOrderMark => "\uFEFF"u8;

    /// <summary>As <see cref="LineSplitter.TryNext"/>, but it fills the buffer as often as it takes.</summary>
    /// <returns>False at the end of the stream.</returns>
    public static bool TryRead(this LineSplitter lines, Stream stream, out ReadOnlySpan<byte> line, out long length)
    {
        while (!lines.TryNext(out line, out length))
        {
            if (lines.Ended)
            {
                return false;
            }

            lines.Fill(stream);
        }

        return true;
    }

    public static ReadOnlySpan<byte> WithoutByteOrderMark(this ReadOnlySpan<byte> line) =>
        line.StartsWith(ByteOrderMark) ? line[ByteOrderMark.Length..] : line;
}
