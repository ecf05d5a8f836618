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
    private const string WayOut = "give an empty Redis database to start afresh";

    /// <summary>
    /// Claims an empty database for this plan and number of partitions, or checks that it has them already.
    /// </summary>
    /// <exception cref="StateException">It holds the state of something else.</exception>
    public static async Task EnsureAsync(IDatabase redis, Plan plan, int partitions)
    {
        var ours = JsonSerializer.Serialize(new RedisClaim(CurrentVersion, plan.StateIdentity, partitions));
        await redis.StringSetAsync(Key, ours, when: When.NotExists).ConfigureAwait(false);
        var claim = Parse((await redis.StringGetAsync(Key).ConfigureAwait(false))!);

        var stored = new StoredState("The state in Redis", WayOut);
        stored.EnsureReadable(claim.Version, CurrentVersion);
        stored.EnsureFits(claim.Scenario, plan.StateIdentity);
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
        try
        {
            return JsonSerializer.Deserialize<RedisClaim>(json) ?? throw new JsonException();
        }
        catch (JsonException e)
        {
            throw new StateException($"{Key} in Redis is damaged. Restore a backup, or {WayOut}.", e);
        }
    }
}
