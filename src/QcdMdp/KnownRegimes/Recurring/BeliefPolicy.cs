using System.Runtime.Intrinsics;

namespace QcdMdp.Recurring;

/// <summary>
/// The action for a state and a belief: that of the <see cref="PlanGraph"/> plan which is then cheapest.
/// </summary>
internal sealed class BeliefPolicy
{
    private const int Lanes = 8;

    private readonly int _regimes;

    // By state: its plans, in groups that share an action, lowest action first.
    private readonly PlanGroup[][] _groups;

    // By state. Null where all plans have one action.
    private readonly SettledCells?[] _cells;

    // By state, then regime.
    private readonly int[] _actionsWhenSure;

    /// <param name="states">The model's states.</param>
    /// <param name="regimes">Its regimes.</param>
    /// <param name="actions">By plan, which is point × states + state.</param>
    /// <param name="costs">By plan, then regime.</param>
    public BeliefPolicy(int states, int regimes, int[] actions, double[] costs)
    {
        _regimes = regimes;
        Actions = actions;
        Costs = costs;
        _groups = new PlanGroup[states][];
        _cells = new SettledCells?[states];
        _actionsWhenSure = new int[states * regimes];
        var points = actions.Length / states;
        var certainty = new double[regimes];
        for (var state = 0; state < states; state++)
        {
            var plans = Enumerable.Range(0, points).Select(point => (point * states) + state);
            TabulateState(state, plans.GroupBy(plan => actions[plan], CostsOf));
            for (var regime = 0; regime < regimes; regime++)
            {
                certainty[regime] = 1;
                _actionsWhenSure[(state * regimes) + regime] = Action(state, certainty);
                certainty[regime] = 0;
            }
        }

        double[] CostsOf(int plan) => costs[(plan * regimes)..((plan + 1) * regimes)];
    }

    /// <summary>As they were given.</summary>
    public int[] Actions { get; }

    /// <inheritdoc cref="Actions"/>
    public double[] Costs { get; }

    /// <summary>The action when there is no doubt about the last step's regime.</summary>
    public int ActionWhenSure(int state, int regime) => _actionsWhenSure[(state * _regimes) + regime];

    public int Action(int state, ReadOnlySpan<double> belief)
    {
        var groups = _groups[state];
        var action = _cells[state]?.Action(belief) ?? groups[0].Action;
        if (action != SettledCells.Unsettled)
        {
            return action;
        }

        action = groups[0].Action;
        var leastCost = float.PositiveInfinity;
        foreach (var group in groups)
        {
            var cost = LeastCost(group.Costs, belief);
            action = cost < leastCost ? group.Action : action;
            leastCost = float.MinNative(cost, leastCost);
        }

        return action;
    }

    private static float LeastCost(Vector256<float>[] costs, ReadOnlySpan<double> belief)
    {
        var least = Vector256.Create(float.PositiveInfinity);
        for (var block = 0; block < costs.Length; block += belief.Length)
        {
            var cost = Vector256<float>.Zero;
            for (var regime = 0; regime < belief.Length; regime++)
            {
                cost += costs[block + regime] * (float)belief[regime];
            }

            least = Vector256.MinNative(least, cost);
        }

        var ofFour = Vector128.MinNative(least.GetLower(), least.GetUpper());
        return float.MinNative(float.MinNative(ofFour[0], ofFour[1]), float.MinNative(ofFour[2], ofFour[3]));
    }

    /// <summary>
    /// Lays plans out eight to a block, with a vector for each regime. Only differences between plans matter, so each
    /// is kept less a reference, for which single precision is plenty.
    /// </summary>
    private static Vector256<float>[] Pack(List<double[]> plans, double[] reference)
    {
        var vectors = new List<Vector256<float>>();
        foreach (var block in plans.Chunk(Lanes))
        {
            for (var regime = 0; regime < reference.Length; regime++)
            {
                // The last block is filled up with its own last plan.
                var lanes = Enumerable.Range(0, Lanes).Select(lane => block[Math.Min(lane, block.Length - 1)]);
                vectors.Add(
                    Vector256.Create(lanes.Select(plan => (float)(plan[regime] - reference[regime])).ToArray())
                );
            }
        }

        return [.. vectors];
    }

    /// <summary>Drops each plan that costs no less than another in every regime.</summary>
    private static List<double[]> WithoutDominated(IEnumerable<double[]> plans)
    {
        var kept = new List<double[]>();
        foreach (var plan in plans.OrderBy(plan => plan.Sum()))
        {
            if (!kept.Exists(other => IsNoDearer(other, plan)))
            {
                kept.Add(plan);
            }
        }

        return kept;
    }

    private static bool IsNoDearer(double[] plan, double[] other)
    {
        for (var regime = 0; regime < plan.Length; regime++)
        {
            if (plan[regime] > other[regime])
            {
                return false;
            }
        }

        return true;
    }

    private void TabulateState(int state, IEnumerable<IGrouping<int, double[]>> costsByAction)
    {
        var groups = costsByAction
            .OrderBy(group => group.Key)
            .Select(group => (Action: group.Key, Plans: WithoutDominated(group)))
            .ToArray();
        var reference = groups[0].Plans[0];
        _groups[state] = [.. groups.Select(group => new PlanGroup(group.Action, Pack(group.Plans, reference)))];
        if (groups.Length > 1)
        {
            var plans = groups.SelectMany(group => group.Plans.Select(costs => (group.Action, costs)));
            _cells[state] = new SettledCells([.. plans], _groups.Length);
        }
    }

    private readonly record struct PlanGroup(int Action, Vector256<float>[] Costs);
}
