namespace QcdMdp.Models;

/// <summary>
/// What the log behind a fitted general MDP showed, so that its plan knows where it cannot be trusted.
/// </summary>
public sealed record LogEvidence
{
    /// <summary>The layout of its section in the scenario file.</summary>
    internal const int Version = 1;

    /// <summary>With fewer visits, nothing is known of a state or of an action in it.</summary>
    internal const int ThinVisits = 10;

    /// <summary><c>[state][action]</c> is how often the log tried that.</summary>
    public required IReadOnlyList<IReadOnlyList<int>> Visits { get; init; }

    /// <summary>The standard deviation of a logged cost about the mean for its state and action.</summary>
    public double CostSpread { get; init; }

    /// <summary>
    /// True if the logged actions depend on more than the state. The log then cannot say what another would have done.
    /// </summary>
    public bool RuleKnewMore { get; init; }

    /// <summary>True if the plant may have more states and actions than the log showed, with higher numbers.</summary>
    public bool MayHaveMore { get; init; }

    internal void Check(Problems problems, FiniteMdp mdp)
    {
        problems.CheckRange("evidence.costSpread", CostSpread, 0, double.MaxValue);
        var fits =
            Visits.Count == mdp.States.Count
            && Visits.All(row => row.Count == mdp.Actions.Count && row.All(visits => visits >= 0));
        if (!fits)
        {
            problems.Add(
                "evidence.visits",
                $"must have {mdp.States.Count} rows of {mdp.Actions.Count} counts from 0. Fit the log again, or "
                    + $"remove evidence."
            );
        }
    }
}
