namespace QcdMdp.Hosting.Processing;

/// <summary>What the worker does: one pump of its own, or its share of a cluster's. Creating it refuses whatever cannot be used.</summary>
internal interface IWork
{
    /// <summary>Where state is kept, for the log.</summary>
    string StatePlace { get; }

    Task RunAsync(CancellationToken stop);
}
