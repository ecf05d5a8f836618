using System.Runtime.InteropServices;
using QcdMdp.Control;
using static QcdMdp.Models.TwoRegimes;

namespace QcdMdp.Evaluation;

/// <summary>
/// The nodes and links of a <see cref="BeliefChain"/>. A node is a row of the model and a point of the statistic's
/// grid. Actions and alarms follow the statistic's exact value, and only the value of the row that they lead to is
/// interpolated, which keeps the thresholds sharp. Only nodes that can be reached are built, and node 0 is the start.
/// </summary>
internal sealed class ChainGraph
{
    private readonly PolicyTable _table;
    private readonly SwitchedValues _switched;
    private readonly StatisticGrid _grid;
    private readonly double _discount;

    private readonly List<Node> _nodes = [];

    // The links of all nodes, one node after another: where each leads, and its probability in either regime.
    private readonly List<int> _linkTargets = [];
    private readonly List<double> _weightsBefore = [];
    private readonly List<double> _weightsAfter = [];

    // The nodes found so far, in order, and by row and point each one's number plus 1, so that 0 means not yet found.
    private readonly List<(int Row, int Point)> _found = [];
    private readonly int[] _numbersPlusOne;

    // By symbol and point. Many rows share a symbol, and each move costs a logarithm.
    private readonly Dictionary<long, StatisticGrid.Move> _knownMoves = [];

    public ChainGraph(PolicyTable table, SwitchedValues switched, StatisticGrid grid, double discount, int firstRow)
    {
        _table = table;
        _switched = switched;
        _grid = grid;
        _discount = discount;
        _numbersPlusOne = new int[table.Model.Rows * grid.Points];

        // Breadth first: building a node finds those that it links to.
        FindNode(firstRow, point: 0);
        while (_nodes.Count < _found.Count)
        {
            var (row, point) = _found[_nodes.Count];
            _nodes.Add(BuildNode(row, point));
        }
    }

    public IReadOnlyList<Node> Nodes => _nodes;

    /// <summary>For each node, a factor times the expected value of the next node, an alarm being worth 0.</summary>
    public void ExpectNextValue(int regime, double factor, double[] values, double[] result)
    {
        var nodes = CollectionsMarshal.AsSpan(_nodes);
        var targets = CollectionsMarshal.AsSpan(_linkTargets);
        var weights = CollectionsMarshal.AsSpan(regime == Before ? _weightsBefore : _weightsAfter);
        var link = 0;
        for (var node = 0; node < nodes.Length; node++)
        {
            var sum = 0.0;
            for (var end = nodes[node].LinksEnd; link < end; link++)
            {
                sum += weights[link] * values[targets[link]];
            }

            result[node] = factor * sum;
        }
    }

    private Node BuildNode(int row, int point)
    {
        var model = _table.Model;
        var costBeforeChange = model.RowCost[Before][row];
        var costWithNoChange = model.RowCost[Before][row];
        var costAfterChange = model.RowCost[After][row];
        var falseAlarmProbability = 0.0;
        foreach (var (next, symbol) in _switched.Outcomes[row])
        {
            var move = MoveFrom(point, symbol);
            var chanceBefore = model.Probability[Before][symbol];
            var chanceAfter = model.Probability[After][symbol];
            if (move.Statistic > _table.Alarm)
            {
                falseAlarmProbability += chanceBefore;
                costBeforeChange += _discount * chanceBefore * _switched.BeforeChange[next];
                costWithNoChange += _discount * chanceBefore * _switched.NoChange[next];
                costAfterChange += _discount * chanceAfter * _switched.AfterChange[next];
                continue;
            }

            // A row does not say which action led to it, so the next action is paid for here.
            var action = _table.Action(next, move.Statistic, out _);
            var actionCost = model.ActionCost(action);
            costBeforeChange += _discount * chanceBefore * actionCost;
            costWithNoChange += _discount * chanceBefore * actionCost;
            costAfterChange += _discount * chanceAfter * actionCost;

            var nextRow = model.Row(next, action);
            AddLink(FindNode(nextRow, move.LowerPoint), 1 - move.UpperShare, chanceBefore, chanceAfter);
            if (move.UpperShare > 0)
            {
                AddLink(FindNode(nextRow, move.LowerPoint + 1), move.UpperShare, chanceBefore, chanceAfter);
            }
        }

        return new Node(costBeforeChange, costWithNoChange, costAfterChange, falseAlarmProbability, _linkTargets.Count);
    }

    /// <summary>The number of a node. One met for the first time joins the queue to be built.</summary>
    private int FindNode(int row, int point)
    {
        ref var numberPlusOne = ref _numbersPlusOne[(row * _grid.Points) + point];
        if (numberPlusOne == 0)
        {
            _found.Add((row, point));
            numberPlusOne = _found.Count;
        }

        return numberPlusOne - 1;
    }

    private StatisticGrid.Move MoveFrom(int point, int symbol)
    {
        // By reference, so that one look-up serves both to read and to add.
        var key = ((long)symbol * _grid.Points) + point;
        ref var move = ref CollectionsMarshal.GetValueRefOrAddDefault(_knownMoves, key, out var isKnown);
        if (!isKnown)
        {
            move = _grid.MoveFrom(point, symbol);
        }

        return move;
    }

    private void AddLink(int target, double share, double chanceBefore, double chanceAfter)
    {
        _linkTargets.Add(target);
        _weightsBefore.Add(share * chanceBefore);
        _weightsAfter.Add(share * chanceAfter);
    }

    /// <summary>One step from a node. Its costs run up to the next node, or for ever if it raises the alarm.</summary>
    /// <param name="CostBeforeChange">The expected cost if the change is still to come.</param>
    /// <param name="CostWithNoChange">The same if it never comes.</param>
    /// <param name="CostAfterChange">The same if it has come.</param>
    /// <param name="FalseAlarmProbability">The chance of an alarm at this step, in the first regime.</param>
    /// <param name="LinksEnd">Where the node's run of links ends, and the next node's begins.</param>
    internal readonly record struct Node(
        double CostBeforeChange,
        double CostWithNoChange,
        double CostAfterChange,
        double FalseAlarmProbability,
        int LinksEnd
    );
}
