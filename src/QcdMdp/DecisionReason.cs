namespace QcdMdp;

/// <summary>
/// Why a controller of a general MDP chose an action. Ask for it with <see cref="Observation.Explain"/>.
/// </summary>
/// <param name="Action">The name of the action chosen.</param>
/// <param name="WithoutProbing">The name of the one that it would take if there were nothing to find out.</param>
/// <param name="Belief">The chance of each regime, by name.</param>
/// <param name="Costs">
/// By name, for each action that the model allows here: the expected discounted cost of taking it, and of acting best
/// from then on in a regime that is known and lasts.
/// </param>
public sealed record DecisionReason(
    string Action,
    string WithoutProbing,
    IReadOnlyDictionary<string, double> Belief,
    IReadOnlyDictionary<string, double> Costs
)
{
    /// <summary>True if the names and all the figures are equal.</summary>
    public bool Equals(DecisionReason? other) =>
        (Action, WithoutProbing) == (other?.Action, other?.WithoutProbing)
        && Belief.SequenceEqual(other!.Belief)
        && Costs.SequenceEqual(other.Costs);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Action, WithoutProbing);
}
