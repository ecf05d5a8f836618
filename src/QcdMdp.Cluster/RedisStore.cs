using System.Buffers.Binary;
using QcdMdp.Hosting.Processing;
using QcdMdp.Hosting.State;
using QcdMdp.Streaming;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>
/// One partition's state: a hash of its keys, its checkpoint, and a token that changes with each commit. Every read and
/// write first checks, atomically, that the token is the one that this owner last saw. So an owner that wakes from a
/// freeze can neither use newer state nor overwrite it.
/// </summary>
/// <remarks>In version 1 there is no token: the checkpoint serves as one, and stands under the token's key.</remarks>
internal sealed class RedisStore : IStateStore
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
    private readonly RedisKey _tokenKey;
    private readonly RedisKey _statesKey;
    private readonly RedisKey _checkpointKey;
    private string _token = "";

    private RedisStore(IDatabase redis, int partition, string stateIdentity)
    {
        _redis = redis;
        _stateIdentity = stateIdentity;

        // The braces keep all three on one node of a Redis cluster.
        var start = Invariant($"qcdmdp:{{{partition}}}:");
        _tokenKey = start + "checkpoint";
        _statesKey = start + "keys";
        _checkpointKey = start + "progress";
    }

    public Checkpoint Checkpoint { get; private set; } = Checkpoint.Start;

    public static async Task<RedisStore> OpenAsync(IDatabase redis, int partition, string stateIdentity)
    {
        var store = new RedisStore(redis, partition, stateIdentity);
        var stored = await redis.StringGetAsync([store._tokenKey, store._checkpointKey]).ConfigureAwait(false);
        var token = stored[0];
        var checkpoint = stored[1].IsNull ? token : stored[1];
        store._token = token.IsNull ? "" : token.ToString();
        try
        {
            store.Checkpoint = checkpoint.IsNull ? Checkpoint.Start : Checkpoint.FromBytes(checkpoint!);
            return store;
        }
        catch (StateException e)
        {
            throw new StateException(Invariant($"Partition {partition} in Redis cannot be used. {e.Message}"), e);
        }
    }

    public ValueTask<Checkpoint> ReadCheckpointAsync(CancellationToken cancellationToken) => new(Checkpoint);

    public async ValueTask<IReadOnlyList<byte[]?>> LoadAsync(
        IReadOnlyList<string> keys,
        CancellationToken cancellationToken
    )
    {
        var found = await RunAsync(LoadScript, [_token, .. keys.Select(key => (RedisValue)key)]).ConfigureAwait(false);
        return [.. keys.Zip((byte[]?[])found!, (key, value) => value is null ? null : ToState(key, value))];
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

    // A value of version 1 is a checksum and then the bare fields. It stays so until its key is next committed.
    private byte[] ToState(string key, byte[] value)
    {
        if (SavedKey.IsIntact(key, value))
        {
            return value;
        }

        var fields = value.AsSpan(Math.Min(sizeof(uint), value.Length));
        if (!fields.IsEmpty && BinaryPrimitives.ReadUInt32LittleEndian(value) == Checksum.Of(key, fields))
        {
            return SavedKey.FromVersion1(_stateIdentity, key, fields);
        }

        throw new StateException(
            $"The state of key {MessageText.Quote(key)} in Redis fails its checksum. "
                + $"Restore a backup, or delete that field of {_statesKey} to start the key afresh."
        );
    }

    private async Task<RedisResult> RunAsync(string script, RedisValue[] arguments)
    {
        var result = await _redis
            .ScriptEvaluateAsync(script, [_tokenKey, _statesKey, _checkpointKey], arguments)
            .ConfigureAwait(false);
        return result.IsNull ? throw new OwnershipLostException("another worker has moved it on") : result;
    }
}
