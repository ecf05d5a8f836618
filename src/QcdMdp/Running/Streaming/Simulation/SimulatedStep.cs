namespace QcdMdp.Streaming.Simulation;

/// <summary>
/// One turn of the loop: what a plant reported, what it was told, and the truth that the controller did not see.
/// </summary>
/// <param name="Observation">The transition.</param>
/// <param name="Decision">The answer to it.</param>
/// <param name="TrueRegime">The regime that the transition followed. Null for recorded demand.</param>
/// <param name="Cost">What the transition cost.</param>
public readonly record struct SimulatedStep(
    Observation Observation,
    Decision Decision,
    string? TrueRegime,
    double Cost
);
