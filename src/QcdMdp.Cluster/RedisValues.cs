using System.Buffers.Binary;
using QcdMdp.Hosting.State;
using QcdMdp.Streaming;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>Reads what Redis holds for a partition, in any version.</summary>
internal static class RedisValues
{
    /// <param name="partition">The partition.</param>
    /// <param name="tokenAndCheckpoint">The values of its <see cref="RedisKeys.Token"/> and its checkpoint.</param>
    public static Checkpoint ToCheckpoint(int partition, RedisValue[] tokenAndCheckpoint)
    {
        var stored = tokenAndCheckpoint[1].IsNull ? tokenAndCheckpoint[0] : tokenAndCheckpoint[1];
        try
        {
            return stored.IsNull ? Checkpoint.Start : Checkpoint.FromBytes(stored!);
        }
        catch (StateException e)
        {
            throw new StateException(Invariant($"Partition {partition} in Redis cannot be used. {e.Message}"), e);
        }
    }

    /// <remarks>
    /// A value of version 1 is a checksum and then the bare fields. It stays so until its next commit.
    /// </remarks>
    public static byte[] ToState(RedisKeys keys, string stateIdentity, string key, byte[] value)
    {
        if (SavedKey.IsIntact(key, value))
        {
            return value;
        }

        var fields = value.AsSpan(Math.Min(sizeof(uint), value.Length));
        if (!fields.IsEmpty && BinaryPrimitives.ReadUInt32LittleEndian(value) == Checksum.Of(key, fields))
        {
            return SavedKey.FromVersion1(stateIdentity, key, fields);
        }

        throw new StateException(
            $"The state of key {MessageText.Quote(key)} in Redis fails its checksum. "
                + $"Restore a backup, or delete that field of {keys.States} to start the key afresh."
        );
    }
}
