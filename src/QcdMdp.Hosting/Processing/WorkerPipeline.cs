using System.Reactive;
using System.Reactive.Concurrency;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting.Processing;

/// <summary>
/// Joins a source, a sink and a store under the worker's plan, options and monitoring. Resolve it from dependency
/// injection. It may run several times at once, each on keys of its own.
/// </summary>
public sealed class WorkerPipeline
{
    /// <summary>How long a stop waits for the sink. It is well inside the 30 s that a host allows.</summary>
    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(10);

    private readonly WorkerSetup _setup;
    private readonly WorkerMonitor _monitor;
    private readonly IScheduler _scheduler;
    private readonly ILogger _logger;

    internal WorkerPipeline(IServiceProvider services)
    {
        _setup = services.GetRequiredService<WorkerSetup>();
        _monitor = services.GetRequiredService<WorkerMonitor>();
        _scheduler = services.GetRequiredService<IScheduler>();
        _logger = services.GetRequiredService<ILogger<Worker>>();
    }

    /// <summary>Runs until the source ends or anything fails.</summary>
    /// <param name="source">Where observations come from.</param>
    /// <param name="sink">Where decisions go.</param>
    /// <param name="store">Where state is kept, or null for memory only.</param>
    /// <param name="stop">Ends the reading. What has been read is still finished, for up to ten seconds.</param>
    public async Task RunAsync(
        IObservationSource source,
        IDecisionSink sink,
        IStateStore? store,
        CancellationToken stop
    )
    {
        using var abort = new CancellationTokenSource();
        using var drainDeadline = stop.Register(() => abort.CancelAfter(DrainTime));

        var options = _setup.Options;
        var (logName, stored, position) = await OpenAsync(source, store, stop).ConfigureAwait(false);
        var periods = await StoredPeriods
            .OpenAsync(_setup.Periods, store, stored, position, stop)
            .ConfigureAwait(false);
        var keys = new KeyCache(new ControllerSet(_setup.Plan), store, stored, options.MaxKeysInMemory)
        {
            History = _setup.History,
            Periods = periods,
        };
        using var sweeps = _scheduler.SchedulePeriodic(TimeSpan.FromSeconds(options.IdleSeconds), keys.Sweep);
        var inbox = new Inbox();
        var delivery = new BatchDelivery(source, sink, keys, _monitor)
        {
            SourceKey = options.SourceKey,
            LogName = logName,
        };
        var gauges = new PipelineGauges(keys, () => delivery.Lag + inbox.Count, () => delivery.TimeInHand);
        using var watched = _monitor.Watch(gauges);
        using var turn = new SemaphoreSlim(1);
        TimeSpan? silentAfter = options.SilentSeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : null;
        using var decider = new BatchDecider(keys.Controllers, _monitor.Noticed, silentAfter, _scheduler)
        {
            History = keys.History,
        };
        var chain = new DecisionChain(keys, decider, delivery) { LatestPlan = () => _setup.Plan, Turn = turn };
        var requests = store is IResetRequests waiting ? new OperatorRequests(waiting, keys, turn, _logger) : null;
        var input = CreateInput(keys, source, inbox);
        using var inputsTimer = input as IDisposable;

        using var reading = CancellationTokenSource.CreateLinkedTokenSource(stop, abort.Token);
        var filling = Task.Run(
            () => inbox.FillAsync(source, position, reading.Token, abort.Token),
            CancellationToken.None
        );
        var answeringRequests = Task.CompletedTask;
        try
        {
            await delivery.ResendOutboxAsync(abort.Token).ConfigureAwait(false);
            await chain.RunAsync(MessagesAsync(), input, abort.Token).ConfigureAwait(false);
        }
        finally
        {
            await abort.CancelAsync().ConfigureAwait(false);
            await filling.ConfigureAwait(false);

            // If the store has failed there, that is the cause, and what the chain has thrown only follows from it.
            await answeringRequests.ConfigureAwait(false);
        }

        // What the last run left half done comes first, then what was asked meanwhile, and then the source.
        async IAsyncEnumerable<IReadOnlyList<Message>> MessagesAsync()
        {
            yield return [];
            if (requests is not null)
            {
                await requests.CarryOutAsync(abort.Token).ConfigureAwait(false);
                answeringRequests = AbortOnFaultAsync(requests.WatchAsync(_scheduler, abort.Token), abort);
            }

            await foreach (var batch in inbox.ReadBatchesAsync(_scheduler).ConfigureAwait(false))
            {
                yield return batch;
            }
        }
    }

    private static async Task AbortOnFaultAsync(Task work, CancellationTokenSource abort)
    {
        await work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (work.IsFaulted)
        {
            await abort.CancelAsync().ConfigureAwait(false);
            await work.ConfigureAwait(false);
        }
    }

    /// <summary>Opens the source, and finds where the store left off in it.</summary>
    private async Task<(string? LogName, Checkpoint Stored, long Position)> OpenAsync(
        IObservationSource source,
        IStateStore? store,
        CancellationToken stop
    )
    {
        var logName = await source.OpenAsync(stop).ConfigureAwait(false);
        var stored = store is null ? Checkpoint.Start : await store.ReadCheckpointAsync(stop).ConfigureAwait(false);
        if (logName is not null && stored.Source.Length > 0 && stored.Source != logName)
        {
            _logger.SourceChanged(stored.Source, logName);
        }

        var inThisLog = stored.Source == logName ? stored : Checkpoint.Start;
        if (source is IBookmarkedSource bookmarked)
        {
            if (store is null && !bookmarked.CanReadAgain)
            {
                _logger.NothingKept();
            }

            await bookmarked.ResumeAsync(inThisLog.Position, inThisLog.Bookmark, stop).ConfigureAwait(false);
        }

        return (logName, stored, inThisLog.Position);
    }

    private IWorkInput CreateInput(KeyCache keys, IObservationSource source, Inbox inbox)
    {
        var mostInBatch = Math.Min(Inbox.MaxBatch, keys.MostInBatch);
        return keys.Periods is { } periods
            ? new EventInput(periods, source, inbox, _scheduler)
            {
                Notices = Observer.Create<Notice>(_monitor.Noticed),
                ClosesAtEnd = !keys.IsDurable,
                MostInBatch = mostInBatch,
            }
            : new ObservationInput(mostInBatch);
    }
}
