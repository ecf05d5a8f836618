using QcdMdp.Hosting.Monitoring;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>
/// Checks that Redis takes writes, and that it has not gone back on any, by counting up a key of its own.
/// </summary>
internal sealed class RedisWatch(IDatabase redis, WorkerHealth health, string place)
{
    private const string Part = "The store";

    /// <summary>
    /// A script, as a commit is: a server that is full, too old or closed to scripts still answers a ping.
    /// </summary>
    /// <remarks>The key goes a week after the worker does.</remarks>
    private const string CountUp = """
        #!lua
        local count = redis.call('INCR', KEYS[1])
        redis.call('EXPIRE', KEYS[1], 604800)
        return count
        """;

    private readonly RedisKey _key = $"qcdmdp:beats:{Guid.NewGuid():N}";
    private long _count;

    /// <summary>
    /// True once Redis has been restored from a backup, emptied, or replaced by a replica that was behind.
    /// </summary>
    public bool HasRolledBack { get; private set; }

    /// <returns>True if Redis can be used.</returns>
    public async Task<bool> CheckAsync()
    {
        try
        {
            var count = (long)await redis.ScriptEvaluateAsync(CountUp, [_key]).ConfigureAwait(false);
            HasRolledBack |= count <= _count;
            _count = count;
            if (HasRolledBack)
            {
                health.ReportDown(Part, $"{place} has gone back to an earlier state.");
            }
            else
            {
                health.ReportUp(Part);
            }

            return true;
        }
        catch (RedisServerException e)
        {
            health.ReportDown(Part, $"{place} said: {e.Message}");
            return false;
        }
        catch (Exception e) when (e is RedisException or RedisTimeoutException)
        {
            health.ReportDown(Part, $"{place} does not answer, or refuses the password. Check QcdMdp:Cluster:Redis.");
            return false;
        }
    }
}
