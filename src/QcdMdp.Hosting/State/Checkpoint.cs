using System.Text;
using System.Text.Json;
using QcdMdp.Streaming;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Hosting.State;

/// <summary>
/// What is committed with every batch besides the keys: how far the source has been read, and the outcomes that may
/// still have to be published. A store keeps it as <see cref="ToBytes"/>.
/// </summary>
public sealed record Checkpoint
{
    private const byte Version = 4;

    /// <summary>The first with a bookmark, and with traces in the outbox.</summary>
    private const byte VersionWithBookmark = 4;

    /// <summary>The first with open periods and numbered outcomes.</summary>
    private const byte VersionWithEvents = 3;

    private static readonly StoredState Stored = new("The stored checkpoint", "start afresh with no state");

    private Checkpoint() { }

    /// <summary>That of a store with nothing in it.</summary>
    public static Checkpoint Start { get; } = new();

    /// <summary>The name of the log that <see cref="Position"/> is in, or empty.</summary>
    public string Source { get; internal init; } = "";

    /// <summary>The last message whose effect is stored.</summary>
    public long Position { get; internal init; }

    /// <summary>What an <see cref="Transport.IBookmarkedSource"/> needs besides the position.</summary>
    public ReadOnlyMemory<byte> Bookmark { get; internal init; }

    /// <summary>True if the last batch may not have been published.</summary>
    public bool HasOutcomesToPublish => !Outbox.IsEmpty;

    /// <summary>True for the state of a worker that reads events.</summary>
    public bool HoldsEvents => Periods is not null;

    /// <summary>How many keys have state.</summary>
    public long KeyCount => KeysByMode.Sum();

    /// <summary>How many keys are in each <see cref="Mode"/>, in memory or not.</summary>
    internal IReadOnlyList<long> KeysByMode { get; init; } = [0, 0, 0];

    /// <summary>
    /// The last batch's outcomes as <see cref="State.Outbox"/> encodes them. Empty once they are published.
    /// </summary>
    internal ReadOnlyMemory<byte> Outbox { get; init; }

    /// <summary>An outbox keeps its layout until it has been published, whichever release commits meanwhile.</summary>
    internal OutboxLayout OutboxLayout { get; init; } = OutboxLayout.Traced;

    /// <summary>For a worker that reads events: what the open periods of all keys share.</summary>
    internal byte[]? Periods { get; init; }

    /// <summary>For a worker that reads events: the number of the last outcome.</summary>
    internal long LastNumber { get; init; }

    /// <summary>Reads what <see cref="ToBytes"/> gave, in this release or an earlier one.</summary>
    /// <exception cref="StateException">The bytes are damaged, or of a newer format.</exception>
    public static Checkpoint FromBytes(byte[] bytes)
    {
        if (bytes is [(byte)'{', ..])
        {
            return FromVersion1(bytes);
        }

        if (!IsIntact(bytes))
        {
            throw Stored.Damaged("its checksum does not match");
        }

        using var reader = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
        var version = reader.ReadByte();
        Stored.EnsureReadable(version, Version);
        var hasEvents = version >= VersionWithEvents;
        return new Checkpoint
        {
            Source = reader.ReadString(),
            Position = reader.ReadInt64(),
            KeysByMode = [reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64()],
            OutboxLayout = hasEvents ? (OutboxLayout)reader.ReadByte() : OutboxLayout.ByPosition,
            LastNumber = hasEvents ? reader.ReadInt64() : 0,
            Periods = hasEvents && reader.ReadInt32() is var length and > 0 ? reader.ReadBytes(length) : null,
            Bookmark = version >= VersionWithBookmark ? reader.ReadBytes(reader.ReadInt32()) : default,
            Outbox = bytes.AsMemory((int)reader.BaseStream.Position..^sizeof(uint)),
        };
    }

    /// <summary>Where the time of a worker that reads events stood. Null for one that reads observations.</summary>
    /// <exception cref="StateException">Its open periods are damaged, or of a newer format.</exception>
    public ClockStatus? ReadClock() => Periods is null ? null : PeriodSet.ReadClock(Periods);

    /// <summary>
    /// All of it, with its format's version and a checksum. A batch of usual messages takes up to 2 MB.
    /// </summary>
    public byte[] ToBytes()
    {
        using var header = new MemoryStream();
        using var writer = new BinaryWriter(header, Encoding.UTF8);
        writer.Write(Version);
        writer.Write(Source);
        writer.Write(Position);
        foreach (var keys in KeysByMode)
        {
            writer.Write(keys);
        }

        writer.Write((byte)OutboxLayout);
        writer.Write(LastNumber);
        writer.Write(Periods?.Length ?? 0);
        writer.Write(Periods ?? []);
        writer.Write(Bookmark.Length);
        writer.Write(Bookmark.Span);
        byte[] bytes = [.. header.ToArray(), .. Outbox.Span, .. new byte[sizeof(uint)]];
        ChecksumOf(bytes.AsSpan(..^sizeof(uint))).CopyTo(bytes.AsSpan(^sizeof(uint)));
        return bytes;
    }

    internal static bool IsIntact(byte[] bytes) =>
        bytes.Length > sizeof(uint) && bytes.AsSpan().EndsWith(ChecksumOf(bytes.AsSpan(..^sizeof(uint))));

    private static byte[] ChecksumOf(ReadOnlySpan<byte> content)
    {
        var checksum = new byte[sizeof(uint)];
        System.Buffers.Binary.BinaryPrimitives.WriteUInt32LittleEndian(checksum, Checksum.Of("", content));
        return checksum;
    }

    private static Checkpoint FromVersion1(byte[] json)
    {
        try
        {
            return JsonSerializer.Deserialize<Version1>(json) is { Source: not null, KeysByMode: [_, _, _] } old
                ? new Checkpoint
                {
                    Source = old.Source,
                    Position = old.Position,
                    KeysByMode = old.KeysByMode,
                }
                : throw new JsonException();
        }
        catch (JsonException e)
        {
            throw Stored.Damaged("it is not the JSON of a checkpoint", e);
        }
    }

    private sealed record Version1(string Source, long Position, long[] KeysByMode);
}
