using System.Buffers.Binary;

namespace QcdMdp.Shared;

/// <summary>
/// The bookmark of a lone worker on NATS whose state came from a cluster: how far each partition had got. It is a byte
/// for its version, then 64 bits for each partition.
/// </summary>
internal static class PartitionPositions
{
    private const byte Version = 1;

    public static byte[] ToBookmark(IReadOnlyList<long> positions)
    {
        var bookmark = new byte[1 + (positions.Count * sizeof(long))];
        bookmark[0] = Version;
        foreach (var (partition, position) in positions.Index())
        {
            BinaryPrimitives.WriteInt64LittleEndian(bookmark.AsSpan(1 + (partition * sizeof(long))), position);
        }

        return bookmark;
    }

    /// <summary>Empty for an empty bookmark.</summary>
    public static long[] From(ReadOnlyMemory<byte> bookmark)
    {
        if (bookmark.IsEmpty)
        {
            return [];
        }

        new StoredState("The stored bookmark", "start afresh with no state").EnsureReadable(bookmark.Span[0], Version);
        return
        [
            .. bookmark[1..]
                .ToArray()
                .Chunk(sizeof(long))
                .Select(bytes => BinaryPrimitives.ReadInt64LittleEndian(bytes)),
        ];
    }
}
