using QcdMdp.Streaming;

namespace QcdMdp.Hosting;

/// <summary>How a host runs a <see cref="DrivenPlant{TState, TAction}"/>.</summary>
/// <typeparam name="TState">Where a plant is.</typeparam>
/// <typeparam name="TAction">What can be done.</typeparam>
public sealed record PlantService<TState, TAction>
{
    /// <summary>The physics and costs.</summary>
    public required DrivenPlant<TState, TAction> Plant { get; init; }

    /// <summary>
    /// Gives the stream of steps, once, when the host starts: a key, where that plant is now, and what its last step
    /// brought. It should heed cancellation.
    /// </summary>
    public required Func<
        IServiceProvider,
        IAsyncEnumerable<(string Key, TState State, double Signal)>
    > Source { get; init; }

    /// <summary>
    /// Carries out each decision that has an action. If it throws, that is logged and the next step is read.
    /// </summary>
    public required Func<IServiceProvider, DrivenDecision<TAction>, CancellationToken, ValueTask> Sink { get; init; }

    /// <summary>
    /// Where a snapshot of the <see cref="DrivenControllerSet{TState, TAction}"/> is kept. Left out, a restart forgets
    /// the signals.
    /// </summary>
    public string? StateFile { get; init; }

    /// <summary>
    /// The file is written after the first step that comes this long after the last write, and on stopping.
    /// </summary>
    public TimeSpan SaveEvery { get; init; } = TimeSpan.FromMinutes(1);
}
