using System.Buffers.Binary;
using System.Numerics;

namespace QcdMdp.Hosting.State;

/// <summary>The CRC-32C stored beside each key's state, since a database checks its own structure but not its contents.</summary>
internal static class Checksum
{
    public static uint Of(string key, ReadOnlySpan<byte> state)
    {
        var crc = uint.MaxValue;
        foreach (var letter in key)
        {
            crc = BitOperations.Crc32C(crc, letter);
        }
        for (; state.Length >= 8; state = state[8..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(state));
        }
        foreach (var rest in state)
        {
            crc = BitOperations.Crc32C(crc, rest);
        }
        return ~crc;
    }
}
