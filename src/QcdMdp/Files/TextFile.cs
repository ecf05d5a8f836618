using System.Text;
using System.Text.Unicode;

namespace QcdMdp.Files;

/// <summary>Decodes users' files: by byte-order mark, else as UTF-16 or UTF-8 if the bytes are that, else as Windows-1252.</summary>
internal static class TextFile
{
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
                {
                    throw new ScenarioException(
                        Invariant(
                            $"{path} is larger than {maxMegabytes} MB, which is the limit. Check that it is the right file."
                        )
                    );
                }
            }

            var bytes = copy.GetBuffer().AsSpan(0, (int)copy.Length);
            return (Encodings.Utf16Or32(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encodings.Windows1252))
                .GetString(bytes)
                .TrimStart('\uFEFF');
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ScenarioException($"{path} cannot be read: {e.Message} Check the path.");
        }
    }
}
