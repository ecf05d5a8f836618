using System.Runtime.CompilerServices;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting.State;

/// <summary>One worker's state in <c>state.db</c>.</summary>
internal sealed class SqliteStore : IResetRequests, IKeyDirectory, IDisposable
{
    public const string FileName = StateFile.Name;

    private readonly string _folder;
    private readonly StateFile _file;
    private FileStream? _lock;

    /// <param name="folder">The state folder.</param>
    /// <param name="plan">The plan that the state must fit.</param>
    /// <param name="scenarioPath">Its file, which is noted for the tools.</param>
    /// <exception cref="StateException">The folder cannot be used. Nothing in it has been changed.</exception>
    public SqliteStore(string folder, Plan plan, string? scenarioPath = null)
    {
        if (!File.Exists(Path.Combine(folder, FileName)))
        {
            RefuseBackupOfCluster(folder);
            StateFile.Create(folder, plan.StateIdentity, scenarioPath, new StatePart(Checkpoint.Start, []));
        }

        _folder = folder;
        _file = StateFile.Open(folder);
        try
        {
            Checkpoint = _file.Explaining(() => TakeOver(folder, plan.StateIdentity, scenarioPath));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>As of the last commit.</summary>
    public Checkpoint Checkpoint { get; private set; }

    private SqliteDatabase Database => _file.Database;

    public ValueTask<Checkpoint> ReadCheckpointAsync(CancellationToken cancellationToken) => new(Checkpoint);

    public ValueTask<IReadOnlyList<byte[]?>> LoadAsync(
        IReadOnlyList<string> keys,
        CancellationToken cancellationToken = default
    ) => new(_file.Explaining(() => keys.Select(_file.Load).ToList()));

    public ValueTask CommitAsync(
        IReadOnlyList<(string Key, byte[] State)> states,
        Checkpoint checkpoint,
        CancellationToken cancellationToken = default
    )
    {
        _file.Explaining(() =>
        {
            Database.Execute("BEGIN IMMEDIATE");
            foreach (var (key, state) in states)
            {
                SqliteSchema.WriteKey(Database, key, state);
            }

            Database.Execute("UPDATE worker SET checkpoint = $0", checkpoint.ToBytes());
            Database.Execute("COMMIT");
        });
        Checkpoint = checkpoint;
        return default;
    }

    public ValueTask<IReadOnlyList<string>> ReadRequestsAsync(CancellationToken cancellationToken) =>
        new(_file.ResetRequests());

    public ValueTask RemoveRequestsAsync(IReadOnlyList<string> keys, CancellationToken cancellationToken)
    {
        foreach (var key in keys)
        {
            _file.Explaining(() => Database.Execute("DELETE FROM resets WHERE key = $0", key));
        }

        return default;
    }

    public async IAsyncEnumerable<(string Key, byte[] State)> ListAsync(
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        // A connection of its own reads what was last committed, and holds no batch up.
        using var file = StateFile.Open(_folder);
        foreach (var entry in file.Entries())
        {
            cancellationToken.ThrowIfCancellationRequested();
            yield return entry;
        }
    }

    public ValueTask<bool> HasAsync(string key, CancellationToken cancellationToken)
    {
        using var file = StateFile.Open(_folder);
        return new(file.Load(key) is not null);
    }

    public void Dispose()
    {
        _file.Dispose();
        _lock?.Dispose();
    }

    private static void RefuseBackupOfCluster(string folder)
    {
        if (StateFolder.PartitionFolders(folder).Length > 0)
        {
            throw new StateException(
                $"{folder} is the backup of a cluster. Put it back into Redis with qcdmdp state copy, or "
                    + $"copy it to a new folder for a lone worker."
            );
        }
    }

    private Checkpoint TakeOver(string folder, string stateIdentity, string? scenarioPath)
    {
        _file.EnsureFits(stateIdentity);
        _file.EnsureWhole();

        // Nothing has been written so far.
        _lock = FolderLock.TryTake(folder) ?? throw _file.InUse();
        Database.Execute("PRAGMA journal_mode = WAL");
        Database.Execute("PRAGMA synchronous = FULL");
        SqliteSchema.Migrate(Database, _file.Version, stateIdentity);
        SqliteSchema.GiveBackFreeSpace(Database);
        Database.Execute("UPDATE scenario SET path = $0", (object?)scenarioPath ?? DBNull.Value);
        return _file.ReadCheckpoint();
    }
}
