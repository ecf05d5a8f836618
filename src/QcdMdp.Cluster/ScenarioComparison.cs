using Microsoft.Extensions.Logging;
using QcdMdp.Hosting;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>Tells the other workers which scenario this one runs, and says when theirs differ.</summary>
internal sealed partial class ScenarioComparison(IDatabase redis, WorkerSetup setup, string worker, ILogger logger)
{
    /// <summary>Files are not changed on all machines at once, so a difference must last for this many looks.</summary>
    private const int LooksToReport = 6;

    // A hash by worker of "time fingerprint". An entry that has not been renewed for three seconds is dropped.
    private const string Exchange = """
        #!lua
        local now = tonumber(redis.call('TIME')[1])
        redis.call('HSET', KEYS[1], ARGV[1], now .. ' ' .. ARGV[2])
        local entries = redis.call('HGETALL', KEYS[1])
        local differing = {}
        for i = 1, #entries, 2 do
          local time, fingerprint = string.match(entries[i + 1], '^(%d+) (.*)$')
          if not time or math.abs(now - tonumber(time)) > 3 then
            redis.call('HDEL', KEYS[1], entries[i])
          elseif fingerprint ~= ARGV[2] then
            differing[#differing + 1] = entries[i] .. ' has ' .. fingerprint
          end
        end
        table.sort(differing)
        return table.concat(differing, ', ')
        """;

    private string _reported = "";
    private int _looksDiffering;

    public async Task LookAsync()
    {
        var own = setup.ScenarioFingerprint;
        if (own is null || await OthersAsync(own).ConfigureAwait(false) is not { } others)
        {
            return;
        }

        _looksDiffering = others.Length == 0 ? 0 : _looksDiffering + 1;
        if (others.Length == 0 && _reported.Length > 0)
        {
            _reported = "";
            Agree(logger, own);
        }
        else if (_looksDiffering >= LooksToReport && _reported != own + others)
        {
            _reported = own + others;
            Differ(logger, own, others);
        }
    }

    [LoggerMessage(
        23,
        LogLevel.Warning,
        "The workers have different scenarios: this one has {Own}, but {Others}. "
            + "A key's advice then depends on which worker has it. Give them all the same files."
    )]
    private static partial void Differ(ILogger logger, string own, string others);

    [LoggerMessage(24, LogLevel.Information, "All workers have the scenario {Own} again.")]
    private static partial void Agree(ILogger logger, string own);

    // Null during an outage of Redis, which RedisWatch reports.
    private async Task<string?> OthersAsync(string own)
    {
        try
        {
            return (string?)
                await redis.ScriptEvaluateAsync(Exchange, ["qcdmdp:scenarios"], [worker, own]).ConfigureAwait(false);
        }
        catch (Exception e) when (RedisLink.IsFailure(e))
        {
            return null;
        }
    }
}
