using System.Buffers.Binary;
using System.Numerics;

namespace QcdMdp.Shared;

/// <summary>CRC-32C of a name and some bytes. A database checks its own structure, but not its contents.</summary>
internal static class Checksum
{
    public static uint Of(string name, ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        foreach (var letter in name)
        {
            crc = BitOperations.Crc32C(crc, letter);
        }

        while (bytes.Length >= sizeof(ulong))
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
            bytes = bytes[sizeof(ulong)..];
        }

        foreach (var leftOver in bytes)
        {
            crc = BitOperations.Crc32C(crc, leftOver);
        }

        return ~crc;
    }
}
