using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace QcdMdp.Cluster;

/// <summary>
/// Deals the partitions out to the workers in turn. Orleans's own strategies often put them all on one.
/// </summary>
[Serializable]
[GenerateSerializer]
internal sealed class EvenPlacement : PlacementStrategy
{
    public static SiloAddress? Owner(long partition, IEnumerable<SiloAddress> workers)
    {
        var inTurn = workers.Order().ToArray();
        return inTurn.Length == 0 ? null : inTurn[partition % inTurn.Length];
    }

    internal sealed class Director : IPlacementDirector
    {
        public Task<SiloAddress> OnAddActivation(
            PlacementStrategy strategy,
            PlacementTarget target,
            IPlacementContext context
        ) =>
            Task.FromResult(
                Owner(target.GrainIdentity.GetIntegerKey(), context.GetCompatibleSilos(target)) ?? context.LocalSilo
            );
    }

    [AttributeUsage(AttributeTargets.Class)]
    internal sealed class UseAttribute() : PlacementAttribute(new EvenPlacement());
}
