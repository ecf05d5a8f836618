using Microsoft.Extensions.Logging;
using QcdMdp.Hosting;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Processing;
using QcdMdp.Nats;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>Runs the same pump as a lone worker's on one partition, and sorts its failures into those that pass and those that end the worker.</summary>
internal sealed partial class PartitionRunner(
    Pump pump,
    NatsSettings nats,
    IDatabase redis,
    Health health,
    ILogger<Worker> logger
) : IFatalErrorHandler
{
    private readonly TaskCompletionSource _fault = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Fails when the worker must end.</summary>
    public Task Fault => _fault.Task;

    public async Task RunAsync(int partition, CancellationToken stop)
    {
        var source = new JetStreamSource(nats, health, partition);
        var sink = new JetStreamSink(nats, health, partition);
        RedisStore? store = null;
        try
        {
            store = await RedisStore.OpenAsync(redis, partition).ConfigureAwait(false);
            Taken(logger, partition, store.Checkpoint.Position);
            await pump.RunAsync(source, sink, store, stop).ConfigureAwait(false);
            Released(logger, partition, "it falls to another worker, or this one is stopping");
        }
        catch (Exception e)
            when (e
                    is OperationCanceledException
                        or RedisStore.OvertakenException
                        or RedisException
                        or RedisTimeoutException
            )
        {
            // The grain starts it again, from the store, if it is still this worker's.
            if (store is null)
            {
                return;
            }
            Released(
                logger,
                partition,
                e switch
                {
                    OperationCanceledException => "it was stopped while waiting",
                    RedisStore.OvertakenException => "another worker has moved it on",
                    RedisServerException => $"Redis said: {e.Message}",
                    _ => "Redis does not answer",
                }
            );
        }
        catch (Exception e)
        {
            _fault.TrySetException(e);
        }
        finally
        {
            await source.DisposeAsync().ConfigureAwait(false);
            await sink.DisposeAsync().ConfigureAwait(false);
        }
    }

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    // In place of Orleans's own handler, which aborts the process with a dump.
    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        _fault.TrySetException(
            new IOException(
                "This worker has been put out of the cluster, as happens after a freeze or a network fault. The others have its partitions. Start it again to rejoin.",
                exception
            )
        );

    [LoggerMessage(20, LogLevel.Information, "Took partition {Partition}, after message {Position}.")]
    private static partial void Taken(ILogger logger, int partition, long position);

    [LoggerMessage(21, LogLevel.Information, "Let go of partition {Partition}: {Reason}.")]
    private static partial void Released(ILogger logger, int partition, string reason);
}
