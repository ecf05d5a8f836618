using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace QcdMdp.Streaming;

/// <summary>
/// The snapshot format, little-endian: "QCDMDP", a 16-bit version, the scenario's identity, a 32-bit count, each key and its state,
/// then the SHA-256 of all that. Texts and states follow their 32-bit length.
/// </summary>
internal static class Snapshot
{
    private const ushort Version = 1;
    private const int MaxField = 1 << 26;
    private const string Fresh = "start without the snapshot";

    private static ReadOnlySpan<byte> Magic => "QCDMDP"u8;

    public static void Write(ControllerSet set, Stream stream)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var codec = new KeyCodec();
        using var pending = new MemoryStream();
        using var writer = new BinaryWriter(pending);
        void Field(ReadOnlySpan<byte> bytes)
        {
            writer.Write(bytes.Length);
            writer.Write(bytes);
        }

        void Flush()
        {
            hash.AppendData(pending.GetBuffer(), 0, (int)pending.Length);
            pending.WriteTo(stream);
            pending.SetLength(0);
        }

        writer.Write(Magic);
        writer.Write(Version);
        Field(Encoding.UTF8.GetBytes(set.Plan.StateIdentity));
        writer.Write(set.Count);
        foreach (var controller in set.Controllers.All)
        {
            Field(Encoding.UTF8.GetBytes(controller.Key));
            Field(codec.Encode(controller));
            if (pending.Length > 1 << 16)
            {
                Flush();
            }
        }

        Flush();
        stream.Write(hash.GetHashAndReset());
    }

    public static ControllerSet Read(Plan plan, Stream stream)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] Take(int count)
        {
            var bytes = new byte[count is >= 0 and <= MaxField ? count : throw Damaged("a length in it is impossible")];
            if (stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) < count)
            {
                throw Damaged("it ends early");
            }
            hash.AppendData(bytes);
            return bytes;
        }

        int Length() => BinaryPrimitives.ReadInt32LittleEndian(Take(4));

        if (!Take(Magic.Length).AsSpan().SequenceEqual(Magic))
        {
            throw Damaged("it does not begin as a snapshot does");
        }
        var version = BinaryPrimitives.ReadUInt16LittleEndian(Take(2));
        StateException.ThrowIfForeign(
            "The snapshot",
            version,
            Version,
            version > Version ? "" : Encoding.UTF8.GetString(Take(Length())),
            plan,
            Fresh
        );
        var set = new ControllerSet(plan);
        for (var count = Length(); count > 0; count--)
        {
            var key = Encoding.UTF8.GetString(Take(Length()));
            set.Controllers.Set(key, KeyCodec.Decode(plan, key, Take(Length())));
        }

        var expected = hash.GetHashAndReset();
        return Take(expected.Length).AsSpan().SequenceEqual(expected)
            ? set
            : throw Damaged("its checksum does not match");
    }

    private static StateException Damaged(string how) =>
        new($"The snapshot is damaged: {how}. Restore a backup, or {Fresh}.");
}
