using System.Runtime.InteropServices;
using static QcdMdp.Driven.LookAheadTuning;

namespace QcdMdp.Driven;

/// <summary>
/// The look ahead for a plant of few states. It lists all that can be reached, and solves for the best action in each
/// at each step ahead, by backward induction.
/// </summary>
internal sealed class StateTable<TState, TAction>(Imagination<TState, TAction> plant, int horizon) : IActionPrices
{
    private readonly double[] _weights = IActionPrices.Weights(Tables.Horizons * horizon);
    private readonly SignalGrid _grid = new(horizon);

    // The states in the order of finding them. The key is wrapped, since a state may be null.
    private readonly OrderedDictionary<ValueTuple<TState>, int> _states = [];

    // By state: the end of its outcomes. Those are by action, then value of the signal.
    private readonly List<int> _ends = [];
    private readonly List<(int Next, double Cost)> _outcomes = [];

    // By state: the cost-to-go from the step ahead that was solved last, and room for the one before it.
    private List<double> _later = [];
    private List<double> _sooner = [];

    public int Best { get; private set; }

    public double CostOf(int place) => CostOf(firstOutcome: place * _grid.Values.Length, ahead: 0);

    /// <returns>False if the table would take more than some calls of the step function.</returns>
    public bool TrySolve(TState start, double[][] paths, int mostCalls)
    {
        _grid.Fit(paths);
        if (!TryTabulate(start, mostCalls))
        {
            return false;
        }

        CollectionsMarshal.SetCount(_later, _states.Count);
        CollectionsMarshal.SetCount(_sooner, _states.Count);
        CollectionsMarshal.AsSpan(_later).Clear();
        for (var ahead = _weights.Length - 1; ahead > 0; ahead--)
        {
            for (var state = 0; state < _states.Count; state++)
            {
                _sooner[state] = Cheapest(state, ahead).Cost;
            }

            (_later, _sooner) = (_sooner, _later);
        }

        Best = Cheapest(state: 0, ahead: 0).Place;
        return true;
    }

    private bool TryTabulate(TState start, int mostCalls)
    {
        _states.Clear();
        _ends.Clear();
        _outcomes.Clear();
        NumberOf(start);
        for (var number = 0; number < _states.Count; number++)
        {
            var state = _states.GetAt(number).Key.Item1;
            var actions = number == 0 ? plant.FirstActions : plant.ActionsIn(state);

            // States that are still to be listed are taken to need what those so far have, so an endless table ends
            // early.
            var callsSoFar = _outcomes.Count + (actions.Count * _grid.Values.Length);
            if ((double)callsSoFar * _states.Count / (number + 1) > mostCalls)
            {
                return false;
            }

            for (var place = 0; place < actions.Count; place++)
            {
                foreach (var signal in _grid.Values)
                {
                    var (next, cost) = plant.Step(state, actions[place], signal);
                    _outcomes.Add((NumberOf(next), cost));
                }
            }

            _ends.Add(_outcomes.Count);
        }

        return true;
    }

    private int NumberOf(TState state)
    {
        _states.TryAdd(new(state), 0, out var number);
        return number;
    }

    // A state with no actions would get no decision, so it is avoided like an infinite cost.
    private (double Cost, int Place) Cheapest(int state, int ahead)
    {
        var first = state == 0 ? 0 : _ends[state - 1];
        var signals = _grid.Values.Length;
        var cheapest = (Cost: first == _ends[state] ? plant.Ruin : double.PositiveInfinity, Place: 0);
        for (var place = 0; first + (place * signals) < _ends[state]; place++)
        {
            var cost = CostOf(first + (place * signals), ahead);
            cheapest = cost < cheapest.Cost ? (cost, place) : cheapest;
        }

        return cheapest;
    }

    private double CostOf(int firstOutcome, int ahead)
    {
        var chances = _grid.ChancesAt(ahead);
        var outcomes = CollectionsMarshal.AsSpan(_outcomes).Slice(firstOutcome, chances.Length);
        var later = CollectionsMarshal.AsSpan(_later);
        var weight = _weights[ahead];
        var cost = 0.0;
        for (var signal = 0; signal < chances.Length; signal++)
        {
            cost += chances[signal] * ((weight * outcomes[signal].Cost) + later[outcomes[signal].Next]);
        }

        return cost;
    }
}
