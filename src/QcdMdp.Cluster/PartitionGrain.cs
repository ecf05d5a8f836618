namespace QcdMdp.Cluster;

/// <summary>Orleans keeps one of these for each partition, and it keeps one pump running.</summary>
[EvenPlacement.Use]
internal sealed class PartitionGrain(PartitionRunner runner, Ownership ownership) : Grain, IPartitionGrain, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private Task _pump = Task.CompletedTask;

    public Task KeepRunningAsync()
    {
        var partition = (int)this.GetPrimaryKeyLong();
        if (!ownership.IsMine(partition))
        {
            DeactivateOnIdle();
        }
        else if (_pump.IsCompleted)
        {
            _pump = Task.Run(() => runner.RunAsync(partition, _stop.Token));
        }
        return Task.CompletedTask;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await _stop.CancelAsync();
        await _pump;
    }

    public void Dispose() => _stop.Dispose();
}
