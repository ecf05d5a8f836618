using System.IO.Compression;
using System.IO.Hashing;

namespace QcdMdp.Logs.Files;

/// <summary>Zip files: archives of logs, and workbooks, which are zips too.</summary>
internal static class ZipArchives
{
    private const int BufferSize = 64 * 1024;

    public static ReadOnlySpan<byte> Signature => [(byte)'P', (byte)'K', 3, 4];

    public static bool IsWorkbook(ZipArchive zip) =>
        zip.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase) && IsBook(entry));

    /// <summary>Refuses by the sizes that the zip states, before anything is unpacked.</summary>
    public static void CheckSize(string name, IEnumerable<ZipArchiveEntry> entries, long limit)
    {
        var bytes = entries.Sum(entry => (double)entry.Length);
        if (bytes > limit)
        {
            throw new LogException(
                Invariant(
                    $"{name} unpacks to {bytes:F0} bytes, and the limit is {limit}. "
                        + $"Unzip it yourself or save it as CSV, and name that file."
                )
            );
        }
    }

    /// <summary>Unpacks no more than the size that the zip states, and checks that this was the whole file.</summary>
    public static void Unpack(string name, ZipArchiveEntry entry, Stream target, CancellationToken cancellationToken)
    {
        if (entry.IsEncrypted)
        {
            throw new LogException($"{name} has a password. Unzip it yourself, and name that file.");
        }

        using var content = entry.Open();
        var checksum = new Crc32();
        var buffer = new byte[BufferSize];
        var bytesLeft = entry.Length;
        while (bytesLeft >= 0 && content.Read(buffer) is > 0 and var count)
        {
            cancellationToken.ThrowIfCancellationRequested();
            checksum.Append(buffer.AsSpan(0, count));
            target.Write(buffer, 0, count);
            bytesLeft -= count;
        }

        if (bytesLeft != 0 || checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new LogException(
                $"{name} is damaged: it is not what the zip says it holds. Copy or export it again."
            );
        }
    }

    private static bool IsBook(ZipArchiveEntry entry) =>
        entry.FullName.EndsWith("workbook.xml", StringComparison.OrdinalIgnoreCase)
        || entry.FullName.EndsWith("workbook.bin", StringComparison.OrdinalIgnoreCase);
}
