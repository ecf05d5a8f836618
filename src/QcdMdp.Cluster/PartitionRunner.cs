using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using QcdMdp.Hosting.Processing;
using QcdMdp.Nats;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>
/// Runs a lone worker's pipeline on each partition that it is given, and sorts the failures into those that pass and
/// those that end the worker.
/// </summary>
internal sealed partial class PartitionRunner(
    WorkerPipeline pipeline,
    NatsBroker broker,
    IDatabase redis,
    Plan plan,
    ILogger logger
) : IFatalErrorHandler, IDisposable
{
    private readonly TaskCompletionSource _fault = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<int, Task> _pipelines = new();
    private readonly CancellationTokenSource _stopAll = new();

    /// <summary>Fails when the worker must end.</summary>
    public Task Fault => _fault.Task;

    public bool IsRunning(int partition) => _pipelines.GetValueOrDefault(partition) is { IsCompleted: false };

    /// <summary>
    /// The task never fails. If it ends while the partition is still this worker's, the grain starts another.
    /// </summary>
    public Task Start(int partition, CancellationToken stop)
    {
        var running = Task.Run(() => RunAsync(partition, stop), CancellationToken.None);
        _pipelines[partition] = running;
        return running;
    }

    /// <summary>For the pipelines of a silo that has been stopped too abruptly to tell its grains.</summary>
    public async Task StopAllAsync()
    {
        await _stopAll.CancelAsync().ConfigureAwait(false);
        await Task.WhenAll(_pipelines.Values).ConfigureAwait(false);
    }

    public void Dispose() => _stopAll.Dispose();

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    /// <summary>In place of Orleans's own handler, which aborts the process with a dump.</summary>
    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        _fault.TrySetException(
            new IOException(
                "This worker has been put out of the cluster, as happens after a freeze or a network fault. "
                    + "The others have its partitions. Start it again to rejoin.",
                exception
            )
        );

    // Null for a failure that starting the partition again would not mend.
    private static string? PassingReason(Exception failure) =>
        failure switch
        {
            OperationCanceledException => "it was stopped while waiting",
            OwnershipLostException => failure.Message,
            RedisServerException => $"Redis said: {failure.Message}",
            _ when RedisLink.IsFailure(failure) => "Redis does not answer",
            _ => null,
        };

    [LoggerMessage(20, LogLevel.Information, "Took partition {Partition}, after message {Position}.")]
    private static partial void Taken(ILogger logger, int partition, long position);

    [LoggerMessage(21, LogLevel.Information, "Let go of partition {Partition}: {Reason}.")]
    private static partial void Released(ILogger logger, int partition, string reason);

    [LoggerMessage(
        25,
        LogLevel.Warning,
        "Redis has lost a part of partition {Partition}, as it does when it evicts. The rest has been dropped too, and "
            + "the keys are rebuilt from what the broker still holds. Set maxmemory-policy to noeviction."
    )]
    private static partial void PartlyLost(ILogger logger, int partition);

    private async Task RunAsync(int partition, CancellationToken stop)
    {
        var isTaken = false;
        try
        {
            using var eitherStop = CancellationTokenSource.CreateLinkedTokenSource(stop, _stopAll.Token);
            var transport = broker.CreateTransport(partition);
            await using var owned = transport.ConfigureAwait(false);
            var store = await RedisStore.OpenAsync(redis, partition, plan.StateIdentity).ConfigureAwait(false);
            isTaken = true;
            if (store.WasPartlyLost)
            {
                PartlyLost(logger, partition);
            }

            Taken(logger, partition, store.Checkpoint.Position);
            await pipeline.RunAsync(transport, transport, store, eitherStop.Token).ConfigureAwait(false);
            Released(logger, partition, "it falls to another worker, or this one is stopping");
        }
        catch (Exception e)
        {
            if (PassingReason(e) is not { } reason)
            {
                _fault.TrySetException(e);
            }
            else if (isTaken)
            {
                Released(logger, partition, reason);
            }
        }
    }
}
