namespace QcdMdp.Shared;

/// <summary>Cuts UTF-8 bytes into lines at LF, CRLF or CR, in a fixed buffer. A line past the limit is passed over and never held.</summary>
internal sealed class LineSplitter
{
    private readonly byte[] _buffer = new byte[4 * ObservationRules.MaxMessageBytes];
    private int _start;
    private int _end;
    private long _dropped;
    private bool _afterReturn;

    /// <summary>The number of the line last returned, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>True once the input has ended.</summary>
    public bool Ended { get; private set; }

    /// <summary>Takes the next line that is not blank, if a whole one is in the buffer.</summary>
    /// <param name="line">The line, valid until the next <see cref="Fill"/>. Empty if it was too long.</param>
    /// <param name="length">Its length in bytes, also if it was too long.</param>
    public bool TryNext(out ReadOnlySpan<byte> line, out long length)
    {
        while (true)
        {
            if (_afterReturn && _start < _end)
            {
                _start = _start + (_buffer[_start] == '\n' ? 1 : 0);
                _afterReturn = false;
            }
            var rest = _buffer.AsSpan(_start, _end - _start);
            var stop = rest.IndexOfAny((byte)'\n', (byte)'\r');
            line = stop < 0 ? rest : rest[..stop];
            length = _dropped + line.Length;
            if (stop < 0 && !(Ended && length > 0))
            {
                return false;
            }
            _afterReturn = stop >= 0 && rest[stop] == '\r';
            _start = stop < 0 ? _end : _start + stop + 1;
            _dropped = 0;
            Line++;
            if (length > ObservationRules.MaxMessageBytes)
            {
                line = default;
            }
            if (
                length > ObservationRules.MaxMessageBytes
                || line is [(byte)'{', ..]
                || line.ContainsAnyExcept(" \t\u001A\uFEFF"u8)
            )
            {
                return true;
            }
        }
    }

    /// <summary>Reads once from the stream. Call it when <see cref="TryNext"/> has returned false and the input has not ended.</summary>
    public void Fill(Stream stream)
    {
        if (_end - _start > ObservationRules.MaxMessageBytes)
        {
            _dropped = _dropped + _end - _start;
            _start = _end;
        }
        _buffer.AsSpan(_start, _end - _start).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        var count = stream.Read(_buffer.AsSpan(_end));
        _end = _end + count;
        Ended = count == 0;
    }
}
