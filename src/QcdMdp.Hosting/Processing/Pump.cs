using System.Reactive.Concurrency;
using Microsoft.Extensions.Logging;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Settings;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting.Processing;

/// <summary>
/// The loop of a worker, and of each partition of a cluster: decide, publish, commit, acknowledge. A crash anywhere leaves the store
/// at the end of some batch, and deciding is deterministic, so going on from there gives the same decisions again.
/// </summary>
internal sealed class Pump(WorkerSetup setup, WorkerMonitor monitor, IScheduler scheduler, ILogger<Worker> logger)
{
    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(10);

    /// <summary>Runs until the source ends or fails. After <paramref name="stop"/> it finishes what it has taken.</summary>
    public async Task RunAsync(
        IObservationSource source,
        IDecisionSink sink,
        IStateStore? store,
        CancellationToken stop
    )
    {
        var settings = setup.Settings;
        var set = new ControllerSet(setup.Plan);
        var inbox = new Inbox();
        using var abort = new CancellationTokenSource();
        using var reading = CancellationTokenSource.CreateLinkedTokenSource(stop, abort.Token);
        using var deadline = stop.Register(() => abort.CancelAfter(DrainTime));
        using var cache = new KeyCache(set, store, settings.MaxKeysInMemory);
        using var decider = new BatchDecider(
            set,
            new ControlOptions { SilentAfter = settings.SilentAfter, Scheduler = scheduler },
            cache,
            monitor
        );
        using var sweeps = scheduler.SchedulePeriodic(settings.IdleAfter, cache.Sweep);

        var name = await source.OpenAsync(stop).ConfigureAwait(false);
        var stored = store?.Checkpoint ?? Checkpoint.Start;
        if (name is not null && stored.Source != name && stored.Source.Length > 0)
        {
            logger.SourceChanged(stored.Source, name);
        }
        var lag = 0L;
        using var watched = monitor.Watch(new PumpGauges(cache, () => lag + inbox.Count));
        var filling = Task.Run(
            () =>
                inbox.FillAsync(
                    source.ReadAsync(stored.Source == name ? stored.Position : 0, reading.Token),
                    reading.Token,
                    abort.Token
                ),
            default
        );
        try
        {
            while (await inbox.NextBatchAsync().ConfigureAwait(false) is { } batch)
            {
                var last = batch[^1];
                lag = last.Lag + batch.Count;
                var outcomes = await decider.DecideAsync(batch).ConfigureAwait(false);
                await sink.PublishAsync(outcomes, abort.Token).ConfigureAwait(false);
                monitor.Published(outcomes);

                // A source that cannot go back has no position, and leaves that of one which can as it was.
                await cache
                    .CommitAsync(name ?? stored.Source, name is null ? stored.Position : last.Position)
                    .ConfigureAwait(false);
                await source.AcknowledgeAsync(last, abort.Token).ConfigureAwait(false);
                lag = last.Lag;
            }
        }
        finally
        {
            await abort.CancelAsync().ConfigureAwait(false);
            await filling.ConfigureAwait(false);
        }
    }
}
