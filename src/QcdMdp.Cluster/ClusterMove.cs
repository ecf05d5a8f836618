using QcdMdp.Hosting.State;
using QcdMdp.Nats;
using QcdMdp.Streaming;

namespace QcdMdp.Cluster;

/// <summary>
/// Turns a lone worker's state into a cluster's, and back. Each key keeps what it has learned, and the input is read on
/// from where it was left.
/// </summary>
/// <example><code>
/// var broker = host.Services.GetRequiredService&lt;NatsBroker>();
/// var redis = host.Services.GetRequiredService&lt;IStateArchive>();
/// var state = await new StateFolder(statePath).ReadAsync(onlyKey: null, stop);
/// await redis.WriteAsync(await ClusterMove.DivideAsync(state, broker, stop), stop);
/// </code></example>
public static class ClusterMove
{
    /// <summary>Deals a lone worker's keys out to the broker's partitions.</summary>
    /// <exception cref="StateException">The state is of events, or has outcomes left to publish.</exception>
    public static async Task<StateCopy> DivideAsync(
        StateCopy lone,
        NatsBroker broker,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(broker);
        EnsureMovable(lone);
        var keys = lone.Keys();
        var (partitions, partitionOf) = await broker.FindPartitionsAsync(cancellationToken).ConfigureAwait(false);
        var keysByPartition = keys.ToLookup(key => partitionOf(key.Key));

        // State that came from a cluster may still be ahead of the worker's position in some partitions.
        var checkpoint = lone.Parts[0].Checkpoint;
        var ahead = broker.IsSourceOf(checkpoint.Source) ? PartitionPositions.From(checkpoint.Bookmark) : [];
        if (ahead.Length != partitions && ahead.Any(position => position > checkpoint.Position))
        {
            throw new StateException(
                Invariant(
                    $"The state came from {ahead.Length} partitions, and has not caught up with them. Run the "
                        + $"lone worker until it has read its backlog."
                )
            );
        }

        StatePart PartOf(int partition)
        {
            var position = Math.Max(checkpoint.Position, ahead.ElementAtOrDefault(partition));
            return StatePart.Of([.. keysByPartition[partition]], checkpoint.Source, position, bookmark: default);
        }

        return lone with
        {
            Parts = [.. Enumerable.Range(0, partitions).Select(PartOf)],
            IsOfCluster = true,
        };
    }

    /// <summary>Gathers a cluster's partitions into the state of a lone worker.</summary>
    /// <exception cref="StateException">The state is of events, or has outcomes left to publish.</exception>
    public static StateCopy Gather(StateCopy cluster)
    {
        EnsureMovable(cluster);
        var keys = cluster.Keys();
        if (keys.CountBy(key => key.Key).FirstOrDefault(named => named.Value > 1).Key is { } divided)
        {
            throw new StateException(
                $"The key {MessageText.Quote(divided)} has state in several partitions, since it was sent with "
                    + $"several tokens. Delete all but one from Redis."
            );
        }

        // A partition that has had no message since the input was made anew still names the old one.
        var checkpoints = cluster.Parts.Select(part => part.Checkpoint).ToList();
        var source = checkpoints
            .Select(checkpoint => checkpoint.Source)
            .OrderBy(name => name.Length)
            .ThenBy(name => name, StringComparer.Ordinal)
            .Last();
        var positions = checkpoints.ConvertAll(checkpoint => checkpoint.Source == source ? checkpoint.Position : 0);
        var whole = StatePart.Of(keys, source, positions.Min(), PartitionPositions.ToBookmark(positions));
        return cluster with { Parts = [whole], IsOfCluster = false };
    }

    private static void EnsureMovable(StateCopy state)
    {
        ArgumentNullException.ThrowIfNull(state);
        if (state.Parts.Any(part => part.Checkpoint.HoldsEvents))
        {
            throw new StateException(
                "The state holds open periods of events, which cannot move between a lone worker and a cluster. "
                    + "Start afresh there, and give the past sales as --history."
            );
        }

        if (state.Parts.Any(part => part.Checkpoint.HasOutcomesToPublish))
        {
            throw new StateException(
                "The state holds decisions that may not have been published, so its worker is at work or has "
                    + "crashed. Let it run, stop it in good order, and copy again."
            );
        }
    }
}
