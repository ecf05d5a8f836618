using Microsoft.Extensions.DependencyInjection;
using QcdMdp.Hosting.Monitoring;

namespace QcdMdp.Cluster;

/// <summary>
/// Calls the grain of each partition that falls to this worker, which wakes the grain or moves it here.
/// </summary>
internal sealed class PartitionKeeper(
    IServiceProvider silo,
    PartitionRunner runner,
    int partitions,
    WorkerHealth health
)
{
    private const string Part = "This worker's share of the partitions";

    /// <summary>A handover takes a beat or two, and is no outage.</summary>
    private const int BeatsForHandover = 4;

    private readonly IGrainFactory _grains = silo.GetRequiredService<IGrainFactory>();
    private readonly PartitionOwnership _ownership = silo.GetRequiredService<PartitionOwnership>();
    private readonly Task?[] _calls = new Task?[partitions];
    private int _beatsIncomplete;

    public void Beat()
    {
        int[] own = [.. Enumerable.Range(0, partitions).Where(partition => _ownership.IsMine(partition))];
        foreach (var partition in own)
        {
            // A call that fails or hangs has met a change of membership, and is simply made again.
            if (_calls[partition] is { IsCompleted: false })
            {
                continue;
            }

            var call = _grains.GetGrain<IPartitionGrain>(partition).KeepRunningAsync();
            call.Ignore();
            _calls[partition] = call;
        }

        ReportReadiness(notRunning: own.Count(partition => !runner.IsRunning(partition)));
    }

    private void ReportReadiness(int notRunning)
    {
        _beatsIncomplete = notRunning == 0 ? 0 : _beatsIncomplete + 1;
        if (_beatsIncomplete == 0)
        {
            health.ReportUp(Part);
        }
        else if (_beatsIncomplete > BeatsForHandover)
        {
            health.ReportDown(Part, Invariant($"{notRunning} of them are not running."));
        }
    }
}
