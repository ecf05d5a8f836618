using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace QcdMdp.Streaming;

/// <summary>
/// The snapshot format, little-endian: "QCDMDP", a 16-bit version, the plan's state identity, a 32-bit count, each key
/// and its state, then the SHA-256 of all that. Texts and states follow their 32-bit length.
/// </summary>
/// <remarks>
/// In version 1 a state is its bare fields. From version 2 it is what <see cref="Controller.Save"/> gives.
/// </remarks>
internal static class Snapshot
{
    private const ushort Version = 2;

    /// <summary>
    /// Far more than any key's state, and little enough to allocate before a damaged length is noticed.
    /// </summary>
    private const int LongestField = 1 << 26;

    /// <summary>How much is gathered for each write to the stream.</summary>
    private const int BlockBytes = 1 << 16;

    private static readonly StoredState Stored = new("The snapshot", "start without the snapshot");

    private static ReadOnlySpan<byte> Magic => "QCDMDP"u8;

    public static void Write(string identity, int count, IEnumerable<(string Key, byte[] State)> keys, Stream stream)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var block = new MemoryStream();
        using var writer = new BinaryWriter(block);
        writer.Write(Magic);
        writer.Write(Version);
        WriteField(writer, Encoding.UTF8.GetBytes(identity));
        writer.Write(count);
        foreach (var (key, state) in keys)
        {
            WriteField(writer, Encoding.UTF8.GetBytes(key));
            WriteField(writer, state);
            if (block.Length > BlockBytes)
            {
                Flush(block, hash, stream);
            }
        }

        Flush(block, hash, stream);
        stream.Write(hash.GetHashAndReset());
    }

    /// <summary>Hands each key and its state on as it is read. Keep none of them unless this returns.</summary>
    public static void Read(string identity, string mayChange, Stream stream, Action<string, byte[]> restore)
    {
        using var reader = new HashingReader(stream);
        if (!reader.Bytes(Magic.Length).AsSpan().SequenceEqual(Magic))
        {
            throw Stored.Damaged("it does not begin as a snapshot does");
        }

        var version = BinaryPrimitives.ReadUInt16LittleEndian(reader.Bytes(sizeof(ushort)));
        Stored.EnsureReadable(version, Version);
        Stored.EnsureFits(reader.Text(), identity, mayChange);
        for (var keysLeft = reader.Number(); keysLeft > 0; keysLeft--)
        {
            var key = reader.Text();
            var state = reader.Field();
            restore(key, version == 1 ? SavedKey.FromVersion1(identity, key, state) : state);
        }

        reader.EnsureHashFollows();
    }

    private static void WriteField(BinaryWriter writer, byte[] bytes)
    {
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }

    private static void Flush(MemoryStream block, IncrementalHash hash, Stream stream)
    {
        hash.AppendData(block.GetBuffer(), 0, (int)block.Length);
        block.WriteTo(stream);
        block.SetLength(0);
    }

    /// <summary>Reads no further than it is asked to, and hashes all that it reads.</summary>
    private sealed class HashingReader(Stream stream) : IDisposable
    {
        private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

        public byte[] Bytes(int count)
        {
            if (count is < 0 or > LongestField)
            {
                throw Stored.Damaged("a length in it is impossible");
            }

            var bytes = new byte[count];
            if (stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) < count)
            {
                throw Stored.Damaged("it ends early");
            }

            _hash.AppendData(bytes);
            return bytes;
        }

        public int Number() => BinaryPrimitives.ReadInt32LittleEndian(Bytes(sizeof(int)));

        public byte[] Field() => Bytes(Number());

        public string Text() => Encoding.UTF8.GetString(Field());

        public void EnsureHashFollows()
        {
            var expected = _hash.GetHashAndReset();
            if (!Bytes(expected.Length).AsSpan().SequenceEqual(expected))
            {
                throw Stored.Damaged("its checksum does not match");
            }
        }

        public void Dispose() => _hash.Dispose();
    }
}
