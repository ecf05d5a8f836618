using System.Numerics.Tensors;
using QcdMdp.Control;
using QcdMdp.Models;

namespace QcdMdp.Planning;

/// <summary>
/// Lemma 1's problem with the belief b confined to a grid. The optimal cost is concave in b, so interpolating between nodes can only
/// lower it: the grid's optimum is a lower bound on the cost of every controller.
/// </summary>
internal sealed class BeliefGrid
{
    private const double Negligible = 1e-16;

    private readonly Model _model;
    private readonly double _discount;
    private readonly double _prior;
    private readonly double _spacing;

    // 1 − b at each node. Node g is at ln(1 + S) = g × spacing, and the last is certainty.
    private readonly double[] _doubt;

    // For each node and row in turn: its cost, and its run of (index into the values, discounted weight).
    private readonly double[] _costs;
    private readonly int[] _ends;
    private readonly int[] _targets;
    private readonly double[] _weights;
    private readonly double[] _rows;
    private readonly int[] _scratch;

    public BeliefGrid(Model model, double discount, double prior, double top, int nodes)
    {
        _model = model;
        _discount = discount;
        _prior = prior;
        _spacing = double.LogP1(top) / (nodes - 1);
        _doubt = [.. Enumerable.Range(0, nodes).Select(node => 1 / (1 + (prior * double.ExpM1(node * _spacing)))), 0];
        _costs = new double[nodes * model.Rows];
        _ends = new int[_costs.Length];
        _rows = new double[(nodes + 1) * model.Rows];
        _scratch = new int[model.States];
        var outcomes = Enumerable.Range(0, model.Rows).Select(row => Likely(model, row).ToArray()).ToArray();
        _targets = GC.AllocateUninitializedArray<int>(nodes * outcomes.Sum(row => row.Length));
        _weights = GC.AllocateUninitializedArray<double>(2 * _targets.Length);
        var moves = new (int Node, double Stay, double Up)[model.Symbols];
        for (int node = 0, count = 0; node < nodes; node++)
        {
            var before = _doubt[node] * (1 - prior);
            for (var symbol = 0; symbol < moves.Length; symbol++)
            {
                moves[symbol] = Move(
                    before * model.Probability[0][symbol],
                    (1 - before) * model.Probability[1][symbol]
                );
            }
            for (var row = 0; row < model.Rows; row++)
            {
                foreach (var (next, symbol) in outcomes[row])
                {
                    _targets[count] = (moves[symbol].Node * model.States) + next;
                    (_weights[2 * count], _weights[(2 * count) + 1]) = (moves[symbol].Stay, moves[symbol].Up);
                    count++;
                }

                _costs[(node * model.Rows) + row] =
                    (before * model.RowCost[0][row]) + ((1 - before) * model.RowCost[1][row]);
                _ends[(node * model.Rows) + row] = count;
            }
        }
    }

    /// <summary>The length of a vector of values: by node, then state.</summary>
    public int Size => _doubt.Length * _model.States;

    /// <summary>The outcomes of a row that have a chance worth counting in either of two regimes.</summary>
    public static IEnumerable<(int Next, int Symbol)> Likely(Model model, int row) =>
        model
            .Outcomes(row)
            .Where(o => model.Probability[0][o.Symbol] > Negligible || model.Probability[1][o.Symbol] > Negligible);

    /// <summary>
    /// Solves to a relative <paramref name="tolerance"/>, and returns a lower bound on the cost from state 0 with no change yet.
    /// </summary>
    /// <remarks>
    /// The expectation of 1 − b shrinks by exactly 1 − ρ a step under any policy, so adding c(1 − b) to the values adds β(1 − ρ)c(1 − b)
    /// to their backup. That is the one slow mode of value iteration. Bounding the last change by multiples of 1 − b, as MacQueen does
    /// by constants, both certifies the result and removes that mode.
    /// </remarks>
    public double Solve(IReadOnlyList<double> afterChange, double tolerance)
    {
        var values = new double[Size];
        var next = new double[Size];
        var states = _model.States;
        var certain = Size - _model.States;
        for (var i = 0; i < Size; i++)
        {
            values[i] = next[i] = afterChange[i % states];
        }
        var certainRows = _rows.AsSpan(_costs.Length);
        _model.Expect(1, values.AsSpan(certain), certainRows);
        TensorPrimitives.MultiplyAdd(certainRows, _discount, _model.RowCost[1], certainRows);

        var rate = _discount * (1 - _prior);
        var reach = rate / (1 - rate);
        for (var iteration = 1; ; iteration++)
        {
            Backup(values, next);
            var low = double.PositiveInfinity;
            var high = double.NegativeInfinity;
            for (var node = 0; node + 1 < _doubt.Length; node++)
            {
                var change = values.AsSpan(node * states, states);
                TensorPrimitives.Subtract(next.AsSpan(node * states, states), change, change);
                low = Math.Min(low, TensorPrimitives.Min<double>(change) / _doubt[node]);
                high = Math.Max(high, TensorPrimitives.Max<double>(change) / _doubt[node]);
            }

            // The bound on the start's value does not need the far nodes to settle from above.
            var bound = next[0] + (reach * low);
            var estimate = next[0] + (reach * high);
            if (estimate - bound <= tolerance * Math.Abs(bound) || iteration > 20 + (12 * reach))
            {
                return bound;
            }
            (values, next) = (next, values);
        }
    }

    /// <summary>One Bellman backup of every node but the last, whose values stay as they are.</summary>
    public void Backup(double[] values, double[] result)
    {
        var states = _model.States;
        var rows = _model.Rows;
        var targets = _targets;
        var weights = _weights;
        for (int cell = 0, entry = 0; cell < _costs.Length; cell++)
        {
            var stay = _costs[cell];
            var up = 0.0;
            for (var end = _ends[cell]; entry < end; entry++)
            {
                stay += weights[2 * entry] * values[targets[entry]];
                up += weights[(2 * entry) + 1] * values[targets[entry] + states];
            }

            _rows[cell] = stay + up;
        }

        for (var node = 0; node + 1 < _doubt.Length; node++)
        {
            _model.Choose(_rows.AsSpan(node * rows, rows), true, result.AsSpan(node * states, states), _scratch);
        }
    }

    /// <summary>After <see cref="Solve"/>: the greedy action for each of the <see cref="BeliefCells"/> up to a statistic, and each state.</summary>
    public int[] GreedyPolicy(double top)
    {
        var states = _model.States;
        var width = _model.Rows;
        var policy = new int[(BeliefCells.Of(top) + 1) * states];
        var rows = new double[width];
        var values = new double[states];
        for (var cell = 0; cell * states < policy.Length; cell++)
        {
            var (node, share) = Locate(1 / (1 + (_prior * BeliefCells.Middle(cell))));
            TensorPrimitives.Lerp(
                _rows.AsSpan(node * width, width),
                _rows.AsSpan((node + 1) * width, width),
                share,
                rows
            );
            _model.Choose(rows, true, values, policy.AsSpan(cell * states, states));
        }

        return policy;
    }

    private (int Node, double Stay, double Up) Move(double unchanged, double changed)
    {
        if (unchanged + changed == 0)
        {
            return default;
        }
        var (node, share) = Locate(unchanged / (unchanged + changed));
        var weight = _discount * (unchanged + changed);
        return (node, weight * (1 - share), weight * share);
    }

    private (int Node, double Share) Locate(double doubt)
    {
        var node = (int)Math.Min(Math.Log(1 + ((1 - doubt) / (doubt * _prior))) / _spacing, _doubt.Length - 2);
        return (node, Math.Clamp((_doubt[node] - doubt) / (_doubt[node] - _doubt[node + 1]), 0, 1));
    }
}
