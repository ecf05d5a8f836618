using System.Numerics.Tensors;
using QcdMdp.Control;
using QcdMdp.Models;
using static QcdMdp.Models.TwoRegimes;

namespace QcdMdp.Planning;

/// <summary>
/// The problem of the paper's Lemma 1, with the belief b that the change has happened confined to a grid of
/// <em>nodes</em>. The optimal cost is concave in b, so interpolating between nodes can only lower it: the grid's
/// optimum is a lower bound on the cost of every controller.
/// </summary>
internal sealed class BeliefGrid
{
    // Value iteration gives up after a few backups plus twelve horizons, when errors have shrunk by about e⁻¹². The
    // bound holds wherever it stops.
    private const int BaseIterations = 20;
    private const int IterationsPerHorizon = 12;

    // Where a horizon is millions of steps, it gives up sooner: after about five seconds of visiting links, though
    // never before so many backups.
    private const double MaxLinkVisits = 3e9;
    private const double IterationsAlwaysAllowed = 2000;

    /// <summary>The bounds draw closer with every backup. If this many bring no gain, only rounding is left.</summary>
    private const int IterationsToStall = 50;

    private readonly Model _model;
    private readonly double _discount;
    private readonly double _changeProbability;

    // Node g is where the Shiryaev statistic S has ln(1 + S) = g × spacing. One more node, the last, is certainty.
    private readonly int _uncertainNodes;
    private readonly double _spacing;

    // By node: 1 − b.
    private readonly double[] _noChangeProbability;

    // By uncertain node, then row: the step's expected cost, and where the row's run of links ends.
    private readonly double[] _stepCosts;
    private readonly int[] _linkEnds;

    // A link is one outcome of a row. The new belief lies between two nodes, so a link has the index of the next
    // state's value at the lower node, and two discounted weights side by side: the lower node's, then the upper's.
    private readonly int[] _linkTargets;
    private readonly double[] _linkWeights;

    // By node, then row: the cost from there on, as of the last backup.
    private readonly double[] _rowValues;
    private readonly int[] _discardedPolicy;

    /// <param name="model">A plant with two regimes.</param>
    /// <param name="discount">The paper's β.</param>
    /// <param name="changeProbability">The paper's ρ.</param>
    /// <param name="topStatistic">The statistic at the last node short of certainty.</param>
    /// <param name="nodes">How many nodes there are, not counting certainty.</param>
    public BeliefGrid(Model model, double discount, double changeProbability, double topStatistic, int nodes)
    {
        _model = model;
        _discount = discount;
        _changeProbability = changeProbability;
        _uncertainNodes = nodes;
        _spacing = double.LogP1(topStatistic) / (nodes - 1);
        _noChangeProbability = new double[nodes + 1];
        for (var node = 0; node < nodes; node++)
        {
            _noChangeProbability[node] = NoChangeProbabilityAt(double.ExpM1(node * _spacing));
        }

        _stepCosts = new double[nodes * model.Rows];
        _linkEnds = new int[nodes * model.Rows];
        _rowValues = new double[(nodes + 1) * model.Rows];
        _discardedPolicy = new int[model.States];

        var outcomes = model.LikelyOutcomesByRow();
        var links = nodes * outcomes.Sum(ofRow => ofRow.Length);
        _linkTargets = GC.AllocateUninitializedArray<int>(links);
        _linkWeights = GC.AllocateUninitializedArray<double>(2 * links);
        Tabulate(outcomes);
    }

    /// <summary>The length of a vector of values: by node, then state.</summary>
    public int ValueCount => (_uncertainNodes + 1) * _model.States;

    /// <summary>Runs value iteration, and returns a lower bound on the cost from state 0 with no change yet.</summary>
    /// <param name="afterChange">The optimal cost from each state once the change is certain.</param>
    /// <param name="tolerance">How far the bound may be below the grid's optimum, as a share of it.</param>
    /// <remarks>
    /// The expectation of 1 − b shrinks by exactly 1 − ρ a step under any policy, so adding c(1 − b) to the values adds
    /// β(1 − ρ)c(1 − b) to their backup. That is the one slow mode of value iteration. Bounding the last change by
    /// multiples of 1 − b, as MacQueen does by constants, both certifies the result and spares waiting for that mode.
    /// </remarks>
    public double Solve(IReadOnlyList<double> afterChange, double tolerance)
    {
        var values = new double[ValueCount];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = afterChange[i % _model.States];
        }

        double[] next = [.. values];
        SetRowValuesAtCertainty(values);

        // The changes still to come sum to at most this many times the last one.
        var decay = _discount * (1 - _changeProbability);
        var horizon = decay / (1 - decay);
        var affordable = Math.Max(IterationsAlwaysAllowed, MaxLinkVisits / (_linkTargets.Length + ValueCount));
        var maxIterations = Math.Min(BaseIterations + (IterationsPerHorizon * horizon), affordable);
        var closest = (Gap: double.PositiveInfinity, Iteration: 0);
        for (var iteration = 1; ; iteration++)
        {
            Backup(values, next);
            var (leastChange, greatestChange) = RangeOfScaledChange(values, next);

            // The first value is that of state 0 at node 0, where 1 − b is 1.
            var lowerBound = next[0] + (horizon * leastChange);
            var upperBound = next[0] + (horizon * greatestChange);
            var gap = upperBound - lowerBound;
            closest = gap < closest.Gap ? (gap, iteration) : closest;
            var hasStalled = iteration - closest.Iteration >= IterationsToStall;
            if (gap <= tolerance * Math.Abs(lowerBound) || hasStalled || iteration > maxIterations)
            {
                return lowerBound;
            }

            (values, next) = (next, values);
        }
    }

    /// <summary>One Bellman backup of every node but the last, whose values stay as they are.</summary>
    public void Backup(double[] values, double[] result)
    {
        // Locals, so that the innermost loop reads no fields.
        var states = _model.States;
        var targets = _linkTargets;
        var weights = _linkWeights;
        var link = 0;
        for (var nodeRow = 0; nodeRow < _stepCosts.Length; nodeRow++)
        {
            // Two sums, which the processor can advance side by side.
            var costAndLower = _stepCosts[nodeRow];
            var upper = 0.0;
            for (var end = _linkEnds[nodeRow]; link < end; link++)
            {
                costAndLower += weights[2 * link] * values[targets[link]];
                upper += weights[(2 * link) + 1] * values[targets[link] + states];
            }

            _rowValues[nodeRow] = costAndLower + upper;
        }

        for (var node = 0; node < _uncertainNodes; node++)
        {
            _model.ChooseActions(RowValuesAt(node), chargeActions: true, ValuesAt(result, node), _discardedPolicy);
        }
    }

    /// <summary>
    /// After <see cref="Solve"/>: the greedy action for each of the <see cref="BeliefCells"/> up to a statistic, and
    /// within it for each state.
    /// </summary>
    public int[] GreedyPolicy(double topStatistic)
    {
        var states = _model.States;
        var cells = BeliefCells.Of(topStatistic) + 1;
        var policy = new int[cells * states];
        var rowValues = new double[_model.Rows];
        var discardedValues = new double[states];
        for (var cell = 0; cell < cells; cell++)
        {
            var (lowerNode, upperShare) = Locate(NoChangeProbabilityAt(BeliefCells.Middle(cell)));
            TensorPrimitives.Lerp(RowValuesAt(lowerNode), RowValuesAt(lowerNode + 1), upperShare, rowValues);
            _model.ChooseActions(rowValues, chargeActions: true, discardedValues, policy.AsSpan(cell * states, states));
        }

        return policy;
    }

    private Span<double> RowValuesAt(int node) => _rowValues.AsSpan(node * _model.Rows, _model.Rows);

    private Span<double> ValuesAt(double[] values, int node) => values.AsSpan(node * _model.States, _model.States);

    private double NoChangeProbabilityAt(double statistic) => 1 / (1 + (_changeProbability * statistic));

    private void Tabulate((int Next, int Symbol)[][] outcomes)
    {
        var model = _model;
        var moves = new BeliefMove[model.Symbols];
        var link = 0;
        for (var node = 0; node < _uncertainNodes; node++)
        {
            // The chance of each regime in the coming step, which may itself be the first of the new one.
            var unchanged = _noChangeProbability[node] * (1 - _changeProbability);
            var changed = 1 - unchanged;
            for (var symbol = 0; symbol < moves.Length; symbol++)
            {
                moves[symbol] = UpdateBelief(
                    unchanged * model.Probability[Before][symbol],
                    changed * model.Probability[After][symbol]
                );
            }

            for (var row = 0; row < model.Rows; row++)
            {
                foreach (var (next, symbol) in outcomes[row])
                {
                    var move = moves[symbol];
                    _linkTargets[link] = (move.LowerNode * model.States) + next;
                    _linkWeights[2 * link] = move.LowerWeight;
                    _linkWeights[(2 * link) + 1] = move.UpperWeight;
                    link++;
                }

                var nodeRow = (node * model.Rows) + row;
                _stepCosts[nodeRow] = (unchanged * model.RowCost[Before][row]) + (changed * model.RowCost[After][row]);
                _linkEnds[nodeRow] = link;
            }
        }
    }

    /// <summary>Bayes' rule, given the joint probability of a symbol with each regime.</summary>
    private BeliefMove UpdateBelief(double withNoChange, double withChange)
    {
        var probability = withNoChange + withChange;
        if (probability == 0)
        {
            return default;
        }

        var (lowerNode, upperShare) = Locate(withNoChange / probability);
        var weight = _discount * probability;
        return new BeliefMove(lowerNode, weight * (1 - upperShare), weight * upperShare);
    }

    /// <summary>The node at or below a belief, and the share of the way from it to the next, linearly in b.</summary>
    private (int LowerNode, double UpperShare) Locate(double noChangeProbability)
    {
        var statistic = BeliefCells.StatisticAt(noChangeProbability, _changeProbability);
        var node = (int)Math.Min(Math.Log(1 + statistic) / _spacing, _uncertainNodes - 1);
        var atLower = _noChangeProbability[node];
        var atUpper = _noChangeProbability[node + 1];
        return (node, Math.Clamp((atLower - noChangeProbability) / (atLower - atUpper), 0, 1));
    }

    private void SetRowValuesAtCertainty(double[] values)
    {
        var certainty = _uncertainNodes;
        var rowValues = RowValuesAt(certainty);
        _model.ExpectNextValue(After, ValuesAt(values, certainty), rowValues);
        TensorPrimitives.MultiplyAdd(rowValues, _discount, _model.RowCost[After], rowValues);
    }

    /// <summary>The least and greatest of (next − previous) / (1 − b). It overwrites the previous values.</summary>
    private (double Least, double Greatest) RangeOfScaledChange(double[] previous, double[] next)
    {
        var least = double.PositiveInfinity;
        var greatest = double.NegativeInfinity;
        for (var node = 0; node < _uncertainNodes; node++)
        {
            var change = ValuesAt(previous, node);
            TensorPrimitives.Subtract(ValuesAt(next, node), change, change);
            least = Math.Min(least, TensorPrimitives.Min<double>(change) / _noChangeProbability[node]);
            greatest = Math.Max(greatest, TensorPrimitives.Max<double>(change) / _noChangeProbability[node]);
        }

        return (least, greatest);
    }

    /// <summary>Where a symbol takes the belief: its discounted probability, split between two nodes.</summary>
    private readonly record struct BeliefMove(int LowerNode, double LowerWeight, double UpperWeight);
}
