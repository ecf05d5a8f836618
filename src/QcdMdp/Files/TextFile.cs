using System.Text;
using System.Text.Unicode;

namespace QcdMdp.Files;

/// <summary>Decodes users' files: by byte-order mark, else as UTF-16 or UTF-8 if the bytes are that, else as Windows-1252.</summary>
internal static class TextFile
{
    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Named(string name) => int.TryParse(name, out var page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);

    /// <summary>The encoding that the start of a file declares or shows. Null where it is UTF-8 or a code page.</summary>
    public static Encoding? Wide(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    public static Encoding CodePage => Named("1252");

    /// <summary>Reads a small file whole.</summary>
    /// <exception cref="ScenarioException">It cannot be read, or is too large.</exception>
    public static string ReadAll(string path, int maxMegabytes)
    {
        try
        {
            using var file = File.OpenRead(path);
            using var copy = new MemoryStream();
            var chunk = new byte[1 << 16];
            for (int count; (count = file.Read(chunk)) > 0; copy.Write(chunk, 0, count))
            {
                if (copy.Length > maxMegabytes << 20)
                    throw new ScenarioException(Say.That($"{path} is larger than {maxMegabytes} MB, which is the limit. Check that it is the right file."));
            }

            var bytes = copy.GetBuffer().AsSpan(0, (int)copy.Length);
            return (Wide(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePage)).GetString(bytes).TrimStart('\uFEFF');
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ScenarioException($"{path} cannot be read: {e.Message} Check the path.");
        }
    }
}
