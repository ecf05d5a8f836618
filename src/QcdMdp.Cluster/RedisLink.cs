using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>
/// One connection to Redis. After a failover behind one address it may stay on the server that has been demoted, where
/// it is open and of no use. So while it fails, a new connection is tried now and then.
/// </summary>
internal sealed class RedisLink(ConnectionMultiplexer connection, ConfigurationOptions options) : IDisposable
{
    /// <summary>Time enough for the client to mend a connection that has simply broken.</summary>
    private const int FailuresBetweenTrials = 6;

    /// <summary>If the server has only just come back, the client takes up to this long to find that out.</summary>
    private static readonly TimeSpan TimeToMend = TimeSpan.FromSeconds(2);

    private int _failuresInRow;

    public IDatabase Database { get; } = connection.GetDatabase();

    /// <summary>True once a new connection has worked where this one does not.</summary>
    public bool IsStale { get; private set; }

    public static async Task<RedisLink> OpenAsync(ConfigurationOptions options) =>
        new(await ConnectionMultiplexer.ConnectAsync(options.Clone()).ConfigureAwait(false), options);

    /// <summary>True for whatever the client throws when the server is down, refuses, or is a replica.</summary>
    public static bool IsFailure(Exception e) => e is RedisException or RedisTimeoutException or RedisCommandException;

    /// <returns>True if Redis can be used.</returns>
    public async Task<bool> CheckAsync(RedisWatch watch)
    {
        _failuresInRow = await watch.CheckAsync().ConfigureAwait(false) ? 0 : _failuresInRow + 1;
        if (_failuresInRow > 0 && _failuresInRow % FailuresBetweenTrials == 0)
        {
            using var trial = await OpenAsync(options).ConfigureAwait(false);
            if (await RedisWatch.IsWritableAsync(trial.Database).ConfigureAwait(false))
            {
                await Task.Delay(TimeToMend).ConfigureAwait(false);
                IsStale = !await watch.CheckAsync().ConfigureAwait(false);
            }
        }

        return _failuresInRow == 0;
    }

    /// <summary>The server's policy, if that lets it evict state once it is full.</summary>
    public async Task<string?> FindEvictionPolicyAsync()
    {
        const string PolicyLabel = "maxmemory_policy:";
        try
        {
            var lines = (await Database.ExecuteAsync("INFO", "memory").ConfigureAwait(false)).ToString().Split("\r\n");
            var policy = Array.Find(lines, line => line.StartsWith(PolicyLabel + "allkeys", StringComparison.Ordinal));
            return lines.Contains("maxmemory:0") ? null : policy?[PolicyLabel.Length..];
        }
        catch (Exception e) when (IsFailure(e))
        {
            // Some hosts forbid the question. A loss is still noticed when it happens.
            return null;
        }
    }

    public void Dispose() => connection.Dispose();
}
