using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>Where one partition's state is. The braces keep all of it on one node of a Redis cluster.</summary>
internal sealed class RedisKeys(int partition)
{
    /// <summary>The scenario file that a worker last started with, for the tools.</summary>
    public const string ScenarioPath = "qcdmdp:scenario-path";

    /// <summary>It changes with each commit. In version 1 it is the checkpoint itself.</summary>
    public RedisKey Token { get; } = Invariant($"qcdmdp:{{{partition}}}:checkpoint");

    /// <summary>A hash of the keys' states.</summary>
    public RedisKey States { get; } = Invariant($"qcdmdp:{{{partition}}}:keys");

    public RedisKey Checkpoint { get; } = Invariant($"qcdmdp:{{{partition}}}:progress");

    /// <summary>A set of the operator's requests.</summary>
    public RedisKey Resets { get; } = Invariant($"qcdmdp:{{{partition}}}:resets");
}
