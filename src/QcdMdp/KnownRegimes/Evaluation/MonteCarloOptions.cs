namespace QcdMdp.Evaluation;

/// <summary>The size and seed of a simulation. The defaults are the paper's.</summary>
public sealed record MonteCarloOptions
{
    /// <summary>Independent runs, from 2 to 10 million.</summary>
    public int Runs { get; init; } = 1000;

    /// <summary>Steps in each run.</summary>
    public int Steps { get; init; } = 1000;

    /// <summary>Fixes every draw. Policies simulated with one seed meet the same changes and the same demand.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// The first step of the new regime; <see cref="long.MaxValue"/> for no change. Left out, it is drawn from the
    /// prior.
    /// </summary>
    public long? ChangeAt { get; init; }

    /// <summary>The most threads to use. The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}
