namespace QcdMdp.Hosting.State;

/// <summary>A worker's or a cluster's durable state, in memory.</summary>
/// <param name="StateIdentity">The <see cref="Plan.StateIdentity"/> that it was saved under.</param>
/// <param name="Parts">That of each partition in order, or the one of a lone worker.</param>
/// <param name="IsOfCluster">True if the parts are partitions.</param>
public sealed record StateCopy(string StateIdentity, IReadOnlyList<StatePart> Parts, bool IsOfCluster)
{
    /// <summary>The scenario file that a worker last ran it with, where that is known.</summary>
    public string? ScenarioPath { get; init; }

    /// <summary>What can be said of each key without its plan, in order of name.</summary>
    /// <exception cref="Streaming.StateException">A key's state is damaged, or of a newer format.</exception>
    public IReadOnlyList<StoredKey> Keys() =>
        [.. Parts.SelectMany(part => part.Keys(StateIdentity)).OrderBy(key => key.Key, StringComparer.Ordinal)];
}
