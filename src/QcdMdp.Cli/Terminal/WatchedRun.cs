using Microsoft.Extensions.Hosting;
using QcdMdp.Hosting.Settings;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Cli.Terminal;

/// <summary>Puts a <see cref="RunView"/> on the worker's simulated plants, from before their first step until the worker has drained.</summary>
internal sealed class WatchedRun(WorkerSetup setup, SimulatedLoop loop) : IHostedLifecycleService
{
    private RunView? _view;

    public Task StartingAsync(CancellationToken cancellationToken)
    {
        _view = new RunView(setup);
        loop.DefaultInterval = RunView.Pace;
        loop.Steps.Subscribe(_view.Show);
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
}
