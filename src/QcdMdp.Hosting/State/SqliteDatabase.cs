using Microsoft.Data.Sqlite;

namespace QcdMdp.Hosting.State;

/// <summary>
/// A connection to one file, which prepares each statement once. Parameters are <c>$0</c>, <c>$1</c>, ….
/// </summary>
internal sealed class SqliteDatabase : IDisposable
{
    /// <summary>
    /// Only another worker ever holds the lock, and it will not let go, so waiting long is pointless.
    /// </summary>
    private const int SecondsToWaitForLock = 1;

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _commands = [];

    public SqliteDatabase(string path)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Pooling = false,
            DefaultTimeout = SecondsToWaitForLock,
        };
        _connection = new SqliteConnection(settings.ToString());
    }

    public void Open() => _connection.Open();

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
