using System.Text;

namespace QcdMdp.Logs.Forms;

/// <summary>One file, which can be read from its start any number of times. Its form is told by its bytes and not by its name.</summary>
internal sealed class Source(
    string name,
    string path,
    long length,
    string? encodingName,
    CancellationToken cancellationToken
)
{
    public string Name => name;

    public long Length => length;

    public bool IsWorkbook => Start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The encoding that a byte-order mark or the user declares.</summary>
    public Encoding? Declared =>
        Encodings.Utf16Or32(Start) ?? (encodingName is null ? null : TextEncoding.Named(encodingName));

    /// <summary>The first bytes, after any decompression.</summary>
    public byte[] Start => field ??= ReadStart();

    // A log may still be open in the program that writes it.
    public static FileStream OpenShared(string path) =>
        new(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            0,
            FileOptions.SequentialScan
        );

    public Stream Open(Action<double>? progress = null) => new SourceStream(name, path, progress, cancellationToken);

    public Stream OpenUtf8(Action<double>? progress = null) =>
        Declared is { } encoding and not UTF8Encoding
            ? Encoding.CreateTranscodingStream(Open(progress), encoding, Encoding.UTF8)
            : Open(progress);

    public void ThrowIfCancelled() => cancellationToken.ThrowIfCancellationRequested();

    /// <summary>The first lines that are not blank, in UTF-8. One that is too long for a JSON message is empty.</summary>
    public IEnumerable<byte[]> FirstLines(int count)
    {
        using var stream = OpenUtf8();
        var lines = new LineSplitter();
        while (count-- > 0 && lines.TryRead(stream, out var line, out _))
        {
            yield return line[(line.StartsWith("\uFEFF"u8) ? 3 : 0)..].Trim(" \t"u8).ToArray();
        }
    }

    private byte[] ReadStart()
    {
        using var stream = Open();
        var start = new byte[1 << 12];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }
}
