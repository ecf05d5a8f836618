using static QcdMdp.Recurring.RecurringTuning;

namespace QcdMdp.Recurring;

/// <summary>
/// Point-based policy iteration. There is a <em>plan</em> for each point of a lattice and each state: an action, and
/// for each outcome the plan to follow next. Every plan is priced exactly in every regime, which gives its α-vector.
/// </summary>
/// <remarks>
/// Following the plans is a real policy, so their cost is an upper bound. A controller that keeps the exact belief, and
/// at each step takes the action of the plan that is cheapest for it, does no worse.
/// </remarks>
internal sealed class PlanGraph
{
    private readonly BeliefMoves _moves;
    private readonly HiddenModel _model;
    private readonly int _states;
    private readonly int _regimes;

    // By plan, which is point × states + state.
    private readonly int[] _actions;
    private readonly int[] _rows;
    private readonly int[][] _successors;

    /// <param name="moves">The lattice.</param>
    /// <param name="firstActions">The actions to start from, by plan.</param>
    public PlanGraph(BeliefMoves moves, int[] firstActions)
    {
        _moves = moves;
        _model = moves.Model;
        _states = _model.Plant.States;
        _regimes = _model.Regimes;
        _actions = [.. firstActions];
        _rows = new int[_actions.Length];
        _successors = new int[_actions.Length][];
    }

    /// <summary>The best plans that some rounds of improvement find, and their cost from the start.</summary>
    public (Lazy<BeliefPolicy> Policy, double Cost) Solve(double tolerance, CancellationToken cancellationToken)
    {
        // By plan, then the regime of the step before it.
        var costs = new DiscountedValues(_actions.Length * _regimes, _model.Discount);
        LinkPlans(NearestCorner);
        var first = Price();
        for (var round = 0; round < PlanImprovements; round++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            ImproveActions(costs.Values);
            LinkPlans((point, next, symbol) => CheapestCorner(point, next, symbol, costs.Values).Point);
            costs.Sweep(FollowPlans, SweepsBetweenImprovements, tolerance);
        }

        var improved = Price();
        var best = improved.Cost < first.Cost ? improved : first;

        // Only the last lattice's policy is wanted, so none is laid out until it is.
        var (states, regimes) = (_states, _regimes);
        return (new(() => new BeliefPolicy(states, regimes, best.Actions, best.Costs)), best.Cost);

        (int[] Actions, double[] Costs, double Cost) Price()
        {
            costs.Sweep(FollowPlans, MaxPricingSweeps, tolerance);
            return ([.. _actions], [.. costs.Values], LeastCostFromStart(costs.Values) + costs.Error);
        }
    }

    private double LeastCostFromStart(double[] costs) =>
        Enumerable.Range(0, _moves.Lattice.Points).Min(point => costs[point * _states * _regimes]);

    private void LinkPlans(Func<int, int, int, int> pointAfter)
    {
        for (var plan = 0; plan < _actions.Length; plan++)
        {
            _rows[plan] = _model.Plant.Row(plan % _states, _actions[plan]);
            var outcomes = _model.Outcomes[_rows[plan]];
            if (_successors[plan]?.Length != outcomes.Length)
            {
                _successors[plan] = new int[outcomes.Length];
            }

            for (var outcome = 0; outcome < outcomes.Length; outcome++)
            {
                var (next, symbol) = outcomes[outcome];
                _successors[plan][outcome] = (pointAfter(plan / _states, next, symbol) * _states) + next;
            }
        }
    }

    private int NearestCorner(int point, int next, int symbol)
    {
        var chances = _moves.CornerChances(point, symbol);
        var nearest = 0;
        for (var corner = 1; corner < chances.Length; corner++)
        {
            nearest = chances[corner] > chances[nearest] ? corner : nearest;
        }

        return _moves.Corners(point, symbol)[nearest];
    }

    /// <summary>
    /// Of the plans around the belief that follows an outcome, the cheapest, and its cost × the chance.
    /// </summary>
    private (int Point, double Cost) CheapestCorner(int point, int next, int symbol, double[] costs)
    {
        Span<double> joint = stackalloc double[_regimes];
        _moves.JointChances(point, symbol, joint);
        var cheapest = (Point: 0, Cost: double.PositiveInfinity);
        foreach (var corner in _moves.Corners(point, symbol))
        {
            var byRegime = costs.AsSpan(((corner * _states) + next) * _regimes, _regimes);
            var cost = 0.0;
            for (var regime = 0; regime < joint.Length; regime++)
            {
                cost += joint[regime] * byRegime[regime];
            }

            cheapest = cost < cheapest.Cost ? (corner, cost) : cheapest;
        }

        return cheapest;
    }

    private void ImproveActions(double[] costs) => _moves.ForEachPoint(point => ImproveActions(point, costs));

    private void ImproveActions(int point, double[] costs)
    {
        var rowCosts = new double[_model.Plant.Rows];
        for (var row = 0; row < rowCosts.Length; row++)
        {
            var future = 0.0;
            foreach (var (next, symbol) in _model.Outcomes[row])
            {
                future += CheapestCorner(point, next, symbol, costs).Cost;
            }

            rowCosts[row] = _moves.StepCost(point, row) + (_model.Discount * future);
        }

        var actions = _actions.AsSpan(point * _states, _states);
        _model.Plant.ChooseActions(rowCosts, chargeActions: true, values: new double[_states], actions);
    }

    private void FollowPlans(double[] costs, double[] nextCosts) =>
        _moves.ForEachPoint(point => FollowPlans(point, costs, nextCosts));

    private void FollowPlans(int point, double[] costs, double[] nextCosts)
    {
        // By the regime of the plan's own step.
        Span<double> inRegime = stackalloc double[_regimes];
        for (var plan = point * _states; plan < (point + 1) * _states; plan++)
        {
            var row = _rows[plan];
            var outcomes = _model.Outcomes[row];
            var successors = _successors[plan];
            inRegime.Clear();
            for (var outcome = 0; outcome < outcomes.Length; outcome++)
            {
                var probabilities = _model.Probabilities(outcomes[outcome].Symbol);
                var after = costs.AsSpan(successors[outcome] * _regimes, _regimes);
                for (var regime = 0; regime < inRegime.Length; regime++)
                {
                    inRegime[regime] += probabilities[regime] * after[regime];
                }
            }

            for (var regime = 0; regime < inRegime.Length; regime++)
            {
                inRegime[regime] = _model.Plant.RowCost[regime][row] + (_model.Discount * inRegime[regime]);
            }

            var actionCost = _model.Plant.ActionCost(_actions[plan]);
            for (var before = 0; before < _regimes; before++)
            {
                nextCosts[(plan * _regimes) + before] = actionCost + _model.Chain.ExpectAfter(before, inRegime);
            }
        }
    }
}
