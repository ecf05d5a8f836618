using Microsoft.Extensions.DependencyInjection;
using QcdMdp.Hosting.Settings;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Hosting.Processing;

/// <summary>One worker alone, on the source that the settings name.</summary>
internal sealed class SoloWork(WorkerSetup setup, Pump pump, IServiceProvider services, IStateStore? store = null)
    : IWork
{
    private readonly IObservationSource _source = services.GetRequiredKeyedService<IObservationSource>(
        setup.Settings.Source
    );
    private readonly IDecisionSink _sink = services.GetKeyedService<IDecisionSink>(setup.Settings.Source)
        ?? services.GetRequiredService<IDecisionSink>();

    public string StatePlace => setup.Settings.State ?? "memory only";

    public Task RunAsync(CancellationToken stop) => pump.RunAsync(_source, _sink, store, stop);
}
