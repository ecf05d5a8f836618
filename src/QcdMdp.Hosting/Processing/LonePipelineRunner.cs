using Microsoft.Extensions.DependencyInjection;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Hosting.Processing;

/// <summary>
/// One worker alone, on the source that the options name. Creating it refuses whatever cannot be used.
/// </summary>
internal sealed class LonePipelineRunner(
    WorkerSetup setup,
    WorkerPipeline pipeline,
    StateStoreChoice state,
    IServiceProvider services
) : IPipelineRunner
{
    private readonly IObservationSource _source = services.GetRequiredKeyedService<IObservationSource>(
        setup.Options.SourceKey
    );
    private readonly IDecisionSink _sink = services.GetKeyedService<IDecisionSink>(setup.Options.SourceKey)
        ?? services.GetRequiredService<IDecisionSink>();

    public bool IsEnabled => true;

    public string StatePlace => state.Place;

    public Task RunAsync(CancellationToken stop) => pipeline.RunAsync(_source, _sink, state.Store, stop);
}
