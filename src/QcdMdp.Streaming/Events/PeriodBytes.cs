using System.Buffers.Binary;

namespace QcdMdp.Streaming.Events;

/// <summary>The frame of each saved part of a <see cref="PeriodSet"/>: a version, the fields and a checksum.</summary>
internal static class PeriodBytes
{
    /// <summary>The first with the witnesses to the time, late sales and retirement.</summary>
    public const byte VersionWithWitnesses = 2;

    private const byte Version = 2;

    public static StoredState Stored { get; } = new("The state of the open periods", "start afresh with no state");

    public static byte[] Write(Action<BinaryWriter> writeFields)
    {
        using var buffer = new MemoryStream();
        using var writer = new BinaryWriter(buffer);
        writer.Write(Version);
        writeFields(writer);
        writer.Write(Checksum.Of("", buffer.GetBuffer().AsSpan(0, (int)buffer.Length)));
        return buffer.ToArray();
    }

    /// <exception cref="StateException">The bytes are damaged or newer.</exception>
    public static T Read<T>(byte[]? bytes, Func<BinaryReader, int, T> readFields)
    {
        var isIntact =
            bytes is { Length: > sizeof(uint) }
            && BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^sizeof(uint)))
                == Checksum.Of("", bytes.AsSpan(..^sizeof(uint)));
        if (!isIntact)
        {
            throw Stored.Damaged("a part is missing, or fails its checksum");
        }

        using var reader = new BinaryReader(new MemoryStream(bytes!));
        var version = reader.ReadByte();
        Stored.EnsureReadable(version, Version);
        try
        {
            return readFields(reader, version);
        }
        catch (Exception e) when (e is IOException or FormatException or ArgumentException)
        {
            throw Stored.Damaged("a part is not what it should be", e);
        }
    }
}
