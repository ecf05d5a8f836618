namespace QcdMdp.Cluster;

/// <summary>Orleans keeps one of these for each partition, and it keeps that partition's pipeline running.</summary>
[EvenPlacement.Use]
internal sealed class PartitionGrain(PartitionRunner runner, PartitionOwnership ownership)
    : Grain,
        IPartitionGrain,
        IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private Task _pipeline = Task.CompletedTask;

    public Task KeepRunningAsync()
    {
        var partition = (int)this.GetPrimaryKeyLong();
        if (!ownership.IsMine(partition))
        {
            DeactivateOnIdle();
        }
        else if (_pipeline.IsCompleted)
        {
            _pipeline = runner.Start(partition, _stop.Token);
        }

        return Task.CompletedTask;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await _stop.CancelAsync();
        await _pipeline;
    }

    public void Dispose() => _stop.Dispose();
}
