using System.Reactive.Concurrency;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting;

/// <summary>Runs a <see cref="PlantService{TState, TAction}"/>. If its source fails, so does the host.</summary>
internal sealed class PlantWorker<TState, TAction>(
    PlantService<TState, TAction> service,
    IServiceProvider services,
    ILogger<Worker> logger
) : BackgroundService
{
    private readonly DrivenControllerSet<TState, TAction> _controllers = new(service.Plant);
    private readonly IScheduler _clock = services.GetService<IScheduler>() ?? DefaultScheduler.Instance;
    private readonly LogBudget _logBudget = new(logger);

    /// <summary>State that cannot be read, or a place that cannot be written, fails the start.</summary>
    public override Task StartAsync(CancellationToken cancellationToken)
    {
        if (File.Exists(service.StateFile))
        {
            using var file = File.OpenRead(service.StateFile);
            _controllers.Restore(file);
        }

        Save();
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await ControlAsync(stoppingToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
        {
            // The host is stopping.
        }
        catch (Exception e)
        {
            logger.Failed(e.Message, e);
            Environment.ExitCode = Worker.FailedWhileRunning;
            services.GetService<IHostApplicationLifetime>()?.StopApplication();
        }

        TrySave();
        _logBudget.EndMinute();
    }

    private async Task ControlAsync(CancellationToken stop)
    {
        var lastSave = _clock.Now;
        var results = service.Source(services).Control(_controllers, step => step);
        await foreach (var result in results.WithCancellation(stop).ConfigureAwait(false))
        {
            Log(result.Decision);
            if (result.Decision.HasAction)
            {
                await ActAsync(result.Decision, stop).ConfigureAwait(false);
            }

            if ((_clock.Now - lastSave).Duration() >= service.SaveEvery)
            {
                TrySave();
                lastSave = _clock.Now;
            }
        }
    }

    private async ValueTask ActAsync(DrivenDecision<TAction> decision, CancellationToken stop)
    {
        try
        {
            await service.Sink(services, decision, stop).ConfigureAwait(false);
        }
        catch (Exception e) when (!stop.IsCancellationRequested)
        {
            if (_logBudget.TryTake())
            {
                logger.NotCarriedOut(MessageText.Quote(decision.Key), decision.Step, e);
            }
        }
    }

    private void Log(DrivenDecision<TAction> decision)
    {
        if (decision.Notice is { } notice && _logBudget.TryTake())
        {
            logger.Noticed(MessageText.Quote(notice.Key), notice.Step, notice.Kind.ToString(), notice.Reason);
        }

        if (decision.Change is { } change && logger.IsEnabled(LogLevel.Information) && _logBudget.TryTake())
        {
            var (key, level) = (MessageText.Quote(decision.Key), Invariant($"a level of {change.LevelAfter:G4}"));
            logger.Alarm(key, level, decision.Step, change.FirstStep);
        }
    }

    // A plant must go on being controlled while the disk is full.
    private void TrySave()
    {
        try
        {
            Save();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            logger.Unavailable("The state file", e.Message);
        }
    }

    // The old file stays until the new one is whole and on the disk.
    private void Save()
    {
        if (service.StateFile is null)
        {
            return;
        }

        var path = Path.GetFullPath(service.StateFile);
        var draft = path + ".new";
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using (var file = File.Create(draft))
        {
            _controllers.Save(file);
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);
    }
}
