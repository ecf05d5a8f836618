using System.Buffers.Binary;
using QcdMdp.Streaming;

namespace QcdMdp.Shared;

/// <summary>
/// The frame around one key's saved fields: a byte for their version, a checksum of the plan's state identity, the
/// fields, and a checksum of the key's name and all of that. Checksums are 32 bits, little-endian.
/// </summary>
/// <remarks>Stores of version 1 hold the fields bare. Putting them in this frame is their migration.</remarks>
internal static class SavedKey
{
    public const byte CurrentVersion = 5;

    private const int HeaderBytes = 1 + sizeof(uint);
    private const int ChecksumBytes = sizeof(uint);

    public static byte[] Frame(byte version, string stateIdentity, string key, ReadOnlySpan<byte> fields)
    {
        var saved = new byte[HeaderBytes + fields.Length + ChecksumBytes];
        saved[0] = version;
        BinaryPrimitives.WriteUInt32LittleEndian(saved.AsSpan(1), Checksum.Of(stateIdentity, []));
        fields.CopyTo(saved.AsSpan(HeaderBytes));
        var checksum = Checksum.Of(key, saved.AsSpan(..^ChecksumBytes));
        BinaryPrimitives.WriteUInt32LittleEndian(saved.AsSpan(^ChecksumBytes), checksum);
        return saved;
    }

    public static byte[] FromVersion1(string stateIdentity, string key, ReadOnlySpan<byte> fields) =>
        Frame(version: 1, stateIdentity, key, fields);

    public static bool IsIntact(string key, ReadOnlySpan<byte> saved) =>
        saved.Length >= HeaderBytes + ChecksumBytes
        && BinaryPrimitives.ReadUInt32LittleEndian(saved[^ChecksumBytes..])
            == Checksum.Of(key, saved[..^ChecksumBytes]);

    /// <exception cref="StateException">The bytes are damaged, newer, or of another key or scenario.</exception>
    public static (byte Version, byte[] Fields) Open(
        string stateIdentity,
        string key,
        ReadOnlySpan<byte> saved,
        string mayChange = StoredState.OfScenario
    )
    {
        if (!IsIntact(key, saved))
        {
            throw Damaged(key);
        }

        var version = saved[0];
        if (version > CurrentVersion)
        {
            throw new StateException(
                Invariant(
                    $"The saved state of key {MessageText.Quote(key)} has format version {version}, "
                        + $"and this release reads up to {CurrentVersion}. Upgrade, or start the key afresh."
                )
            );
        }

        if (BinaryPrimitives.ReadUInt32LittleEndian(saved[1..]) != Checksum.Of(stateIdentity, []))
        {
            throw new StateException(
                $"The saved state of key {MessageText.Quote(key)} belongs to another scenario. "
                    + $"{mayChange} Go back to the earlier scenario, or start the key afresh."
            );
        }

        return (version, saved[HeaderBytes..^ChecksumBytes].ToArray());
    }

    public static StateException Damaged(string key, Exception? cause = null) =>
        new(
            $"The saved state of key {MessageText.Quote(key)} is damaged, or is another key's. Restore a backup.",
            cause
        );
}
