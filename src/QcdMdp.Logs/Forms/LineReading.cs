namespace QcdMdp.Logs.Forms;

/// <summary>Lines from a stream that may be waited for.</summary>
internal static class LineReading
{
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
}
