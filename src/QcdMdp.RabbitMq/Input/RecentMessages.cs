using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace QcdMdp.RabbitMq.Input;

/// <summary>
/// Fingerprints of the messages last taken, by position. A queue has no positions of its own, and delivers again
/// whatever it has not seen acknowledged. These tell which of those have been counted already.
/// </summary>
/// <remarks>
/// The broker lets no more than <see cref="Window"/> messages go unacknowledged, so no older one can come again. A
/// bookmark is a byte for its version, 64 bits for the owner (from version 2), and 64 for each fingerprint from the
/// oldest.
/// </remarks>
internal sealed class RecentMessages
{
    /// <summary>
    /// The consumer's prefetch count. It must stay the same between runs, for a quorum queue keeps the order of
    /// returned messages only if the next consumer takes all of them at once.
    /// </summary>
    public const int Window = 4000;

    private const byte Version = 2;

    /// <summary>A commit may be a window behind the reading, and needs the window before that.</summary>
    private const int Kept = 3 * Window;

    private readonly Lock _gate = new();
    private readonly ulong[] _fingerprints = new ulong[Kept];
    private long _firstKnown = 1;

    /// <summary>The position of the last message taken.</summary>
    public long Last { get; private set; }

    /// <summary>The name of this state, by which a worker tells its own restart from another's turn.</summary>
    public ulong Owner { get; private set; } = (ulong)Random.Shared.NextInt64();

    /// <summary>It is stored, so it must never change.</summary>
    public static ulong FingerprintOf(string routingKey, string? messageId, ReadOnlySpan<byte> body)
    {
        var ofKey = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(routingKey.AsSpan()));
        var ofId = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(messageId.AsSpan()), seed: (long)ofKey);
        return XxHash3.HashToUInt64(body, seed: (long)ofId);
    }

    public void Resume(long position, ReadOnlySpan<byte> bookmark)
    {
        new StoredState("The stored bookmark", "start afresh with no state").EnsureReadable(
            bookmark is [var version, ..] ? version : Version,
            Version
        );
        var fingerprints = bookmark;
        if (bookmark is [1, .. var bare])
        {
            // It must come out the same at each start, until a commit has stored it.
            Owner = XxHash3.HashToUInt64(bookmark);
            fingerprints = bare;
        }
        else if (bookmark is [_, .. var named])
        {
            Owner = BinaryPrimitives.ReadUInt64LittleEndian(named);
            fingerprints = named[sizeof(ulong)..];
        }

        var count = fingerprints.Length / sizeof(ulong);
        Last = position - count;
        _firstKnown = Last + 1;
        for (var index = 0; index < count; index++)
        {
            Add(BinaryPrimitives.ReadUInt64LittleEndian(fingerprints[(index * sizeof(ulong))..]));
        }
    }

    /// <returns>The message's position.</returns>
    public long Add(ulong fingerprint)
    {
        lock (_gate)
        {
            Last++;
            _fingerprints[Last % Kept] = fingerprint;
            return Last;
        }
    }

    /// <summary>The fingerprint of a message that is in hand, or in the outbox.</summary>
    public ulong FingerprintAt(long position)
    {
        lock (_gate)
        {
            return _fingerprints[position % Kept];
        }
    }

    /// <summary>How often each fingerprint is among those that the broker may deliver again.</summary>
    public Dictionary<ulong, int> MayComeAgain() => new(WindowUpTo(Last).CountBy(fingerprint => fingerprint));

    public byte[] BookmarkAt(long position)
    {
        ulong[] numbers = [Owner, .. WindowUpTo(position)];
        var bookmark = new byte[1 + (numbers.Length * sizeof(ulong))];
        bookmark[0] = Version;
        for (var index = 0; index < numbers.Length; index++)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(bookmark.AsSpan(1 + (index * sizeof(ulong))), numbers[index]);
        }

        return bookmark;
    }

    private ulong[] WindowUpTo(long position)
    {
        var first = Math.Max(_firstKnown, position - Window + 1);
        var window = new ulong[Math.Max(0, position - first + 1)];
        lock (_gate)
        {
            for (var index = 0; index < window.Length; index++)
            {
                window[index] = _fingerprints[(first + index) % Kept];
            }
        }

        return window;
    }
}
