namespace QcdMdp.Hosting.State;

/// <summary>All that one <see cref="IStateStore"/> holds.</summary>
/// <param name="Checkpoint">That of its last commit.</param>
/// <param name="Entries">Its keys, and the entries that the worker keeps for open periods.</param>
public sealed record StatePart(Checkpoint Checkpoint, IReadOnlyList<(string Key, byte[] State)> Entries)
{
    /// <summary>A part for a worker that reads observations, and has nothing left to publish.</summary>
    /// <param name="keys">Its keys.</param>
    /// <param name="source">The <see cref="Checkpoint.Source"/>.</param>
    /// <param name="position">The <see cref="Checkpoint.Position"/>.</param>
    /// <param name="bookmark">The <see cref="Checkpoint.Bookmark"/>.</param>
    public static StatePart Of(
        IReadOnlyList<StoredKey> keys,
        string source,
        long position,
        ReadOnlyMemory<byte> bookmark
    )
    {
        var checkpoint = Checkpoint.Start with
        {
            Source = source,
            Position = position,
            Bookmark = bookmark,
            KeysByMode = [.. Enum.GetValues<Mode>().Select(mode => keys.LongCount(key => key.Mode == mode))],
        };
        return new StatePart(checkpoint, [.. keys.Select(key => (key.Key, key.Saved.ToArray()))]);
    }

    /// <summary>False for an entry of open periods, and for what is left of a key that has been removed.</summary>
    internal static bool IsKey((string Key, byte[] State) entry, bool holdsEvents) =>
        entry.State.Length > 0
        && !(holdsEvents && entry.Key.StartsWith(StoredPeriods.NamePrefix, StringComparison.Ordinal));

    internal IEnumerable<StoredKey> Keys(string stateIdentity) =>
        Entries
            .Where(entry => IsKey(entry, Checkpoint.HoldsEvents))
            .Select(entry => StoredKey.Read(stateIdentity, entry.Key, entry.State));
}
