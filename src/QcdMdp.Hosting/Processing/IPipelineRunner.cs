namespace QcdMdp.Hosting.Processing;

/// <summary>
/// Chooses what this process gives to <see cref="WorkerPipeline"/>. Without one, the worker runs a single pipeline on
/// the source that the options name. A cluster registers one that runs a pipeline for each partition it owns.
/// </summary>
public interface IPipelineRunner
{
    /// <summary>False where its settings leave it off, so that the worker runs as it would without it.</summary>
    bool IsEnabled { get; }

    /// <summary>Where state is kept, for the log. It must hold no secret.</summary>
    string StatePlace { get; }

    /// <summary>Runs until the work ends, fails or is stopped. The host then stops.</summary>
    Task RunAsync(CancellationToken stop);
}
