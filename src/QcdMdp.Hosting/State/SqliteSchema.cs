namespace QcdMdp.Hosting.State;

/// <summary>The tables of <c>state.db</c>: making them, and bringing those of an earlier version up to date.</summary>
internal static class SqliteSchema
{
    public const int Version = 3;

    /// <summary>The first with the tables for the tools.</summary>
    public const int VersionWithRequests = 3;

    /// <summary>"QCDP" in ASCII, which marks the file as ours.</summary>
    public const int ApplicationId = 0x51434450;

    private const string ShrinkAtEachCommit = "PRAGMA auto_vacuum = FULL";

    private const string WorkerTable = "CREATE TABLE worker (scenario TEXT NOT NULL, checkpoint BLOB NOT NULL) STRICT";
    private const string KeysTable =
        "CREATE TABLE keys (key TEXT PRIMARY KEY, state BLOB NOT NULL, checksum INTEGER NOT NULL) STRICT";

    /// <summary>
    /// Builds the file aside and moves it into place, so that an empty state.db can only be a damaged one.
    /// </summary>
    public static void CreateFile(string path, string stateIdentity, string? scenarioPath, StatePart contents)
    {
        var draft = Invariant($"{path}.{Environment.ProcessId}.new");
        try
        {
            File.Delete(draft);
            using (var database = new SqliteDatabase(draft))
            {
                database.Open(mayCreate: true);
                database.Execute(ShrinkAtEachCommit);
                database.Execute("BEGIN");
                database.Execute(Invariant($"PRAGMA application_id = {ApplicationId}"));
                database.Execute(KeysTable);
                CreateWorkerTable(database, stateIdentity, contents.Checkpoint);
                CreateToolTables(database, scenarioPath);
                foreach (var (key, state) in contents.Entries)
                {
                    WriteKey(database, key, state);
                }

                database.Execute("COMMIT");
            }

            File.Move(draft, path);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>In one transaction, so that a crash leaves the file at one version or the other.</summary>
    public static void Migrate(SqliteDatabase database, long version, string stateIdentity)
    {
        if (version == Version)
        {
            return;
        }

        database.Execute("BEGIN IMMEDIATE");
        if (version == 1)
        {
            MigrateFromVersion1(database, stateIdentity);
        }

        CreateToolTables(database, scenarioPath: null);
        database.Execute("COMMIT");
    }

    // Version 1 has the checkpoint as columns, with no outbox, and each key's fields with no frame.
    private static void MigrateFromVersion1(SqliteDatabase database, string stateIdentity)
    {
        database.Execute("ALTER TABLE keys RENAME TO keys_of_version_1");
        database.Execute(KeysTable);
        using (var rows = database.Query("SELECT key, state FROM keys_of_version_1"))
        {
            while (rows.Read())
            {
                var key = rows.GetString(0);
                WriteKey(database, key, SavedKey.FromVersion1(stateIdentity, key, (byte[])rows.GetValue(1)));
            }
        }

        var checkpoint = ReadCheckpointOfVersion1(database);
        database.Execute("DROP TABLE keys_of_version_1");
        database.Execute("DROP TABLE worker");
        CreateWorkerTable(database, stateIdentity, checkpoint);
    }

    /// <summary>
    /// A new file shrinks as its keys go. One from an earlier release is rebuilt to do so, once it is half empty.
    /// </summary>
    public static void GiveBackFreeSpace(SqliteDatabase database)
    {
        if (2 * (long)database.Scalar("PRAGMA freelist_count")! > (long)database.Scalar("PRAGMA page_count")!)
        {
            database.Execute(ShrinkAtEachCommit);
            database.Execute("VACUUM");
        }
    }

    /// <summary>An empty state removes the key.</summary>
    public static void WriteKey(SqliteDatabase database, string key, byte[] state)
    {
        if (state.Length == 0)
        {
            database.Execute("DELETE FROM keys WHERE key = $0", key);
            return;
        }

        database.Execute(
            "INSERT INTO keys VALUES ($0, $1, $2) ON CONFLICT (key) DO UPDATE SET state = $1, checksum = $2",
            key,
            state,
            (long)Checksum.Of(key, state)
        );
    }

    private static void CreateWorkerTable(SqliteDatabase database, string stateIdentity, Checkpoint checkpoint)
    {
        database.Execute(WorkerTable);
        database.Execute("INSERT INTO worker VALUES ($0, $1)", stateIdentity, checkpoint.ToBytes());
    }

    private static void CreateToolTables(SqliteDatabase database, string? scenarioPath)
    {
        database.Execute("CREATE TABLE resets (key TEXT PRIMARY KEY) STRICT");
        database.Execute("CREATE TABLE scenario (path TEXT) STRICT");
        database.Execute("INSERT INTO scenario VALUES ($0)", (object?)scenarioPath ?? DBNull.Value);
        database.Execute(Invariant($"PRAGMA user_version = {Version}"));
    }

    public static Checkpoint ReadCheckpointOfVersion1(SqliteDatabase database)
    {
        using var row = database.Query("SELECT source, position, nominal, probe, switched FROM worker");
        row.Read();
        return Checkpoint.Start with
        {
            Source = row.GetString(0),
            Position = row.GetInt64(1),
            KeysByMode = [row.GetInt64(2), row.GetInt64(3), row.GetInt64(4)],
        };
    }
}
