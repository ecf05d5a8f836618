using QcdMdp.Streaming;

namespace QcdMdp.Hosting.State;

/// <summary>
/// A lone worker's state folder. The backup of a cluster is a folder too, with one such folder for each partition.
/// </summary>
/// <param name="folder">Its path.</param>
/// <example><code>
/// var state = await new StateFolder(statePath).ReadAsync(onlyKey: null, stop);
/// await new StateFolder(backupPath).WriteAsync(state, stop);
/// </code></example>
public sealed class StateFolder(string folder) : IStateArchive
{
    private const string PartitionPrefix = "partition-";

    /// <inheritdoc/>
    public string Place => folder;

    /// <summary>True while a worker has the folder.</summary>
    public bool IsInUse => FolderLock.IsHeld(folder);

    /// <inheritdoc/>
    public Task<StateCopy> ReadAsync(string? onlyKey, CancellationToken cancellationToken)
    {
        var partitions = PartitionFolders(folder);
        if (partitions.Length == 0)
        {
            return Task.FromResult(ReadOne(folder, onlyKey));
        }

        StateCopy[] copies = [.. partitions.Select(partition => ReadOne(partition, onlyKey))];
        return Task.FromResult(
            copies[0] with
            {
                Parts = [.. copies.Select(copy => copy.Parts[0])],
                IsOfCluster = true,
            }
        );
    }

    /// <inheritdoc/>
    public Task WriteAsync(StateCopy state, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(state);
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new StateException($"{folder} is not empty, and nothing is overwritten. Give a new or empty folder.");
        }

        // The folder of the last partition comes last, and its name has the count. So a part of a backup is refused.
        foreach (var (index, part) in state.Parts.Index())
        {
            cancellationToken.ThrowIfCancellationRequested();
            var name = state.IsOfCluster ? PartitionName(index, state.Parts.Count) : "";
            StateFile.Create(Path.Combine(folder, name), state.StateIdentity, state.ScenarioPath, part);
        }

        return Task.CompletedTask;
    }

    /// <inheritdoc/>
    public Task RequestResetAsync(string key, CancellationToken cancellationToken)
    {
        using var file = StateFile.Open(folder);
        file.RequestReset(key);
        return Task.CompletedTask;
    }

    /// <inheritdoc/>
    public Task RequestAsync(StateRequest request, CancellationToken cancellationToken) =>
        RequestResetAsync(request.ToText(), cancellationToken);

    /// <inheritdoc/>
    public Task<bool> IsResetWaitingAsync(string key, CancellationToken cancellationToken)
    {
        using var file = StateFile.Open(folder);
        return Task.FromResult(file.ResetRequests().Contains(key));
    }

    /// <summary>Empty unless the folder is the backup of a cluster.</summary>
    internal static string[] PartitionFolders(string folder)
    {
        var first = Directory.Exists(folder) ? Directory.GetDirectories(folder, $"{PartitionPrefix}*-of-*") : [];
        if (first.Length == 0 || !int.TryParse(first[0].Split('-')[^1], out var count))
        {
            return [];
        }

        return
        [
            .. Enumerable
                .Range(0, Math.Clamp(count, 1, first.Length + 1))
                .Select(index => Path.Combine(folder, PartitionName(index, count))),
        ];
    }

    private static string PartitionName(int index, int count) => Invariant($"{PartitionPrefix}{index}-of-{count}");

    private static StateCopy ReadOne(string folder, string? onlyKey)
    {
        using var file = StateFile.Open(folder);
        return file.Read(onlyKey);
    }
}
