using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using QcdMdp.Hosting.Processing;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Conformance;

/// <summary>One check's broker, and the workers that live on it one after another.</summary>
internal sealed class Trial(IBrokerUnderTest broker, CancellationToken cancellationToken) : IAsyncDisposable
{
    /// <summary>It only ends a check that has hung.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(50);

    private readonly CrashingParts _parts = new();
    private ServiceProvider? _services;
    private CancellationTokenSource? _stop;
    private Task _worker = Task.CompletedTask;

    public IBrokerUnderTest Broker => broker;

    public CancellationToken Cancellation => cancellationToken;

    /// <summary>The length of a period, for workers that read events.</summary>
    public string? Period { get; set; }

    public IDeadLetters DeadLetters =>
        _services!.GetKeyedService<IDeadLetters>(broker.SourceName)
        ?? throw new ConformanceException($"No {nameof(IDeadLetters)} is registered under the source's name.");

    /// <summary>Has a worker open the broker, so that what it needs is there, and ends it.</summary>
    public async Task PrepareAsync()
    {
        var services = BuildServices();
        await using var owned = services.ConfigureAwait(false);
        var source = services.GetRequiredKeyedService<IObservationSource>(broker.SourceName);
        await source.OpenAsync(cancellationToken).AsTask().WaitAsync(Patience, cancellationToken).ConfigureAwait(false);
    }

    public Task SendAsync(IReadOnlyList<SentMessage> messages) => broker.SendAsync(messages, cancellationToken);

    public void StartWorker()
    {
        _services = BuildServices();
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var source = _services.GetRequiredKeyedService<IObservationSource>(broker.SourceName);
        _parts.Sink = _services.GetRequiredKeyedService<IDecisionSink>(broker.SourceName);
        _worker = _services.GetRequiredService<WorkerPipeline>().RunAsync(source, _parts, _parts, _stop.Token);
    }

    /// <summary>
    /// Runs a worker until its first new batch, and ends it there with nothing more said to the broker.
    /// </summary>
    public Task CrashAsync(CrashPoint point)
    {
        _parts.NextCrash = point;
        StartWorker();
        return WaitForCrashAsync(point);
    }

    /// <summary>The same for the worker that is running, in the first batch of some more messages.</summary>
    public async Task CrashOnAsync(IReadOnlyList<SentMessage> messages, CrashPoint point)
    {
        _parts.NextCrash = point;
        await SendAsync(messages).ConfigureAwait(false);
        await WaitForCrashAsync(point).ConfigureAwait(false);
    }

    /// <summary>
    /// Waits for so many different decisions, stops the worker, and gives them without the repeats that are allowed.
    /// </summary>
    public async Task<List<PublishedMessage>> FinishAsync(int count)
    {
        await WaitForDecisionsAsync(count).ConfigureAwait(false);
        await DisposeAsync().ConfigureAwait(false);
        var published = await broker.ReadDecisionsAsync(cancellationToken).ConfigureAwait(false);
        foreach (var copies in published.GroupBy(message => message.Id))
        {
            Ensure(copies.Key is not null, "A decision has no message id.");
            Ensure(broker.MayRepeat || copies.Count() == 1, $"The decision {copies.Key} was published more than once.");
            Ensure(copies.Distinct().Count() == 1, $"Different decisions have the id {copies.Key}.");
        }

        return [.. published.DistinctBy(message => message.Id)];
    }

    public Task WaitForDecisionsAsync(int count) =>
        WaitUntilAsync(
            async () =>
                (await broker.ReadDecisionsAsync(cancellationToken).ConfigureAwait(false))
                    .DistinctBy(message => message.Id)
                    .Count() >= count,
            Invariant($"{count} decisions with different ids are published")
        );

    public async Task WaitUntilAsync(Func<Task<bool>> holds, string what)
    {
        var started = Stopwatch.GetTimestamp();
        while (!await holds().ConfigureAwait(false))
        {
            await ThrowIfWorkerFailedAsync().ConfigureAwait(false);
            Ensure(Stopwatch.GetElapsedTime(started) < Patience, $"Gave up waiting until {what}.");
            await Task.Delay(LookInterval, cancellationToken).ConfigureAwait(false);
        }
    }

    public static void Ensure(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new ConformanceException(otherwise);
        }
    }

    /// <summary>Ends the worker that lives, if any.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_services is null)
        {
            return;
        }

        await _stop!.CancelAsync().ConfigureAwait(false);
        await _worker.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _services.DisposeAsync().ConfigureAwait(false);
        _stop.Dispose();
        _services = null;
        await ThrowIfWorkerFailedAsync().ConfigureAwait(false);
    }

    private async Task WaitForCrashAsync(CrashPoint point)
    {
        await WaitUntilAsync(() => Task.FromResult(_worker.IsCompleted), $"a batch reaches the point {point}")
            .ConfigureAwait(false);
        await DisposeAsync().ConfigureAwait(false);
    }

    private Task ThrowIfWorkerFailedAsync() =>
        _worker.Exception?.InnerException is null or CrashingParts.CrashException ? Task.CompletedTask : _worker;

    private ServiceProvider BuildServices()
    {
        var services = new ServiceCollection().AddLogging().AddSingleton(Workload.Plan);
        services.AddQcdMdp(options =>
        {
            options.Source = broker.SourceName;
            options.Period = Period;
        });
        broker.AddTo(services);
        return services.BuildServiceProvider();
    }
}
