using QcdMdp.Inventory;

namespace QcdMdp.Streaming.Simulation;

/// <summary>The plants of a simulation, and what happens to them.</summary>
public sealed record SimulationOptions
{
    /// <summary>The number of plants, named <c>item-1</c>, <c>item-2</c>, …. Up to ten million.</summary>
    public int Items { get; init; } = 1;

    /// <summary>The transitions of each plant. Left out, it runs until its recorded demand ends, or for ever.</summary>
    public long? Steps { get; init; }

    /// <summary>The time before each round of transitions.</summary>
    public TimeSpan Interval { get; init; }

    /// <summary>Fixes every draw. A plant's luck depends on neither the other plants nor the actions taken.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// The first step of each new regime, and that regime's name. Empty for no change. Left out, each plant changes
    /// once, at a step drawn from the scenario's prior, or else follows its <see cref="Scenario.RegimeTransitions"/>.
    /// </summary>
    public IReadOnlyList<(long Step, string Regime)>? Changes { get; init; }

    /// <summary>
    /// Recorded demand to serve in place of drawn demand: one plant for each series. A period whose demand is not known
    /// is skipped.
    /// </summary>
    public IReadOnlyList<DemandSeries>? Demand { get; init; }
}
