using System.Text.Json;
using QcdMdp.Streaming;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>What a Redis database is for, as JSON under <c>qcdmdp:about</c>.</summary>
/// <param name="Version">The newest format that any of its state may be in.</param>
/// <param name="Scenario">The plan's state identity.</param>
/// <param name="Partitions">How many partitions the keys are spread over.</param>
internal sealed record RedisClaim(int Version, string Scenario, int Partitions)
{
    private const int CurrentVersion = 2;
    private const string Key = "qcdmdp:about";

    /// <summary>
    /// Stands in for the claim while state is being copied in, so that no worker starts on a part of it.
    /// </summary>
    private const string BeingCopied = "being copied";

    private const string WayOut = "give an empty Redis database to start afresh";

    private static readonly StoredState Stored = new("The state in Redis", WayOut);

    /// <summary>Null for a database with no state.</summary>
    /// <exception cref="StateException">It is damaged, or of a newer format.</exception>
    public static async Task<RedisClaim?> ReadAsync(IDatabase redis) =>
        (string?)await redis.StringGetAsync(Key).ConfigureAwait(false) is { } json ? Parse(json) : null;

    /// <returns>False if the database has state already.</returns>
    public static Task<bool> TryBeginCopyAsync(IDatabase redis) =>
        redis.StringSetAsync(Key, BeingCopied, when: When.NotExists);

    public static Task EndCopyAsync(IDatabase redis, string stateIdentity, int partitions) =>
        redis.StringSetAsync(Key, JsonSerializer.Serialize(new RedisClaim(CurrentVersion, stateIdentity, partitions)));

    /// <summary>
    /// Claims an empty database for this plan and number of partitions, or checks that it has them already.
    /// </summary>
    /// <exception cref="StateException">It holds the state of something else.</exception>
    public static async Task EnsureAsync(IDatabase redis, Plan plan, int partitions)
    {
        var ours = JsonSerializer.Serialize(new RedisClaim(CurrentVersion, plan.StateIdentity, partitions));
        await redis.StringSetAsync(Key, ours, when: When.NotExists).ConfigureAwait(false);
        var claim = Parse((await redis.StringGetAsync(Key).ConfigureAwait(false))!);
        Stored.EnsureFits(claim.Scenario, plan.StateIdentity);
        if (claim.Partitions != partitions)
        {
            throw new StateException(
                Invariant(
                    $"The state in Redis has {claim.Partitions} partitions, but the broker maps to {partitions}. "
                        + $"Put the broker's mapping back, or {WayOut}."
                )
            );
        }

        // Keys are migrated as they are used. From now on an older release must stay out.
        if (claim.Version < CurrentVersion)
        {
            await redis.StringSetAsync(Key, ours).ConfigureAwait(false);
        }
    }

    private static RedisClaim Parse(string json)
    {
        if (json == BeingCopied)
        {
            throw new StateException(
                "State is being copied into Redis, or a copy was cut short. Wait for it, or "
                    + "empty the database and copy again."
            );
        }

        try
        {
            var claim = JsonSerializer.Deserialize<RedisClaim>(json);
            Stored.EnsureReadable(claim?.Version ?? 0, CurrentVersion);
            return claim is { Scenario: not null, Partitions: > 0 and <= ushort.MaxValue }
                ? claim
                : throw new JsonException();
        }
        catch (JsonException e)
        {
            throw new StateException($"{Key} in Redis is damaged. Restore a backup, or {WayOut}.", e);
        }
    }
}
