using QcdMdp.Hosting.Monitoring;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>
/// Checks that Redis takes writes, and that it has not gone back on any, by counting up a number of its own.
/// </summary>
internal sealed class RedisWatch(IDatabase redis, WorkerHealth health, string place)
{
    private const string Part = "The store";
    private const string Key = "qcdmdp:beats";

    /// <summary>
    /// A script, as a commit is: a server that is full, too old or closed to scripts still answers a ping.
    /// </summary>
    /// <remarks>
    /// A hash by worker of "count time". It has no expiry, since a server under volatile-lru evicts what has one. Each
    /// new worker drops the entries that have been idle for a week.
    /// </remarks>
    private const string CountUp = """
        #!lua
        local now = tonumber(redis.call('TIME')[1])
        local count = 1 + tonumber(string.match(redis.call('HGET', KEYS[1], ARGV[1]) or '0', '^%d+'))
        local entries = count == 1 and redis.call('HGETALL', KEYS[1]) or {}
        for i = 1, #entries, 2 do
          local age = now - tonumber(string.match(entries[i + 1], '%d+$'))
          if age > 604800 then redis.call('HDEL', KEYS[1], entries[i]) end
        end
        redis.call('HSET', KEYS[1], ARGV[1], count .. ' ' .. now)
        return count
        """;

    private readonly RedisValue _worker = Guid.NewGuid().ToString("N");
    private long _count;

    /// <summary>
    /// True once Redis has been restored from a backup, emptied, or replaced by a replica that was behind.
    /// </summary>
    public bool HasRolledBack { get; private set; }

    /// <summary>True if a connection takes writes. Nothing is reported.</summary>
    public static async Task<bool> IsWritableAsync(IDatabase other)
    {
        try
        {
            await other.ScriptEvaluateAsync(CountUp, [Key], ["trial"]).ConfigureAwait(false);
            return true;
        }
        catch (Exception e) when (RedisLink.IsFailure(e))
        {
            return false;
        }
    }

    /// <returns>True if Redis can be used.</returns>
    public async Task<bool> CheckAsync()
    {
        try
        {
            var count = (long)await redis.ScriptEvaluateAsync(CountUp, [Key], [_worker]).ConfigureAwait(false);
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
        catch (Exception e) when (RedisLink.IsFailure(e))
        {
            health.ReportDown(Part, $"{place} does not answer, or refuses the password. Check QcdMdp:Cluster:Redis.");
            return false;
        }
    }
}
