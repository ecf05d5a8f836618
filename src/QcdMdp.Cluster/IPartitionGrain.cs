namespace QcdMdp.Cluster;

/// <summary>One partition, by its number.</summary>
internal interface IPartitionGrain : IGrainWithIntegerKey
{
    /// <summary>
    /// Starts the partition's pipeline if it is not running, or lets the partition go if it now falls to another
    /// worker.
    /// </summary>
    Task KeepRunningAsync();
}
