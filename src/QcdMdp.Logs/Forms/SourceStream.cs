using System.Buffers.Binary;
using System.IO.Compression;

namespace QcdMdp.Logs.Forms;

/// <summary>A file's bytes, unzipped if need be. Every read passes here, so this is where progress, cancellation and failure are seen.</summary>
internal sealed class SourceStream : Stream
{
    private readonly string _name;
    private readonly FileStream _file;
    private readonly Stream _bytes;
    private readonly Action<double>? _progress;
    private readonly CancellationToken _cancellationToken;
    private readonly long _fileLength;
    private readonly uint _promised;
    private long _read;

    public SourceStream(string name, string path, Action<double>? progress, CancellationToken cancellationToken)
    {
        _name = name;
        _progress = progress;
        _cancellationToken = cancellationToken;
        try
        {
            _bytes = _file = Source.OpenShared(path);
            _fileLength = _file.Length;
            Span<byte> mark = stackalloc byte[4];
            if (RandomAccess.Read(_file.SafeFileHandle, mark, 0) == mark.Length && mark is [0x1F, 0x8B, ..])
            {
                RandomAccess.Read(_file.SafeFileHandle, mark, _fileLength - mark.Length);
                _promised = BinaryPrimitives.ReadUInt32LittleEndian(mark);
                _bytes = new GZipStream(_file, CompressionMode.Decompress);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            _file?.Dispose();
            throw Failure(e);
        }
    }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => _read;
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        _cancellationToken.ThrowIfCancellationRequested();
        int count;
        try
        {
            count = _bytes.Read(buffer);
        }
        catch (Exception e) when (e is IOException or InvalidDataException)
        {
            throw Failure(e);
        }

        // GZipStream ends quietly on a file that was cut short. A whole one ends with its length.
        _read += count;
        if (count == 0 && !buffer.IsEmpty && _read < _promised)
        {
            throw new LogException(
                Invariant($"{_name} is a gzip file that breaks off after {_read} bytes. Copy or export it again.")
            );
        }
        _progress?.Invoke(Math.Min(1, _file.Position / Math.Max(1.0, _fileLength)));
        return count;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _bytes.Dispose();
        }
        base.Dispose(disposing);
    }

    private LogException Failure(Exception e) =>
        new($"{_name} cannot be read: {e.Message} Copy or export it again.", e);
}
