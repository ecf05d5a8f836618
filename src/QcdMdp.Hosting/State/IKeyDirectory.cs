namespace QcdMdp.Hosting.State;

/// <summary>What a store adds so that the status page can list all its keys, and not only those in memory.</summary>
/// <remarks>Unlike its other members, these are called from any thread, also during a commit.</remarks>
public interface IKeyDirectory : IStateStore
{
    /// <summary>Every entry, in any order. The reader may well stop early.</summary>
    IAsyncEnumerable<(string Key, byte[] State)> ListAsync(CancellationToken cancellationToken);

    /// <summary>True if a key has an entry.</summary>
    ValueTask<bool> HasAsync(string key, CancellationToken cancellationToken);
}
