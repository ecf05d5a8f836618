namespace QcdMdp.Cluster;

/// <summary>Which partitions fall to this worker, by Orleans's present list of members.</summary>
internal sealed class PartitionOwnership(IClusterMembershipService membership, ILocalSiloDetails self)
{
    public bool IsMine(long partition)
    {
        var members = membership.CurrentSnapshot.Members.Values;
        var workers = members.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress);
        return self.SiloAddress.Equals(EvenPlacement.Owner(partition, workers));
    }
}
