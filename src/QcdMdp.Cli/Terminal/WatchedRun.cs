using System.Reactive;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using QcdMdp.Hosting;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Cli.Terminal;

/// <summary>
/// Puts a <see cref="RunView"/> on the worker's simulated plants, from before their first step until the worker has
/// drained.
/// </summary>
internal sealed class WatchedRun(WorkerSetup setup) : IHostedLifecycleService
{
    private RunView? _view;

    /// <summary>The view takes the place of the JSON Lines, and of the log but for its warnings.</summary>
    public static void AddTo(HostApplicationBuilder builder)
    {
        builder.Logging.AddFilter("QcdMdp", LogLevel.Warning);
        var services = builder.Services;
        services.AddQcdMdpSink((_, _, _) => ValueTask.CompletedTask);
        services.PostConfigure<QcdMdpOptions>(options => options.Interval ??= RunView.MillisecondsPerStep);
        services.AddSingleton<WatchedRun>();
        services.AddHostedService(provider => provider.GetRequiredService<WatchedRun>());
        services.AddSingleton(provider =>
            Observer.Create<SimulatedStep>(provider.GetRequiredService<WatchedRun>().Show)
        );
    }

    public Task StartingAsync(CancellationToken cancellationToken)
    {
        _view = new RunView(setup);
        return Task.CompletedTask;
    }

    public Task StoppedAsync(CancellationToken cancellationToken)
    {
        _view?.Summarise();
        return Task.CompletedTask;
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private void Show(SimulatedStep step) => _view?.Show(step);
}
