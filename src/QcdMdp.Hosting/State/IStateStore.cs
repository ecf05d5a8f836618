namespace QcdMdp.Hosting.State;

/// <summary>Durable state: each key's bytes, and how far the source had been read when they were written. One caller at a time.</summary>
internal interface IStateStore
{
    /// <summary>As of the last commit.</summary>
    Checkpoint Checkpoint { get; }

    /// <summary>The state of each key, or null for one never stored.</summary>
    ValueTask<byte[]?[]> LoadAsync(IReadOnlyList<string> keys);

    /// <summary>Writes all of it or none, and returns once it would survive a power cut.</summary>
    ValueTask CommitAsync(IReadOnlyList<(string Key, byte[] State)> states, Checkpoint checkpoint);
}
