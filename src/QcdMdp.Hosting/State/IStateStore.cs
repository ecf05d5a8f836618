namespace QcdMdp.Hosting.State;

/// <summary>
/// Durable state: bytes for each key, and one <see cref="Checkpoint"/>. Register yours as a singleton, and the worker
/// uses it in place of a state folder.
/// </summary>
/// <remarks>
/// It has one caller at a time. Both kinds of bytes carry their own version and checksum, so a store need not look
/// inside them. An exception from it stops the worker with a fault, and nothing is lost.
/// </remarks>
public interface IStateStore
{
    /// <summary>The checkpoint of the last commit, or <see cref="Checkpoint.Start"/> if there has been none.</summary>
    ValueTask<Checkpoint> ReadCheckpointAsync(CancellationToken cancellationToken);

    /// <summary>The state of each key, in the same order, with null for one that was never stored.</summary>
    ValueTask<IReadOnlyList<byte[]?>> LoadAsync(IReadOnlyList<string> keys, CancellationToken cancellationToken);

    /// <summary>
    /// Writes these keys and the checkpoint, all or none, and returns once they would survive a power cut. An
    /// empty state stands for a key that has been removed: delete it, or just keep it as it is.
    /// </summary>
    ValueTask CommitAsync(
        IReadOnlyList<(string Key, byte[] State)> states,
        Checkpoint checkpoint,
        CancellationToken cancellationToken
    );
}
