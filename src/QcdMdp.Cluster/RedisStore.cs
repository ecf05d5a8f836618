using QcdMdp.Hosting.Processing;
using QcdMdp.Hosting.State;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>
/// One partition's state: a hash of its keys, its checkpoint, and a token that changes with each commit. Every read and
/// write first checks, atomically, that the token is the one that this owner last saw. So an owner that wakes from a
/// freeze can neither use newer state nor overwrite it.
/// </summary>
/// <remarks>In version 1 there is no token: the checkpoint serves as one, and stands under the token's key.</remarks>
internal sealed class RedisStore : IResetRequests
{
    // In the scripts KEYS are the token, the hash and the checkpoint, and ARGV[1] is the token last seen.
    private const string LoadScript = """
        if (redis.call('GET', KEYS[1]) or '') ~= ARGV[1] then return false end
        local states = {}
        for i = 2, #ARGV do states[i - 1] = redis.call('HGET', KEYS[2], ARGV[i]) end
        return states
        """;

    // The first line makes a server that is full refuse the whole script, and not stop part of the way through.
    private const string CommitScript = """
        #!lua
        if (redis.call('GET', KEYS[1]) or '') ~= ARGV[1] then return false end
        for i = 4, #ARGV, 2 do redis.call('HSET', KEYS[2], ARGV[i], ARGV[i + 1]) end
        redis.call('SET', KEYS[3], ARGV[3])
        return redis.call('SET', KEYS[1], ARGV[2])
        """;

    private readonly IDatabase _redis;
    private readonly string _stateIdentity;
    private readonly RedisKeys _keys;
    private string _token = "";

    private RedisStore(IDatabase redis, int partition, string stateIdentity)
    {
        _redis = redis;
        _stateIdentity = stateIdentity;
        _keys = new RedisKeys(partition);
    }

    public Checkpoint Checkpoint { get; private set; } = Checkpoint.Start;

    public static async Task<RedisStore> OpenAsync(IDatabase redis, int partition, string stateIdentity)
    {
        var store = new RedisStore(redis, partition, stateIdentity);
        var stored = await redis.StringGetAsync([store._keys.Token, store._keys.Checkpoint]).ConfigureAwait(false);
        store._token = stored[0].IsNull ? "" : stored[0].ToString();
        store.Checkpoint = RedisValues.ToCheckpoint(partition, stored);
        return store;
    }

    public ValueTask<Checkpoint> ReadCheckpointAsync(CancellationToken cancellationToken) => new(Checkpoint);

    public async ValueTask<IReadOnlyList<byte[]?>> LoadAsync(
        IReadOnlyList<string> keys,
        CancellationToken cancellationToken
    )
    {
        var found = await RunAsync(LoadScript, [_token, .. keys.Select(key => (RedisValue)key)]).ConfigureAwait(false);
        return
        [
            .. keys.Zip((byte[]?[])found!, (key, value) =>
                value is null ? null : RedisValues.ToState(_keys, _stateIdentity, key, value)
            ),
        ];
    }

    public async ValueTask CommitAsync(
        IReadOnlyList<(string Key, byte[] State)> states,
        Checkpoint checkpoint,
        CancellationToken cancellationToken
    )
    {
        var nextToken = Guid.NewGuid().ToString("N");
        List<RedisValue> arguments = [_token, nextToken, checkpoint.ToBytes()];
        foreach (var (key, state) in states)
        {
            arguments.AddRange(key, state);
        }

        await RunAsync(CommitScript, [.. arguments]).ConfigureAwait(false);
        _token = nextToken;
        Checkpoint = checkpoint;
    }

    public async ValueTask<IReadOnlyList<string>> ReadRequestsAsync(CancellationToken cancellationToken)
    {
        try
        {
            var keys = await _redis.SetMembersAsync(_keys.Resets).ConfigureAwait(false);
            return Array.ConvertAll(keys, key => key.ToString());
        }
        catch (Exception e) when (e is RedisException or RedisTimeoutException)
        {
            // An idle partition need not be given up for an outage. The requests wait.
            return [];
        }
    }

    public async ValueTask RemoveRequestsAsync(IReadOnlyList<string> keys, CancellationToken cancellationToken) =>
        await _redis.SetRemoveAsync(_keys.Resets, [.. keys.Select(key => (RedisValue)key)]).ConfigureAwait(false);

    private async Task<RedisResult> RunAsync(string script, RedisValue[] arguments)
    {
        var result = await _redis
            .ScriptEvaluateAsync(script, [_keys.Token, _keys.States, _keys.Checkpoint], arguments)
            .ConfigureAwait(false);
        return result.IsNull ? throw new OwnershipLostException("another worker has moved it on") : result;
    }
}
