using System.Buffers.Binary;
using System.Text.Json;
using QcdMdp.Hosting.State;
using QcdMdp.Streaming;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>
/// One partition's state: a hash of its keys, and its checkpoint. Every read and write first checks, atomically, that the checkpoint
/// is still the one this owner last saw, so an owner that wakes from a freeze can neither use newer state nor overwrite it.
/// </summary>
internal sealed class RedisStore : IStateStore
{
    private const int Version = 1;
    private const string About = "qcdmdp:about";
    private const string Fresh = "give an empty Redis database to start afresh";
    private const string Fence = "if (redis.call('GET', KEYS[1]) or '') ~= ARGV[1] then return false end\n";
    private const string Load =
        Fence
        + "local found = {} for i = 2, #ARGV do found[i - 1] = redis.call('HGET', KEYS[2], ARGV[i]) end return found";
    private const string Commit =
        "#!lua\n"
        + Fence
        + "for i = 3, #ARGV, 2 do redis.call('HSET', KEYS[2], ARGV[i], ARGV[i + 1]) end return redis.call('SET', KEYS[1], ARGV[2])";

    private readonly IDatabase _redis;
    private readonly RedisKey[] _keys;
    private string _seen;

    private RedisStore(IDatabase redis, RedisKey[] keys, string seen)
    {
        _redis = redis;
        _keys = keys;
        _seen = seen;
        Checkpoint = seen.Length == 0 ? Checkpoint.Start : Parse<Checkpoint>(seen, keys[0]!);
    }

    public Checkpoint Checkpoint { get; private set; }

    /// <summary>Claims an empty database for this scenario and number of partitions, or checks that it has them already.</summary>
    /// <exception cref="StateException">It holds the state of something else.</exception>
    public static async Task ClaimAsync(IDatabase redis, Plan plan, int partitions)
    {
        await redis
            .StringSetAsync(
                About,
                JsonSerializer.Serialize(new Claim(Version, plan.StateIdentity, partitions)),
                when: When.NotExists
            )
            .ConfigureAwait(false);
        var claim = Parse<Claim>((await redis.StringGetAsync(About).ConfigureAwait(false))!, About);
        StateException.ThrowIfForeign("The state in Redis", claim.Version, Version, claim.Scenario, plan, Fresh);
        if (claim.Partitions != partitions)
        {
            throw new StateException(
                Invariant(
                    $"The state in Redis has {claim.Partitions} partitions, but the broker maps to {partitions}. Put the broker's mapping back, or {Fresh}."
                )
            );
        }
    }

    /// <summary>Writes as a commit does. A server that is full, older than Redis 7 or closed to scripts still answers a ping.</summary>
    public static Task ProbeAsync(IDatabase redis) =>
        redis.ScriptEvaluateAsync("#!lua\nreturn redis.call('SET', KEYS[1], 1)", ["qcdmdp:writable"]);

    public static async Task<RedisStore> OpenAsync(IDatabase redis, int partition)
    {
        // The braces keep both on one node of a Redis cluster.
        RedisKey[] keys = [Invariant($"qcdmdp:{{{partition}}}:checkpoint"), Invariant($"qcdmdp:{{{partition}}}:keys")];
        return new RedisStore(redis, keys, (string?)await redis.StringGetAsync(keys[0]).ConfigureAwait(false) ?? "");
    }

    public async ValueTask<byte[]?[]> LoadAsync(IReadOnlyList<string> keys)
    {
        var found = (byte[]?[])
            (await RunAsync(Load, [_seen, .. keys.Select(key => (RedisValue)key)]).ConfigureAwait(false))!;
        return [.. found.Zip(keys, (value, key) => value is null ? null
                : value.Length > 4
                && BinaryPrimitives.ReadUInt32LittleEndian(value) == Checksum.Of(key, value.AsSpan(4))
                    ? value[4..]
                : throw new StateException(
                    $"The state of key {MessageText.Quote(key)} in Redis fails its checksum. Restore a backup, or delete that field of {_keys[1]} to start the key afresh."
                ))];
    }

    public async ValueTask CommitAsync(IReadOnlyList<(string Key, byte[] State)> states, Checkpoint checkpoint)
    {
        var next = JsonSerializer.Serialize(checkpoint);
        List<RedisValue> arguments = [_seen, next];
        foreach (var (key, state) in states)
        {
            byte[] value = [0, 0, 0, 0, .. state];
            BinaryPrimitives.WriteUInt32LittleEndian(value, Checksum.Of(key, state));
            arguments.AddRange(key, value);
        }

        await RunAsync(Commit, [.. arguments]).ConfigureAwait(false);
        _seen = next;
        Checkpoint = checkpoint;
    }

    private static T Parse<T>(string json, string key)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json) ?? throw new JsonException();
        }
        catch (JsonException e)
        {
            throw new StateException($"{key} in Redis is damaged. Restore a backup, or {Fresh}.", e);
        }
    }

    private async Task<RedisResult> RunAsync(string script, RedisValue[] arguments) =>
        await _redis.ScriptEvaluateAsync(script, _keys, arguments).ConfigureAwait(false) is { IsNull: false } result
            ? result
            : throw new OvertakenException();

    /// <summary>Another worker has moved this partition on. Whatever is in memory is stale.</summary>
    internal sealed class OvertakenException : Exception;

    private sealed record Claim(int Version, string Scenario, int Partitions);
}
