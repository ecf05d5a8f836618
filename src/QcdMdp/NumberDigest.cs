using System.Buffers.Binary;
using System.Security.Cryptography;

namespace QcdMdp;

/// <summary>A short name for a long list of numbers. Saved state is tied to it, so it must never change.</summary>
internal static class NumberDigest
{
    private const int BytesKept = 8;

    /// <summary>Each call into the hash costs as much as hashing dozens of numbers.</summary>
    private const int BufferBytes = 4096;

    public static string Of(IEnumerable<double> values)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Span<byte> buffer = stackalloc byte[BufferBytes];
        var used = 0;
        foreach (var value in values)
        {
            // Adding zero turns −0 into 0, whose bits differ.
            BinaryPrimitives.WriteDoubleLittleEndian(buffer[used..], value + 0.0);
            used += sizeof(double);
            if (used == buffer.Length)
            {
                hash.AppendData(buffer);
                used = 0;
            }
        }

        hash.AppendData(buffer[..used]);
        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, BytesKept);
    }
}
