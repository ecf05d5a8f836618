using System.Text;

namespace QcdMdp.Logs.Files;

/// <summary>One file, which can be read from its start any number of times.</summary>
/// <param name="name">What messages call it.</param>
/// <param name="path">Where its bytes are, which for a pipe is a temporary copy.</param>
/// <param name="length">Its size on disk.</param>
/// <param name="encodingName">The encoding that the user names.</param>
/// <param name="cancellationToken">Stops every read.</param>
internal sealed class LogFile(
    string name,
    string path,
    long length,
    string? encodingName,
    CancellationToken cancellationToken
)
{
    /// <summary>A rule of thumb: enough bytes to tell text from binary data.</summary>
    private const int FirstByteCount = 4096;

    public string Name => name;

    public long Length => length;

    /// <summary>The start of the file, after any decompression.</summary>
    public byte[] FirstBytes => field ??= ReadFirstBytes();

    /// <summary>Told by the bytes and not by the name.</summary>
    public bool IsWorkbook =>
        FirstBytes.StartsWith(ZipArchives.Signature) || FirstBytes.StartsWith(CompoundFileSignature);

    /// <summary>
    /// It starts with PAR1, as a table of text may too, and then with the byte that opens a Thrift record.
    /// </summary>
    public bool IsParquet => FirstBytes is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15, ..];

    /// <summary>True for a workbook that is not Excel's.</summary>
    public bool IsOpenDocument { get; init; }

    /// <summary>UTF-16 or UTF-32 if the first bytes show it, or else the encoding that the user names.</summary>
    public Encoding? DeclaredEncoding => Encodings.Utf16Or32(FirstBytes) ?? NamedEncoding();

    /// <summary>How an xls file starts.</summary>
    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public Stream Open(Action<double>? progress = null) => new LogFileStream(name, path, progress, cancellationToken);

    public Stream OpenAsUtf8(Action<double>? progress = null)
    {
        var encoding = DeclaredEncoding;
        var stream = Open(progress);
        return encoding is null or UTF8Encoding
            ? stream
            : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8);
    }

    public void ThrowIfCancelled() => cancellationToken.ThrowIfCancellationRequested();

    /// <summary>The first lines that are not blank, in UTF-8. A line over 65,536 bytes is returned empty.</summary>
    public IEnumerable<byte[]> FirstLines(int count)
    {
        using var stream = OpenAsUtf8();
        var lines = new LineSplitter();
        for (var i = 0; i < count && lines.TryRead(stream, out var line, out _); i++)
        {
            yield return line.WithoutByteOrderMark().Trim(" \t"u8).ToArray();
        }
    }

    private Encoding? NamedEncoding()
    {
        try
        {
            return encodingName is null ? null : Encodings.Named(encodingName);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new LogException(
                $"--encoding is {MessageText.Quote(encodingName)}, which is not known. "
                    + "Use a name such as utf-8, windows-1251, gbk or shift_jis.",
                error
            );
        }
    }

    private byte[] ReadFirstBytes()
    {
        using var stream = Open();
        var bytes = new byte[FirstByteCount];
        var count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return bytes[..count];
    }
}
