using QcdMdp.Hosting.State;
using QcdMdp.Streaming;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>A cluster's state, for the tools.</summary>
internal sealed class RedisArchive(ClusterSettings settings) : IStateArchive
{
    /// <summary>A whole partition comes as one answer, which may take far longer than a worker's calls do.</summary>
    private const int MillisecondsForAnswer = 600_000;

    private const int KeysPerWrite = 1000;

    public string Place => $"Redis at {settings.RedisAddress}";

    public Task<StateCopy> ReadAsync(string? onlyKey, CancellationToken cancellationToken) =>
        UseAsync(async redis =>
        {
            var claim = await ClaimAsync(redis).ConfigureAwait(false);
            var parts = new List<StatePart>();
            for (var partition = 0; partition < claim.Partitions; partition++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                parts.Add(await ReadPartAsync(redis, partition, claim.Scenario, onlyKey).ConfigureAwait(false));
            }

            var scenarioPath = await redis.StringGetAsync(RedisKeys.ScenarioPath).ConfigureAwait(false);
            return new StateCopy(claim.Scenario, parts, IsOfCluster: true) { ScenarioPath = scenarioPath };
        });

    public Task WriteAsync(StateCopy state, CancellationToken cancellationToken) =>
        UseAsync(async redis =>
        {
            if (!state.IsOfCluster)
            {
                throw new ArgumentException($"Divide the state with {nameof(ClusterMove)} first.", nameof(state));
            }

            if (!await RedisClaim.TryBeginCopyAsync(redis).ConfigureAwait(false))
            {
                throw new StateException(
                    $"{Place} already holds state, and nothing is overwritten. Give an empty database, "
                        + $"or stop its workers and empty it."
                );
            }

            foreach (var (partition, part) in state.Parts.Index())
            {
                cancellationToken.ThrowIfCancellationRequested();
                await WritePartAsync(redis, new RedisKeys(partition), part).ConfigureAwait(false);
            }

            await redis.StringSetAsync(RedisKeys.ScenarioPath, state.ScenarioPath).ConfigureAwait(false);
            await RedisClaim.EndCopyAsync(redis, state.StateIdentity, state.Parts.Count).ConfigureAwait(false);
            return true;
        });

    public Task RequestResetAsync(string key, CancellationToken cancellationToken) =>
        RequestAsync(new(StateRequestKind.Reset, key, Time: null), cancellationToken);

    public Task<bool> IsResetWaitingAsync(string key, CancellationToken cancellationToken) =>
        IsWaitingAsync(new(StateRequestKind.Reset, key, Time: null), cancellationToken);

    public Task RequestAsync(StateRequest request, CancellationToken cancellationToken) =>
        UseAsync(async redis =>
        {
            foreach (var keys in await PartitionsForAsync(redis, request).ConfigureAwait(false))
            {
                await redis.SetAddAsync(keys.Resets, request.ToText()).ConfigureAwait(false);
            }

            return true;
        });

    public Task<bool> IsWaitingAsync(StateRequest request, CancellationToken cancellationToken) =>
        UseAsync(async redis =>
        {
            var partitions = await PartitionsForAsync(redis, request).ConfigureAwait(false);
            var waits = await Task.WhenAll(
                    partitions.Select(keys => redis.SetContainsAsync(keys.Resets, request.ToText()))
                )
                .ConfigureAwait(false);
            return waits.Contains(true);
        });

    private static async Task<StatePart> ReadPartAsync(IDatabase redis, int partition, string identity, string? onlyKey)
    {
        var keys = new RedisKeys(partition);
        var atOnce = redis.CreateTransaction();
        var head = atOnce.StringGetAsync([keys.Token, keys.Checkpoint]);
        var all = onlyKey is null ? atOnce.HashGetAllAsync(keys.States) : null;
        var one = onlyKey is null ? null : atOnce.HashGetAsync(keys.States, onlyKey);
        await atOnce.ExecuteAsync().ConfigureAwait(false);

        var entries = all is null
            ? [new HashEntry(onlyKey, await one!.ConfigureAwait(false))]
            : await all.ConfigureAwait(false);
        var states = entries
            .Where(entry => !entry.Value.IsNull)
            .Select(entry =>
                (entry.Name.ToString(), RedisValues.ToState(keys, identity, entry.Name.ToString(), entry.Value!))
            );
        return new StatePart(RedisValues.ToCheckpoint(partition, await head.ConfigureAwait(false)), [.. states]);
    }

    private static async Task WritePartAsync(IDatabase redis, RedisKeys keys, StatePart part)
    {
        await redis.KeyDeleteAsync([keys.States, keys.Resets]).ConfigureAwait(false);
        foreach (var entries in part.Entries.Select(entry => new HashEntry(entry.Key, entry.State)).Chunk(KeysPerWrite))
        {
            await redis.HashSetAsync(keys.States, entries).ConfigureAwait(false);
        }

        await redis.StringSetAsync(keys.Checkpoint, part.Checkpoint.ToBytes()).ConfigureAwait(false);
        await redis.StringSetAsync(keys.Token, Guid.NewGuid().ToString("N")).ConfigureAwait(false);
    }

    private async Task<RedisClaim> ClaimAsync(IDatabase redis) =>
        await RedisClaim.ReadAsync(redis).ConfigureAwait(false)
        ?? throw new StateException(
            $"{Place} holds no state. Give the server and database that the workers have as --redis."
        );

    // A request about a key is for the partitions that have it, and one about the clock is for all.
    private async Task<RedisKeys[]> PartitionsForAsync(IDatabase redis, StateRequest request)
    {
        var claim = await ClaimAsync(redis).ConfigureAwait(false);
        RedisKeys[] partitions =
        [
            .. Enumerable.Range(0, claim.Partitions).Select(partition => new RedisKeys(partition)),
        ];
        if (request is not { Kind: StateRequestKind.Reset or StateRequestKind.Remove, Name: { } key })
        {
            return partitions;
        }

        var hasKey = await Task.WhenAll(partitions.Select(keys => redis.HashExistsAsync(keys.States, key)))
            .ConfigureAwait(false);
        return [.. partitions.Where((_, partition) => hasKey[partition])];
    }

    private async Task<T> UseAsync<T>(Func<IDatabase, Task<T>> work)
    {
        var options = settings.RedisOrRefusal().Clone();
        options.AbortOnConnectFail = true;
        options.ConnectRetry = 1;
        options.AsyncTimeout = MillisecondsForAnswer;
        try
        {
            using var connection = await ConnectionMultiplexer.ConnectAsync(options).ConfigureAwait(false);
            return await work(connection.GetDatabase()).ConfigureAwait(false);
        }
        catch (RedisServerException e)
        {
            throw new StateException($"{Place} said: {e.Message.TrimEnd('.')}. Mend that, or restore a backup.");
        }
        catch (Exception e) when (RedisLink.IsFailure(e))
        {
            // The client's own message may quote the connection string.
            throw new StateException($"{Place} does not answer, or refuses the password. Start it, or check --redis.");
        }
    }
}
