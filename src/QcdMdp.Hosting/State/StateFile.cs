using Microsoft.Data.Sqlite;
using QcdMdp.Streaming;
using static SQLitePCL.raw;

namespace QcdMdp.Hosting.State;

/// <summary>
/// An open <c>state.db</c> of any version that can be read: its checks, and what both the worker and the tools do with
/// it. Every failure comes out in words that say what to do.
/// </summary>
internal sealed class StateFile : IDisposable
{
    public const string Name = "state.db";

    private const int LongestVerdictShown = 200;

    private readonly string _path;
    private readonly StoredState _stored;

    private StateFile(string folder)
    {
        _path = Path.Combine(folder, Name);
        _stored = new StoredState(_path, "give an empty folder to start afresh");
        Database = new SqliteDatabase(_path);
    }

    public SqliteDatabase Database { get; }

    public long Version => (long)Database.Scalar("PRAGMA user_version")!;

    public string StateIdentity => Database.Scalar("SELECT scenario FROM worker") as string ?? "";

    /// <summary>Opens a file that is ours, and no newer than this release. Nothing is written.</summary>
    public static StateFile Open(string folder)
    {
        var file = new StateFile(folder);
        try
        {
            if (!File.Exists(file._path))
            {
                throw new StateException(
                    $"{file._path} does not exist, or cannot be seen by this user. Give the "
                        + $"folder that the worker has as --state."
                );
            }

            file.Explaining(file.EnsureReadable);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public static void Create(string folder, string stateIdentity, string? scenarioPath, StatePart contents)
    {
        using var file = new StateFile(folder);
        file.Explaining(() =>
        {
            Directory.CreateDirectory(folder);
            SqliteSchema.CreateFile(file._path, stateIdentity, scenarioPath, contents);
        });
    }

    public void EnsureFits(string wantedIdentity) => _stored.EnsureFits(StateIdentity, wantedIdentity);

    public void EnsureWhole()
    {
        // The quick check would pass a name that is damaged in the index, whose key would then start afresh.
        if (Database.Scalar("PRAGMA integrity_check(1)") is string verdict and not "ok")
        {
            throw _stored.Damaged(MessageText.OneLine(verdict.ReplaceLineEndings(" "), LongestVerdictShown));
        }

        _ = Entries().Count();
        ReadCheckpoint();
    }

    public Checkpoint ReadCheckpoint()
    {
        if (Version == 1)
        {
            return SqliteSchema.ReadCheckpointOfVersion1(Database);
        }

        var bytes = Database.Scalar("SELECT checkpoint FROM worker") as byte[] ?? [];
        return Checkpoint.IsIntact(bytes)
            ? Checkpoint.FromBytes(bytes)
            : throw _stored.Damaged("its checkpoint fails its checksum");
    }

    public byte[]? Load(string key)
    {
        using var row = Database.Query("SELECT state, checksum FROM keys WHERE key = $0", key);
        return row.Read() ? CheckedState(key, row) : null;
    }

    public IEnumerable<(string Key, byte[] State)> Entries()
    {
        using var rows = Database.Query("SELECT state, checksum, key FROM keys");
        while (rows.Read())
        {
            var key = rows.GetString(2);
            yield return (key, CheckedState(key, rows));
        }
    }

    /// <summary>All in one transaction, so as one commit left it.</summary>
    public StateCopy Read(string? onlyKey) =>
        Explaining(() =>
        {
            Database.Execute("BEGIN");
            var identity = StateIdentity;
            var version = Version;
            if (onlyKey is null)
            {
                EnsureWhole();
            }

            var entries = onlyKey is null ? Entries() : EntryOf(onlyKey);
            var framed = entries.Select(entry =>
                version == 1 ? (entry.Key, SavedKey.FromVersion1(identity, entry.Key, entry.State)) : entry
            );
            var copy = new StateCopy(identity, [new StatePart(ReadCheckpoint(), [.. framed])], IsOfCluster: false)
            {
                ScenarioPath =
                    version < SqliteSchema.VersionWithRequests
                        ? null
                        : Database.Scalar("SELECT path FROM scenario") as string,
            };
            Database.Execute("COMMIT");
            return copy;
        });

    public void RequestReset(string key) =>
        Explaining(() =>
        {
            if (Version < SqliteSchema.VersionWithRequests)
            {
                throw new StateException(
                    $"{_path} was last used by an earlier release, which takes no requests. Start "
                        + $"this release's worker on it first."
                );
            }

            Database.Execute("INSERT OR IGNORE INTO resets VALUES ($0)", key);
        });

    public List<string> ResetRequests() =>
        Explaining(() =>
        {
            using var rows = Database.Query("SELECT key FROM resets");
            var keys = new List<string>();
            while (rows.Read())
            {
                keys.Add(rows.GetString(0));
            }

            return keys;
        });

    public void Explaining(Action work) =>
        Explaining(() =>
        {
            work();
            return true;
        });

    public T Explaining<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception e)
            when (e is SqliteException or IOException or UnauthorizedAccessException or InvalidCastException)
        {
            throw Explain(e);
        }
    }

    public StateException InUse(Exception? cause = null) =>
        new($"{_path} is in use by another worker. Stop that one, or give this one a state folder of its own.", cause);

    public void Dispose() => Database.Dispose();

    private void EnsureReadable()
    {
        Database.Open(mayCreate: false);
        if (Database.Scalar("PRAGMA application_id") is not (long)SqliteSchema.ApplicationId)
        {
            throw _stored.Damaged("it is empty, or not a state file");
        }

        _stored.EnsureReadable(Version, SqliteSchema.Version);
        Database.WaitLongForLocks();
    }

    private IEnumerable<(string Key, byte[] State)> EntryOf(string key) => Load(key) is { } state ? [(key, state)] : [];

    private byte[] CheckedState(string key, SqliteDataReader row) =>
        row.GetValue(0) is byte[] state && Checksum.Of(key, state) == row.GetInt64(1)
            ? state
            : throw _stored.Damaged($"the state of key {MessageText.Quote(key)} fails its checksum");

    private Exception Explain(Exception failure) =>
        (failure as SqliteException)?.SqliteErrorCode switch
        {
            // A worker of release 1.0 locks the database itself.
            SQLITE_BUSY or SQLITE_LOCKED => InUse(failure),
            SQLITE_ERROR or SQLITE_CORRUPT or SQLITE_NOTADB => _stored.Damaged(failure.Message.TrimEnd('.')),
            SQLITE_IOERR or SQLITE_FULL => new IOException(
                $"{_path} cannot be written: {failure.Message} "
                    + "Free some space or mend the disk, then start again. Nothing committed is lost.",
                failure
            ),
            _ => new StateException(
                $"{_path} cannot be opened: {failure.Message} Give a folder that this user can write to.",
                failure
            ),
        };
}
