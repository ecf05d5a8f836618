using Microsoft.Data.Sqlite;

namespace QcdMdp.Hosting.State;

/// <summary>
/// A connection to one file, which prepares each statement once. Parameters are <c>$0</c>, <c>$1</c>, ….
/// </summary>
internal sealed class SqliteDatabase : IDisposable
{
    /// <summary>A file that cannot even be read is held by a worker of release 1.0, which will not let go.</summary>
    private const int SecondsToWaitAtFirst = 1;

    /// <summary>Later only a commit is waited for: the worker's, or a tool's request.</summary>
    private const int SecondsToWaitForCommit = 30;

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _commands = [];

    public SqliteDatabase(string path)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Pooling = false,
            DefaultTimeout = SecondsToWaitAtFirst,
        };
        _connection = new SqliteConnection(settings.ToString());
    }

    public void Open(bool mayCreate)
    {
        var mode = mayCreate ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite;
        _connection.ConnectionString = new SqliteConnectionStringBuilder(_connection.ConnectionString)
        {
            Mode = mode,
        }.ToString();
        _connection.Open();
    }

    public void WaitLongForLocks() => _connection.DefaultTimeout = SecondsToWaitForCommit;

    public void Execute(string sql, params ReadOnlySpan<object> values) => Prepare(sql, values).ExecuteNonQuery();

    public object? Scalar(string sql) => Prepare(sql, []).ExecuteScalar();

    public SqliteDataReader Query(string sql, params ReadOnlySpan<object> values) =>
        Prepare(sql, values).ExecuteReader();

    public void Dispose() => _connection.Dispose();

    private SqliteCommand Prepare(string sql, ReadOnlySpan<object> values)
    {
        if (!_commands.TryGetValue(sql, out var command))
        {
            command = _connection.CreateCommand();
            command.CommandText = sql;
            for (var i = 0; i < values.Length; i++)
            {
                command.Parameters.Add(new SqliteParameter(Invariant($"${i}"), value: null));
            }

            _commands[sql] = command;
        }

        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i];
        }

        return command;
    }
}
