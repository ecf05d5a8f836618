namespace QcdMdp.Shared;

/// <summary>
/// Cuts UTF-8 bytes into lines at LF, CRLF or CR, in a fixed buffer. A line past the limit is passed over and never
/// held.
/// </summary>
internal sealed class LineSplitter
{
    private const int MaxLineBytes = ObservationRules.MaxMessageBytes;

    /// <summary>Several of the longest lines, so that an unfinished one always leaves room for a large read.</summary>
    private const int BufferSize = 4 * MaxLineBytes;

    // The bytes from _start to _end have been read and not yet returned.
    private readonly byte[] _buffer = new byte[BufferSize];
    private int _start;
    private int _end;

    // The bytes of the present line that were thrown away because it is too long.
    private long _droppedBytes;

    // The LF of a CRLF may arrive only with the next read.
    private bool _lastLineEndedInReturn;

    /// <summary>The number of the line last returned, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>True once the input has ended.</summary>
    public bool Ended { get; private set; }

    /// <summary>Space, tab, the Ctrl-Z that ends a DOS file, and the bytes of a byte-order mark.</summary>
    private static ReadOnlySpan<byte> BlankBytes => " \t\u001A\uFEFF"u8;

    /// <summary>Takes the next line that is not blank, if a whole one is in the buffer.</summary>
    /// <param name="line">The line, valid until the next <see cref="Fill"/>. Empty if it was too long.</param>
    /// <param name="length">Its length in bytes, also if it was too long.</param>
    public bool TryNext(out ReadOnlySpan<byte> line, out long length)
    {
        while (TryTakeLine(out line, out length))
        {
            if (length > MaxLineBytes)
            {
                line = default;
                return true;
            }

            // Nearly every line opens a JSON object, and that spares it the search.
            if (line is [(byte)'{', ..] || line.ContainsAnyExcept(BlankBytes))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Reads once. Call it when <see cref="TryNext"/> has returned false and the input has not ended.
    /// </summary>
    public void Fill(Stream stream)
    {
        var unfinished = _buffer.AsSpan(_start, _end - _start);
        if (unfinished.Length > MaxLineBytes)
        {
            _droppedBytes += unfinished.Length;
            unfinished = [];
        }

        unfinished.CopyTo(_buffer);
        _start = 0;
        _end = unfinished.Length;

        var count = stream.Read(_buffer.AsSpan(_end));
        _end += count;
        Ended = count == 0;
    }

    private bool TryTakeLine(out ReadOnlySpan<byte> line, out long length)
    {
        SkipLineFeedAfterReturn();
        var unread = _buffer.AsSpan(_start, _end - _start);
        var lineEnd = unread.IndexOfAny((byte)'\n', (byte)'\r');
        line = lineEnd < 0 ? unread : unread[..lineEnd];
        length = _droppedBytes + line.Length;
        if (lineEnd >= 0)
        {
            _lastLineEndedInReturn = unread[lineEnd] == '\r';
            _start += lineEnd + 1;
        }
        else if (Ended && length > 0)
        {
            // The last line needs no line break.
            _start = _end;
        }
        else
        {
            return false;
        }

        _droppedBytes = 0;
        Line++;
        return true;
    }

    private void SkipLineFeedAfterReturn()
    {
        if (!_lastLineEndedInReturn || _start == _end)
        {
            return;
        }

        _lastLineEndedInReturn = false;
        if (_buffer[_start] == '\n')
        {
            _start++;
        }
    }
}
