using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Processing;
using QcdMdp.Hosting.Settings;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting;

/// <summary>Runs the work, then stops the host. A fault sets the process's exit code, which the host would leave at 0.</summary>
internal sealed class Worker(
    IServiceProvider services,
    WorkerSetup setup,
    WorkerMonitor monitor,
    IHostApplicationLifetime lifetime,
    ILogger<Worker> logger
) : BackgroundService
{
    private IWork? _work;

    /// <summary>Planning and opening the store come before the host reports that it has started, so their refusals fail the start.</summary>
    public override Task StartAsync(CancellationToken cancellationToken)
    {
        _ = setup.Plan;
        _work = services.GetRequiredService<IWork>();
        logger.Started(setup.Settings.Source, _work.StatePlace);
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await _work!.RunAsync(stoppingToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
        {
            // Stopped while waiting for a broker. What was not acknowledged will come again.
        }
        catch (Exception e)
        {
            var refused = e is StateException or OptionsValidationException;
            logger.Failed(e.Message, refused || e is IOException ? null : e);
            monitor.Health.Fail();
            Environment.ExitCode = refused ? 2 : 1;
        }

        monitor.Stopped();
        lifetime.StopApplication();
    }
}
