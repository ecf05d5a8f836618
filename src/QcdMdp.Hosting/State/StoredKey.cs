namespace QcdMdp.Hosting.State;

/// <summary>One key's saved state, and what it says without a plan.</summary>
/// <param name="Key">The key.</param>
/// <param name="Step">The step of its last observation.</param>
/// <param name="State">Where that left the plant.</param>
/// <param name="Mode">Which policy chose its last action.</param>
/// <param name="Saved">The bytes, for <see cref="Plan.RestoreController"/>.</param>
public sealed record StoredKey(string Key, long Step, int State, Mode Mode, ReadOnlyMemory<byte> Saved)
{
    // Every version of a key's fields starts with these three.
    internal static StoredKey Read(string stateIdentity, string key, byte[] saved)
    {
        var (_, fields) = SavedKey.Open(stateIdentity, key, saved);
        if (fields.Length < sizeof(long) + sizeof(int) + sizeof(byte))
        {
            throw SavedKey.Damaged(key);
        }

        using var reader = new BinaryReader(new MemoryStream(fields));
        return new StoredKey(key, reader.ReadInt64(), reader.ReadInt32(), (Mode)reader.ReadByte(), saved);
    }
}
