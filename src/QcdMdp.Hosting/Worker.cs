using System.Diagnostics.Metrics;
using System.Reactive.Concurrency;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Processing;
using QcdMdp.Hosting.Settings;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting;

/// <summary>
/// Runs the pipelines, then stops the host. A fault sets the exit code, which the host would leave at 0.
/// </summary>
internal sealed class Worker(
    IServiceProvider services,
    WorkerSetup setup,
    WorkerMonitor monitor,
    IHostApplicationLifetime lifetime,
    ILogger<Worker> logger
) : BackgroundService
{
    public const int FailedWhileRunning = 1;

    private const int BadSettingsOrState = 2;

    private IPipelineRunner? _runner;

    /// <summary>
    /// Planning and opening the store come before the host reports its start, so their refusals fail it.
    /// </summary>
    public override Task StartAsync(CancellationToken cancellationToken)
    {
        _ = setup.Plan;
        _ = setup.History;
        var runners = services.GetServices<IPipelineRunner>();
        _runner = runners.LastOrDefault(runner => runner.IsEnabled)
            ?? services.GetRequiredService<LonePipelineRunner>();
        StandingGauges.Create(
            services.GetRequiredService<IMeterFactory>().Create(WorkerMonitor.MeterName),
            monitor,
            services.GetRequiredService<ScenarioWatch>(),
            services.GetRequiredService<IScheduler>()
        );
        logger.Started(setup.Options.SourceKey, _runner.StatePlace);
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            using var watching = services.GetRequiredService<ScenarioWatch>().Start(stoppingToken);
            await _runner!.RunAsync(stoppingToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
        {
            // Stopped while waiting for a broker. What has not been published is in the outbox, or will be read again.
        }
        catch (Exception e)
        {
            var isRefusal = e is StateException or OptionsValidationException;
            var needsStackTrace = !isRefusal && e is not IOException;
            logger.Failed(e.Message, needsStackTrace ? e : null);
            monitor.Health.HasFailed = true;
            Environment.ExitCode = isRefusal ? BadSettingsOrState : FailedWhileRunning;
        }

        monitor.Stopped();
        lifetime.StopApplication();
    }
}
