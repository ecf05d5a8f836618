namespace QcdMdp.Driven;

/// <summary>
/// A schedule of actions for one course of the signal, and where it takes the plant. It holds each action's place in
/// its state's list, and a place beyond a list stands for the last action.
/// </summary>
/// <remarks>
/// A variant is followed only from where it differs, and only until the plant is back in the state that it would have
/// been in anyway.
/// </remarks>
/// <param name="plant">The plant.</param>
/// <param name="signals">The course, by step ahead. Its owner writes it before each <see cref="Begin"/>.</param>
/// <param name="weights">What a cost counts for at each step ahead.</param>
internal sealed class PathSchedule<TState, TAction>(
    Imagination<TState, TAction> plant,
    double[] signals,
    double[] weights
)
{
    // The stages of the schedule in hand, and of the last variant.
    private readonly Stage[] _held = new Stage[weights.Length];
    private readonly Stage[] _tried = new Stage[weights.Length];
    private readonly int[] _variant = new int[weights.Length];
    private (int From, int Until) _triedSteps;
    private TState _start = default!;

    public int[] Places { get; } = new int[weights.Length];

    public double Cost
    {
        get
        {
            var cost = 0.0;
            foreach (ref readonly var stage in _held.AsSpan())
            {
                cost += stage.Cost;
            }

            return cost;
        }
    }

    /// <summary>Drops the action of the step that has passed, and follows the rest from a state.</summary>
    public void Begin(TState start)
    {
        _start = start;
        Places.AsSpan(1).CopyTo(_variant);
        _variant[^1] = Places[^1];
        Follow(first: 0, last: Places.Length - 1);
        Keep();
    }

    /// <summary>The number of actions at a step ahead.</summary>
    public int ChoicesAt(int ahead) => _held[ahead].Choices;

    /// <summary>Makes a move if that lowers the cost.</summary>
    public bool TryImprove(int ahead, ScheduleMove move, int places)
    {
        var gains = ExtraCostOf(ahead, move, places) < 0;
        if (gains)
        {
            Keep();
        }

        return gains;
    }

    /// <summary>
    /// How much more the schedule costs with another first action, and the rest mended by the best move.
    /// </summary>
    public double RegretOf(int firstPlace, ReadOnlySpan<ScheduleMove> mends)
    {
        var places = firstPlace - Places[0];
        var regret = places == 0 ? 0 : double.PositiveInfinity;
        foreach (var move in places == 0 ? [] : mends)
        {
            Places.CopyTo(_variant);
            move.Apply(_variant, places);
            _variant[0] = firstPlace;
            if (move == ScheduleMove.Step || !_variant.AsSpan(1).SequenceEqual(Places.AsSpan(1)))
            {
                regret = Math.Min(regret, ExtraCostOfVariant(ahead: 0));
            }
        }

        return regret;
    }

    private static bool AreEqual(TState one, TState other) => EqualityComparer<TState>.Default.Equals(one, other);

    private double ExtraCostOf(int ahead, ScheduleMove move, int places)
    {
        Places.CopyTo(_variant);
        move.Apply(_variant.AsSpan(ahead), places);
        _variant[ahead] = Math.Clamp(_variant[ahead], 0, Math.Max(0, ChoicesAt(ahead) - 1));
        return ExtraCostOfVariant(ahead);
    }

    private double ExtraCostOfVariant(int ahead)
    {
        if (_variant[ahead] == Places[ahead] || plant.Calls + Places.Length > plant.LastCall)
        {
            return double.PositiveInfinity;
        }

        var last = Places.Length - 1;
        while (_variant[last] == Places[last])
        {
            last--;
        }

        return Follow(ahead, last);
    }

    // Follows the variant, which differs only from first to last, and returns how much more it costs.
    private double Follow(int first, int last)
    {
        var state = first == 0 ? _start : _held[first - 1].Next;
        var extra = 0.0;
        var ahead = first;
        for (; ahead < _held.Length && (ahead <= last || !AreEqual(state, _held[ahead - 1].Next)); ahead++)
        {
            _tried[ahead] = Play(state, ahead);
            extra += _tried[ahead].Cost - _held[ahead].Cost;
            state = _tried[ahead].Next;
        }

        _triedSteps = (first, ahead);
        return extra;
    }

    private void Keep()
    {
        var (from, until) = _triedSteps;
        _tried.AsSpan(from..until).CopyTo(_held.AsSpan(from));
        _variant.CopyTo(Places);
    }

    // A state with no actions would get no decision, so it is avoided like an infinite cost.
    private Stage Play(TState state, int ahead)
    {
        var actions = ahead == 0 ? plant.FirstActions : plant.ActionsIn(state);
        var choices = actions.Count;
        if (choices == 0)
        {
            return new Stage(state, weights[ahead] * plant.Ruin, choices);
        }

        _variant[ahead] = Math.Clamp(_variant[ahead], 0, choices - 1);
        var (next, cost) = plant.Step(state, actions[_variant[ahead]], signals[ahead]);
        return new Stage(next, weights[ahead] * cost, choices);
    }

    private readonly record struct Stage(TState Next, double Cost, int Choices);
}
