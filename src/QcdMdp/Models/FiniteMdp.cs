namespace QcdMdp.Models;

/// <summary>A finite Markov decision process of your own. States and actions are numbered by their place in the lists of names.</summary>
public sealed class FiniteMdp
{
    internal const int MaxTransitions = 4_000_000;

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
        var size = (long)states.Count * states.Count * actions.Count;
        if (size > MaxTransitions)
        {
            throw new ScenarioException(
                Invariant(
                    $"states × actions × states is {size}, and the limit is {MaxTransitions}. Merge states or drop actions."
                )
            );
        }
        _costs = new double?[states.Count * actions.Count];
        _transitions = new double[_costs.Length][];
        for (var row = 0; row < _costs.Length; row++)
        {
            var (state, action) = Math.DivRem(row, actions.Count);
            _costs[row] = cost(state, action);
            _transitions[row] = _costs[row] is null
                ? []
                : [.. Enumerable.Range(0, states.Count).Select(next => probability(state, action, next))];
        }
    }

    /// <summary>The names of the states.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The names of the actions.</summary>
    public IReadOnlyList<string> Actions { get; }

    /// <summary>What the scenario file calls the costs, for messages.</summary>
    internal string PayName { get; init; } = "costs";

    /// <summary>By row, which is state × actions + action. Null where forbidden.</summary>
    internal IReadOnlyList<double?> Costs => _costs;

    /// <summary>By row and next state. Empty where forbidden.</summary>
    internal IReadOnlyList<double[]> Transitions => _transitions;

    /// <summary>Saved state is tied to this text. Costs are left out, so that changing them keeps what was learned.</summary>
    internal string Identity => $"mdp({NumberDigest.Of(_transitions.SelectMany(row => row))})";

    internal void Check(Problems problems, string place, FiniteMdp first)
    {
        if (
            States.Count == 0
            || Actions.Count == 0
            || States.Count != first.States.Count
            || Actions.Count != first.Actions.Count
        )
        {
            problems.Add(
                place,
                $"has {States.Count} states and {Actions.Count} actions. Give every regime the same ones, at least one of each."
            );
            return;
        }

        for (var row = 0; row < _costs.Length; row++)
        {
            var (state, action) = Math.DivRem(row, Actions.Count);
            var names = $"(action {MessageText.Quote(Actions[action])}, state {MessageText.Quote(States[state])})";
            if (_costs[row] is null != first._costs[row] is null)
            {
                problems.Add(
                    $"{place}.{PayName}[{state}][{action}]",
                    $"{names} is forbidden in one regime and allowed in another. Forbid it in all or none: the controller cannot know which is in force."
                );
            }
            if (
                _costs[row] is not null
                && problems.Range($"{place}.{PayName}[{state}][{action}]", _costs[row], -1e15, 1e15)
            )
            {
                problems.Distribution($"{place}.transitions[{action}][{state}] {names}", _transitions[row]);
            }
            if (action == 0 && _costs.Skip(row).Take(Actions.Count).All(cost => cost is null))
            {
                problems.Add(
                    $"{place}.{PayName}[{state}]",
                    $"forbids every action in state {MessageText.Quote(States[state])}. Allow at least one."
                );
            }
        }
    }
}
