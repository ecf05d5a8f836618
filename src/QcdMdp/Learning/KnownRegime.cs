namespace QcdMdp.Learning;

/// <summary>A regime that was given or has been learned. Immutable.</summary>
/// <param name="Number">0 for the one given, then counted in the order of meeting them.</param>
/// <param name="Probabilities">By row, then next state.</param>
/// <param name="CostShifts">By row: its cost less that in the scenario, so that a change to those carries over.</param>
/// <param name="Values">The cost-to-go from each state.</param>
internal sealed record KnownRegime(int Number, float[] Probabilities, double[] CostShifts, double[] Values)
{
    public ReadOnlySpan<float> Row(int row) => Probabilities.AsSpan(row * Values.Length, Values.Length);
}
