namespace QcdMdp.Cluster;

/// <summary>Which partitions fall to this worker, by Orleans's present list of members.</summary>
internal sealed class Ownership(IClusterMembershipService membership, ILocalSiloDetails self)
{
    public bool IsMine(long partition) =>
        self.SiloAddress.Equals(
            EvenPlacement.Owner(
                partition,
                membership
                    .CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active)
                    .Select(member => member.SiloAddress)
            )
        );
}
