using System.Text;
using System.Text.Unicode;

namespace QcdMdp.Files;

/// <summary>
/// Decodes users' files: by byte-order mark, else as UTF-16 or UTF-8 if the bytes are that, else as Windows-1252.
/// </summary>
internal static class TextFile
{
    private const int BytesPerMegabyte = 1 << 20;
    private const int ChunkBytes = 1 << 16;
    private const char ByteOrderMark = '\uFEFF';

    /// <summary>Reads a small file whole.</summary>
    /// <exception cref="ScenarioException">It cannot be read, or is too large.</exception>
    public static string ReadAll(string path, int maxMegabytes)
    {
        try
        {
            return Decode(ReadBytes(path, maxMegabytes));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ScenarioException($"{path} cannot be read: {error.Message} Check the path.");
        }
    }

    // In chunks, since a pipe or a device has no length to check beforehand.
    private static ReadOnlySpan<byte> ReadBytes(string path, int maxMegabytes)
    {
        using var file = File.OpenRead(path);
        using var copy = new MemoryStream();
        var chunk = new byte[ChunkBytes];
        while (true)
        {
            var count = file.Read(chunk);
            if (count == 0)
            {
                return copy.GetBuffer().AsSpan(0, (int)copy.Length);
            }

            if (copy.Length > maxMegabytes * BytesPerMegabyte)
            {
                throw new ScenarioException(
                    Invariant(
                        $"{path} is larger than {maxMegabytes} MB, which is the limit. "
                            + $"Check that it is the right file."
                    )
                );
            }

            copy.Write(chunk, 0, count);
        }
    }

    private static string Decode(ReadOnlySpan<byte> bytes)
    {
        var encoding = Encodings.Utf16Or32(bytes);
        encoding ??= Utf8.IsValid(bytes) ? Encoding.UTF8 : Encodings.Windows1252;
        return encoding.GetString(bytes).TrimStart(ByteOrderMark);
    }
}
