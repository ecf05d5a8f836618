using Microsoft.Data.Sqlite;
using QcdMdp.Streaming;
using static SQLitePCL.raw;

namespace QcdMdp.Hosting.State;

/// <summary>
/// One worker's state in <c>state.db</c>. SQLite's exclusive lock, which dies with the process, keeps a second worker
/// out.
/// </summary>
internal sealed class SqliteStore : IStateStore, IDisposable
{
    public const string FileName = "state.db";

    private const int LongestVerdictShown = 200;

    private readonly string _path;
    private readonly StoredState _stored;
    private readonly SqliteDatabase _database;

    /// <exception cref="StateException">The folder cannot be used. Nothing in it has been changed.</exception>
    public SqliteStore(string folder, Plan plan)
    {
        _path = Path.Combine(folder, FileName);
        _stored = new StoredState(_path, "give an empty folder to start afresh");
        _database = new SqliteDatabase(_path);
        try
        {
            Directory.CreateDirectory(folder);
            if (!File.Exists(_path))
            {
                SqliteSchema.CreateFile(_path, plan.StateIdentity);
            }

            Checkpoint = Open(plan.StateIdentity);
        }
        catch (Exception e)
        {
            _database.Dispose();
            if (e is SqliteException or IOException or UnauthorizedAccessException or InvalidCastException)
            {
                throw Explain(e);
            }

            throw;
        }
    }

    /// <summary>As of the last commit.</summary>
    public Checkpoint Checkpoint { get; private set; }

    public ValueTask<Checkpoint> ReadCheckpointAsync(CancellationToken cancellationToken) => new(Checkpoint);

    public ValueTask<IReadOnlyList<byte[]?>> LoadAsync(
        IReadOnlyList<string> keys,
        CancellationToken cancellationToken = default
    )
    {
        try
        {
            return new([.. keys.Select(Load)]);
        }
        catch (SqliteException e)
        {
            throw Explain(e);
        }
    }

    public ValueTask CommitAsync(
        IReadOnlyList<(string Key, byte[] State)> states,
        Checkpoint checkpoint,
        CancellationToken cancellationToken = default
    )
    {
        try
        {
            _database.Execute("BEGIN");
            foreach (var (key, state) in states)
            {
                SqliteSchema.WriteKey(_database, key, state);
            }

            _database.Execute("UPDATE worker SET checkpoint = $0", checkpoint.ToBytes());
            _database.Execute("COMMIT");
            Checkpoint = checkpoint;
            return default;
        }
        catch (SqliteException e)
        {
            throw Explain(e);
        }
    }

    public void Dispose() => _database.Dispose();

    private Checkpoint Open(string stateIdentity)
    {
        _database.Open();
        _database.Execute("PRAGMA locking_mode = EXCLUSIVE");
        if (_database.Scalar("PRAGMA application_id") is not (long)SqliteSchema.ApplicationId)
        {
            throw _stored.Damaged("it is empty, or not a state file");
        }

        var version = (long)_database.Scalar("PRAGMA user_version")!;
        _stored.EnsureReadable(version, SqliteSchema.Version);
        _stored.EnsureFits(_database.Scalar("SELECT scenario FROM worker") as string ?? "", stateIdentity);
        EnsureWhole();

        // Nothing has been written so far. The empty transaction takes the lock, which is then kept.
        _database.Execute("PRAGMA journal_mode = WAL");
        _database.Execute("PRAGMA synchronous = FULL; BEGIN EXCLUSIVE; COMMIT");
        if (version == 1)
        {
            SqliteSchema.MigrateFromVersion1(_database, stateIdentity);
        }

        try
        {
            return Checkpoint.FromBytes((byte[])_database.Scalar("SELECT checkpoint FROM worker")!);
        }
        catch (StateException e)
        {
            throw _stored.Damaged("its checkpoint fails its checksum", e);
        }
    }

    private void EnsureWhole()
    {
        if (_database.Scalar("PRAGMA quick_check(1)") is string verdict and not "ok")
        {
            throw _stored.Damaged(MessageText.OneLine(verdict.ReplaceLineEndings(" "), LongestVerdictShown));
        }

        using var rows = _database.Query("SELECT state, checksum, key FROM keys");
        while (rows.Read())
        {
            CheckedState(rows.GetString(2), rows);
        }
    }

    private byte[]? Load(string key)
    {
        using var row = _database.Query("SELECT state, checksum FROM keys WHERE key = $0", key);
        return row.Read() ? CheckedState(key, row) : null;
    }

    private byte[] CheckedState(string key, SqliteDataReader row) =>
        row.GetValue(0) is byte[] state && Checksum.Of(key, state) == row.GetInt64(1)
            ? state
            : throw _stored.Damaged($"the state of key {MessageText.Quote(key)} fails its checksum");

    private Exception Explain(Exception failure) =>
        (failure as SqliteException)?.SqliteErrorCode switch
        {
            SQLITE_BUSY or SQLITE_LOCKED => new StateException(
                $"{_path} is in use by another worker. Stop that one, or give this one a state folder of its own.",
                failure
            ),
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
