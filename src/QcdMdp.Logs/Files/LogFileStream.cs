using System.Buffers.Binary;
using System.IO.Compression;

namespace QcdMdp.Logs.Files;

/// <summary>
/// A file's bytes, decompressed if they are gzip. Every read passes here, so this is where progress, cancellation and
/// failure are seen.
/// </summary>
internal sealed class LogFileStream : Stream
{
    private readonly string _name;
    private readonly FileStream _file;
    private readonly Stream _content;
    private readonly Action<double>? _progress;
    private readonly CancellationToken _cancellationToken;
    private readonly long _fileLength;
    private readonly uint? _gzipContentLength;
    private long _bytesRead;

    public LogFileStream(string name, string path, Action<double>? progress, CancellationToken cancellationToken)
    {
        _name = name;
        _progress = progress;
        _cancellationToken = cancellationToken;
        try
        {
            _file = OpenShared(path);
            _fileLength = _file.Length;
            _gzipContentLength = ReadGzipContentLength();
            _content = _gzipContentLength is null ? _file : new GZipStream(_file, CompressionMode.Decompress);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _file?.Dispose();
            throw Unreadable(error);
        }
    }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => _bytesRead;
        set => throw new NotSupportedException();
    }

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    // A log may still be open in the program that writes it.
    public static FileStream OpenShared(string path) =>
        new(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 0,
            FileOptions.SequentialScan
        );

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        _cancellationToken.ThrowIfCancellationRequested();
        var count = ReadContent(buffer);
        _bytesRead += count;

        // GZipStream ends quietly on a file that was cut short.
        var hasEnded = count == 0 && !buffer.IsEmpty;
        if (hasEnded && _bytesRead < _gzipContentLength)
        {
            throw new LogException(
                Invariant($"{_name} is a gzip file that breaks off after {_bytesRead} bytes. Copy or export it again.")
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
            _content.Dispose();
        }

        base.Dispose(disposing);
    }

    /// <summary>A gzip file ends with the length of its content, modulo 2^32. Null for any other file.</summary>
    private uint? ReadGzipContentLength()
    {
        Span<byte> bytes = stackalloc byte[sizeof(uint)];
        var count = RandomAccess.Read(_file.SafeFileHandle, bytes, fileOffset: 0);
        if (count < bytes.Length || !bytes.StartsWith(GzipSignature))
        {
            return null;
        }

        RandomAccess.Read(_file.SafeFileHandle, bytes, fileOffset: _fileLength - bytes.Length);
        return BinaryPrimitives.ReadUInt32LittleEndian(bytes);
    }

    private int ReadContent(Span<byte> buffer)
    {
        try
        {
            return _content.Read(buffer);
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw Unreadable(error);
        }
    }

    private LogException Unreadable(Exception error) =>
        new($"{_name} cannot be read: {error.Message} Copy or export it again.", error);
}
