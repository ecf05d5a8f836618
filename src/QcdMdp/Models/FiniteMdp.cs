namespace QcdMdp.Models;

/// <summary>
/// A finite Markov decision process of your own. States and actions are numbered by their place in the lists of names.
/// </summary>
public sealed class FiniteMdp
{
    /// <summary>The limit on states × actions × states: 32 MB of probabilities for each regime.</summary>
    private const int MaxTransitions = 4_000_000;

    /// <summary>A sanity limit: beyond any real cost, and far from overflow when summed.</summary>
    private const double MaxCostMagnitude = 1e15;

    private readonly double[][] _transitions;
    private readonly double?[] _costs;

    /// <summary>Tabulates the process. Its probabilities are checked when the scenario is planned.</summary>
    /// <param name="states">The names of the states.</param>
    /// <param name="actions">The names of the actions.</param>
    /// <param name="probability">The paper's T(state, action, next state).</param>
    /// <param name="cost">The cost of (state, action), a reward being a negative cost. Null forbids the action.</param>
    /// <exception cref="ScenarioException">There are more than four million transitions.</exception>
    public FiniteMdp(
        IReadOnlyList<string> states,
        IReadOnlyList<string> actions,
        Func<int, int, int, double> probability,
        Func<int, int, double?> cost
    )
    {
        States = [.. states];
        Actions = [.. actions];
        var transitionCount = (long)states.Count * states.Count * actions.Count;
        if (transitionCount > MaxTransitions)
        {
            throw new ScenarioException(
                Invariant(
                    $"states × actions × states is {transitionCount}, and the limit is {MaxTransitions}. "
                        + $"Merge states or drop actions."
                )
            );
        }

        _costs = new double?[states.Count * actions.Count];
        _transitions = new double[_costs.Length][];
        for (var row = 0; row < _costs.Length; row++)
        {
            var (state, action) = Math.DivRem(row, actions.Count);
            _costs[row] = cost(state, action);
            _transitions[row] = IsAllowed(row)
                ? [.. Enumerable.Range(0, states.Count).Select(next => probability(state, action, next))]
                : [];
        }
    }

    /// <summary>The names of the states.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The names of the actions.</summary>
    public IReadOnlyList<string> Actions { get; }

    /// <summary>What the scenario file calls the costs, for messages: <c>costs</c> or <c>rewards</c>.</summary>
    internal string CostTableName { get; init; } = "costs";

    /// <summary>By row, which is state × actions + action. Null where forbidden.</summary>
    internal IReadOnlyList<double?> Costs => _costs;

    /// <summary>By row and next state. Empty where forbidden.</summary>
    internal IReadOnlyList<double[]> Transitions => _transitions;

    /// <summary>
    /// Saved state is tied to this text. Costs are left out, so that changing them keeps what was learned.
    /// </summary>
    internal string Identity => $"mdp({NumberDigest.Of(_transitions.SelectMany(row => row))})";

    internal bool IsAllowed(int row) => _costs[row] is not null;

    /// <summary>Checks the tables, and that they have the shape of the first regime's.</summary>
    internal void Check(Problems problems, string place, FiniteMdp first)
    {
        var isEmpty = States.Count == 0 || Actions.Count == 0;
        if (isEmpty || States.Count != first.States.Count || Actions.Count != first.Actions.Count)
        {
            problems.Add(
                place,
                $"has {States.Count} states and {Actions.Count} actions. "
                    + $"Give every regime the same ones, at least one of each."
            );
            return;
        }

        for (var row = 0; row < _costs.Length; row++)
        {
            CheckRow(problems, place, first, row);
        }
    }

    private void CheckRow(Problems problems, string place, FiniteMdp first, int row)
    {
        var (state, action) = Math.DivRem(row, Actions.Count);
        var names = $"(action {MessageText.Quote(Actions[action])}, state {MessageText.Quote(States[state])})";
        var costPlace = $"{place}.{CostTableName}[{state}][{action}]";
        if (IsAllowed(row) != first.IsAllowed(row))
        {
            problems.Add(
                costPlace,
                $"{names} is forbidden in one regime and allowed in another. "
                    + $"Forbid it in all or none: the controller cannot know which is in force."
            );
        }

        if (IsAllowed(row) && problems.CheckRange(costPlace, _costs[row], -MaxCostMagnitude, MaxCostMagnitude))
        {
            problems.CheckDistribution($"{place}.transitions[{action}][{state}] {names}", _transitions[row]);
        }

        // Once for each state, at the first of its rows.
        if (action == 0 && !Enumerable.Range(row, Actions.Count).Any(IsAllowed))
        {
            problems.Add(
                $"{place}.{CostTableName}[{state}]",
                $"forbids every action in state {MessageText.Quote(States[state])}. Allow at least one."
            );
        }
    }
}
