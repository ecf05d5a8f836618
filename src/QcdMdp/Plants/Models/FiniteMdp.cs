namespace QcdMdp.Models;

/// <summary>
/// A finite Markov decision process of your own. States and actions are numbered by their place in the lists of names.
/// </summary>
/// <example>
/// A machine that wears by a step with chance 0.1, and can be mended for 5. Only what can happen is listed:
/// <code>
/// var machine = new FiniteMdp(
///     states: ["new", "worn", "broken"],
///     actions: ["run", "mend"],
///     outcomes: (state, action) => action == 1 ? [(0, 1.0)] : [(state, 0.9), (Math.Min(state + 1, 2), 0.1)],
///     cost: (state, action) => action == 1 ? 5 : state * state);
/// </code>
/// </example>
public sealed class FiniteMdp
{
    /// <summary>For a state or an action that is out of range.</summary>
    internal const string CureOfNumber = "Use its place in the scenario's list, counted from 0.";

    /// <summary>The limit on the probabilities that are given: 32 MB of them for each regime.</summary>
    private const int MaxTransitions = 4_000_000;

    /// <summary>A sanity limit: beyond any real cost, and far from overflow when summed.</summary>
    private const double MaxCostMagnitude = 1e15;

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
        : this(states, actions, EveryNextState(states.Count, actions.Count, probability), cost) { }

    /// <summary>Tabulates a process from the transitions that can happen. Use it where there are many states.</summary>
    /// <param name="states">The names of the states.</param>
    /// <param name="actions">The names of the actions.</param>
    /// <param name="outcomes">
    /// Where (state, action) can lead, and with what probability. Entries for the same next state are added up.
    /// </param>
    /// <param name="cost">The cost of (state, action), a reward being a negative cost. Null forbids the action.</param>
    /// <exception cref="ScenarioException">
    /// A next state is not in the list, or there are more than four million outcomes.
    /// </exception>
    public FiniteMdp(
        IReadOnlyList<string> states,
        IReadOnlyList<string> actions,
        Func<int, int, IEnumerable<(int Next, double Probability)>> outcomes,
        Func<int, int, double?> cost
    )
    {
        States = [.. states];
        Actions = [.. actions];
        var rows = (long)states.Count * actions.Count;
        if (rows > MaxTransitions)
        {
            throw new ScenarioException(
                Invariant(
                    $"states × actions is {rows}, and the limit is {MaxTransitions}. Merge states or drop actions."
                )
            );
        }

        _costs = new double?[rows];
        Transitions = new SparseRows(Enumerable.Range(0, _costs.Length).Select(TabulateRow), MaxTransitions);

        IEnumerable<(int Next, double Probability)> TabulateRow(int row)
        {
            var (state, action) = Math.DivRem(row, Actions.Count);
            _costs[row] = cost(state, action);
            return IsAllowed(row) ? outcomes(state, action).Select(outcome => Checked(outcome, state, action)) : [];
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

    /// <summary>By row. Empty where forbidden.</summary>
    internal SparseRows Transitions { get; }

    /// <summary>States × actions × states.</summary>
    internal long DenseSize => (long)_costs.Length * States.Count;

    /// <summary>
    /// True if it could also have been given as a full table, which is how saved state then knows it.
    /// </summary>
    internal bool FitsFullTable => DenseSize <= MaxTransitions;

    /// <summary>
    /// Saved state is tied to this text. Costs are left out, so that changing them keeps what was learned.
    /// </summary>
    internal string Identity => field ??= $"mdp({(FitsFullTable ? DigestOfFullTable() : TransitionDigest)})";

    /// <summary>Equal for processes with the same transitions. Quicker than <see cref="Identity"/>.</summary>
    internal string TransitionDigest => field ??= NumberDigest.Of(AllowedRows().SelectMany(NumbersOf));

    internal bool IsAllowed(int row) => _costs[row] is not null;

    /// <summary>Why an observation does not fit the states and actions, or null.</summary>
    internal string? Refusal(in Observation observation)
    {
        // As unsigned, a negative number is huge, so one comparison checks both ends of a range.
        var states = States.Count;
        var state = observation.State;
        if ((uint)state >= states)
        {
            return ObservationRules.OutOfRange("state", state, states - 1, CureOfNumber);
        }

        if (observation is not { Action: { } action, NextState: { } next })
        {
            return null;
        }

        if ((uint)next >= states)
        {
            return ObservationRules.OutOfRange("nextState", next, states - 1, CureOfNumber);
        }

        var actions = Actions.Count;
        if ((uint)action >= actions)
        {
            return ObservationRules.OutOfRange("action", action, actions - 1, CureOfNumber);
        }

        return null;
    }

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
            if (!IsPlainlyRight(first, row))
            {
                CheckRow(problems, place, first, row);
            }
        }
    }

    private static Func<int, int, IEnumerable<(int, double)>> EveryNextState(
        int states,
        int actions,
        Func<int, int, int, double> probability
    )
    {
        var transitionCount = (long)states * states * actions;
        if (transitionCount > MaxTransitions)
        {
            throw new ScenarioException(
                Invariant(
                    $"states × actions × states is {transitionCount}, and the limit is {MaxTransitions}. "
                        + $"Merge states or drop actions. Or list only the transitions that can happen."
                )
            );
        }

        return (state, action) => Enumerable.Range(0, states).Select(next => (next, probability(state, action, next)));
    }

    private (int Next, double Probability) Checked((int Next, double Probability) outcome, int state, int action)
    {
        if ((uint)outcome.Next >= States.Count)
        {
            throw new ScenarioException(
                Invariant(
                    $"transitions[{action}][{state}] leads to state {outcome.Next}. "
                        + $"Use its place in the list of states, from 0 to {States.Count - 1}."
                )
            );
        }

        return outcome;
    }

    private IEnumerable<int> AllowedRows() => Enumerable.Range(0, _costs.Length).Where(IsAllowed);

    private IEnumerable<double> NumbersOf(int row) =>
        Transitions.Entries(row).SelectMany(entry => new[] { row, entry.Next, entry.Probability });

    private string DigestOfFullTable() =>
        NumberDigest.Of(AllowedRows().SelectMany(row => Transitions.Dense(row, States.Count)));

    // Spares a large table the naming of every row's place.
    private bool IsPlainlyRight(FiniteMdp first, int row)
    {
        const double SumError = 1e-12;
        var sum = 0.0;
        foreach (var probability in Transitions.Probabilities(row))
        {
            sum += probability > 0 ? probability : double.NaN;
        }

        return first.IsAllowed(row)
            && _costs[row] is >= -MaxCostMagnitude and <= MaxCostMagnitude
            && Math.Abs(sum - 1) < SumError;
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
            // In a full table, an entry of 0 may be one that was rounded.
            var entriesRounded = FitsFullTable ? States.Count : Transitions.NextStates(row).Length;
            var rowPlace = $"{place}.transitions[{action}][{state}] {names}";
            problems.CheckDistribution(rowPlace, Transitions.Entries(row), entriesRounded);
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
