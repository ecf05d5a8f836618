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
internal sealed class RedisStore : IResetRequests, IKeyDirectory
{
    // In the scripts KEYS are the token, the hash and the checkpoint. ARGV[1] is the token last seen, and ARGV[2] is 1
    // if there are keys. A server evicts whole values, so the hash is either as it was left or gone.
    private const string EnsureUnchanged = """
        if (redis.call('GET', KEYS[1]) or '') ~= ARGV[1] then return false end
        if ARGV[2] == '1' and redis.call('EXISTS', KEYS[2]) == 0 then return false end
        """;

    private const string LoadScript = $$"""
        {{EnsureUnchanged}}
        local states = {}
        for i = 3, #ARGV do states[i - 2] = redis.call('HGET', KEYS[2], ARGV[i]) end
        return states
        """;

    // The first line makes a server that is full refuse the whole script, and not stop part of the way through.
    private const string CommitScript = $$"""
        #!lua
        {{EnsureUnchanged}}
        for i = 5, #ARGV, 2 do
          if ARGV[i + 1] == '' then redis.call('HDEL', KEYS[2], ARGV[i])
          else redis.call('HSET', KEYS[2], ARGV[i], ARGV[i + 1]) end
        end
        redis.call('SET', KEYS[3], ARGV[4])
        return redis.call('SET', KEYS[1], ARGV[3])
        """;

    private const string OpenScript = """
        return {redis.call('GET', KEYS[1]), redis.call('GET', KEYS[3]), redis.call('EXISTS', KEYS[2])}
        """;

    private const string DropScript = $$"""
        {{EnsureUnchanged}}
        return redis.call('DEL', KEYS[1], KEYS[2], KEYS[3])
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

    /// <summary>True if some of the partition's values were gone, so that it has been started afresh.</summary>
    public bool WasPartlyLost { get; private set; }

    private RedisValue[] AsLastSeen => [_token, Checkpoint.KeyCount > 0 ? 1 : 0];

    public static async Task<RedisStore> OpenAsync(IDatabase redis, int partition, string stateIdentity)
    {
        var store = new RedisStore(redis, partition, stateIdentity);
        var stored = (RedisValue[])(await store.RunAsync(OpenScript, []).ConfigureAwait(false))!;
        var (token, hasStates) = (stored[0], stored[2] == 1);
        store._token = token.IsNull ? "" : token.ToString();

        // Keys with no position would count their input twice, and a position with no keys would start them afresh.
        var hasCheckpoint = !stored[1].IsNull || token.StartsWith("{");
        var checkpoint = hasCheckpoint ? RedisValues.ToCheckpoint(partition, stored) : Checkpoint.Start;
        store.WasPartlyLost = hasCheckpoint ? checkpoint.KeyCount > 0 && !hasStates : hasStates || !token.IsNull;
        if (store.WasPartlyLost)
        {
            await store.RunAsync(DropScript, store.AsLastSeen).ConfigureAwait(false);
            store._token = "";
        }
        else
        {
            store.Checkpoint = checkpoint;
        }

        return store;
    }

    public ValueTask<Checkpoint> ReadCheckpointAsync(CancellationToken cancellationToken) => new(Checkpoint);

    public async ValueTask<IReadOnlyList<byte[]?>> LoadAsync(
        IReadOnlyList<string> keys,
        CancellationToken cancellationToken
    )
    {
        var found = await RunAsync(LoadScript, [.. AsLastSeen, .. keys.Select(key => (RedisValue)key)])
            .ConfigureAwait(false);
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
        List<RedisValue> arguments = [.. AsLastSeen, nextToken, checkpoint.ToBytes()];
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
        catch (Exception e) when (RedisLink.IsFailure(e))
        {
            // An idle partition need not be given up for an outage. The requests wait.
            return [];
        }
    }

    public async ValueTask RemoveRequestsAsync(IReadOnlyList<string> keys, CancellationToken cancellationToken) =>
        await _redis.SetRemoveAsync(_keys.Resets, [.. keys.Select(key => (RedisValue)key)]).ConfigureAwait(false);

    public IAsyncEnumerable<(string Key, byte[] State)> ListAsync(CancellationToken cancellationToken) =>
        _redis
            .HashScanAsync(_keys.States)
            .Select(entry => (Key: entry.Name.ToString(), entry.Value))
            .Select(entry => (entry.Key, RedisValues.ToState(_keys, _stateIdentity, entry.Key, entry.Value!)));

    public ValueTask<bool> HasAsync(string key, CancellationToken cancellationToken) =>
        new(_redis.HashExistsAsync(_keys.States, key));

    private async Task<RedisResult> RunAsync(string script, RedisValue[] arguments)
    {
        var result = await _redis
            .ScriptEvaluateAsync(script, [_keys.Token, _keys.States, _keys.Checkpoint], arguments)
            .ConfigureAwait(false);
        return result.IsNull
            ? throw new OwnershipLostException("another worker has moved it on, or Redis has lost it")
            : result;
    }
}
