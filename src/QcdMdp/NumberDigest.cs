using System.Buffers.Binary;
using System.Security.Cryptography;

namespace QcdMdp;

/// <summary>A short name for a long list of numbers. Saved state is tied to it, so it must never change.</summary>
internal static class NumberDigest
{
    private const int BytesKept = 8;

    public static string Of(IEnumerable<double> values)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        foreach (var value in values)
        {
            // Adding zero turns −0 into 0, whose bits differ.
            BinaryPrimitives.WriteDoubleLittleEndian(bytes, value + 0.0);
            hash.AppendData(bytes);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, BytesKept);
    }
}
