using Microsoft.Data.Sqlite;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting.State;

/// <summary>One worker's state in <c>state.db</c>. SQLite's exclusive lock, which dies with the process, keeps a second worker out.</summary>
internal sealed class SqliteStore : IStateStore, IDisposable
{
    public const string FileName = "state.db";

    private const int Version = 1;
    private const int ApplicationId = 0x51434450;
    private const string Fresh = "give an empty folder to start afresh";

    private readonly string _path;
    private readonly SqliteConnection _connection;
    private readonly SqliteCommand _select;
    private readonly SqliteCommand _upsert;
    private readonly SqliteCommand _advance;

    /// <exception cref="StateException">The folder cannot be used. Nothing in it has been changed.</exception>
    public SqliteStore(string folder, Plan plan)
    {
        _path = Path.Combine(folder, FileName);
        _connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = _path,
                Pooling = false,
                DefaultTimeout = 1,
            }.ToString()
        );
        try
        {
            Directory.CreateDirectory(folder);
            if (!File.Exists(_path))
            {
                Create(plan);
            }
            Checkpoint = Open(plan);
        }
        catch (Exception e)
        {
            _connection.Dispose();
            throw e is SqliteException or IOException or UnauthorizedAccessException or InvalidCastException
                ? Explain(e)
                : e;
        }

        _select = Command("SELECT state, checksum FROM keys WHERE key = $0", 1);
        _upsert = Command(
            "INSERT INTO keys VALUES ($0, $1, $2) ON CONFLICT (key) DO UPDATE SET state = $1, checksum = $2",
            3
        );
        _advance = Command("UPDATE worker SET source = $0, position = $1, nominal = $2, probe = $3, switched = $4", 5);
    }

    public Checkpoint Checkpoint { get; private set; }

    public ValueTask<byte[]?[]> LoadAsync(IReadOnlyList<string> keys)
    {
        try
        {
            return new([
                .. keys.Select(key =>
                {
                    _select.Parameters[0].Value = key;
                    using var row = _select.ExecuteReader();
                    return row.Read() ? Verified(key, row) : null;
                }),
            ]);
        }
        catch (SqliteException e)
        {
            throw Explain(e);
        }
    }

    public ValueTask CommitAsync(IReadOnlyList<(string Key, byte[] State)> states, Checkpoint checkpoint)
    {
        try
        {
            Scalar("BEGIN");
            foreach (var (key, state) in states)
            {
                Run(_upsert, key, state, (long)Checksum.Of(key, state));
            }
            Run(
                _advance,
                checkpoint.Source,
                checkpoint.Position,
                checkpoint.KeysByMode[0],
                checkpoint.KeysByMode[1],
                checkpoint.KeysByMode[2]
            );
            Scalar("COMMIT");
            Checkpoint = checkpoint;
            return default;
        }
        catch (SqliteException e)
        {
            throw Explain(e);
        }
    }

    public void Dispose() => _connection.Dispose();

    private static void Run(SqliteCommand command, params ReadOnlySpan<object> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i];
        }
        command.ExecuteNonQuery();
    }

    // Built aside and moved into place, so that an empty state.db can only be a damaged one.
    private void Create(Plan plan)
    {
        var draft = Invariant($"{_path}.{Environment.ProcessId}.new");
        try
        {
            File.Delete(draft);
            using (
                var connection = new SqliteConnection(
                    new SqliteConnectionStringBuilder { DataSource = draft, Pooling = false }.ToString()
                )
            )
            {
                connection.Open();
                using var create = connection.CreateCommand();
                create.CommandText = Invariant(
                    $"""
                    BEGIN;
                    PRAGMA application_id = {ApplicationId};
                    PRAGMA user_version = {Version};
                    CREATE TABLE worker (scenario TEXT NOT NULL, source TEXT NOT NULL, position INTEGER NOT NULL,
                        nominal INTEGER NOT NULL, probe INTEGER NOT NULL, switched INTEGER NOT NULL) STRICT;
                    CREATE TABLE keys (key TEXT PRIMARY KEY, state BLOB NOT NULL, checksum INTEGER NOT NULL) STRICT;
                    INSERT INTO worker VALUES ($scenario, '', 0, 0, 0, 0);
                    COMMIT;
                    """
                );
                create.Parameters.AddWithValue("$scenario", plan.StateIdentity);
                create.ExecuteNonQuery();
            }

            File.Move(draft, _path);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private Checkpoint Open(Plan plan)
    {
        _connection.Open();
        Scalar("PRAGMA locking_mode = EXCLUSIVE");
        if (Scalar("PRAGMA application_id") is not (long)ApplicationId)
        {
            throw Damaged("it is empty, or not a state file");
        }
        var version = (long)Scalar("PRAGMA user_version")!;
        StateException.ThrowIfForeign(
            _path,
            version,
            Version,
            version > Version ? "" : Scalar("SELECT scenario FROM worker") as string ?? "",
            plan,
            Fresh
        );
        if (Scalar("PRAGMA quick_check(1)") is string verdict and not "ok")
        {
            throw Damaged(MessageText.OneLine(verdict.ReplaceLineEndings(" "), 200));
        }
        using (var all = Command("SELECT state, checksum, key FROM keys", 0))
        using (var rows = all.ExecuteReader())
        {
            while (rows.Read())
            {
                Verified(rows.GetString(2), rows);
            }
        }

        Scalar("PRAGMA journal_mode = WAL");
        Scalar("PRAGMA synchronous = FULL; BEGIN EXCLUSIVE; COMMIT");
        using var select = Command("SELECT source, position, nominal, probe, switched FROM worker", 0);
        using var row = select.ExecuteReader();
        row.Read();
        return new Checkpoint(row.GetString(0), row.GetInt64(1), [row.GetInt64(2), row.GetInt64(3), row.GetInt64(4)]);
    }

    private byte[] Verified(string key, SqliteDataReader row) =>
        row.GetValue(0) is byte[] state && Checksum.Of(key, state) == row.GetInt64(1)
            ? state
            : throw Damaged($"the state of key {MessageText.Quote(key)} fails its checksum");

    private SqliteCommand Command(string text, int parameters)
    {
        var command = new SqliteCommand(text, _connection);
        for (var i = 0; i < parameters; i++)
        {
            command.Parameters.Add(new SqliteParameter(Invariant($"${i}"), null));
        }
        return command;
    }

    private object? Scalar(string text)
    {
        using var command = Command(text, 0);
        return command.ExecuteScalar();
    }

    private StateException Damaged(string how) => new($"{_path} is damaged: {how}. Restore a backup, or {Fresh}.");

    private Exception Explain(Exception e) =>
        (e as SqliteException)?.SqliteErrorCode switch
        {
            5 or 6 => new StateException(
                $"{_path} is in use by another worker. Stop that one, or give this one a state folder of its own.",
                e
            ),
            1 or 11 or 26 => Damaged(e.Message.TrimEnd('.')),
            10 or 13 => new IOException(
                $"{_path} cannot be written: {e.Message} Free some space or mend the disk, then start again. Nothing committed is lost.",
                e
            ),
            _ => new StateException(
                $"{_path} cannot be opened: {e.Message} Give a folder that this user can write to.",
                e
            ),
        };
}
