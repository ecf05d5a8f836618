using System.Runtime.InteropServices;
using QcdMdp.Control;
using QcdMdp.Detection;
using QcdMdp.Planning;

namespace QcdMdp.Evaluation;

/// <summary>
/// A controller and its plant as one Markov chain, absorbed at the alarm, so that each figure is a linear system. A node is a row and
/// a grid point of the statistic. Actions and alarms follow the statistic's exact value, and only the value of the row that they lead
/// to is interpolated, which keeps the thresholds sharp. Only nodes that can be reached are built.
/// </summary>
internal sealed class BeliefChain : IAssessment
{
    private const int MaxPoints = 3000;
    private const long MaxEntries = 6_000_000;

    private readonly PolicyTable _table;
    private readonly SwitchedValues _switched;
    private readonly bool _logarithmic;
    private readonly double _discount;
    private readonly double _prior;
    private readonly double _spacing;
    private readonly int _points;
    private readonly double _firstCost;
    private readonly List<Node> _nodes = [];
    private readonly List<int> _targets = [];
    private readonly List<double>[] _weights =
    [
        [],
        [],
    ];
    private double[]? _changedCost;
    private double? _falseAlarm;

    public BeliefChain(SolvedModel solved, PolicyTable table, SwitchedValues switched, double spacing)
    {
        _logarithmic = solved.Logarithmic;
        _table = table;
        _switched = switched;
        _discount = solved.Scenario.Discount;
        _prior = solved.Scenario.AssumedChangeProbability;
        var top = Math.Max(Level(table.Alarm), 1e-9);
        var most = Math.Clamp(MaxEntries / switched.Outcomes.Sum(row => (long)row.Length), 32, MaxPoints);
        _points = (int)Math.Min(Math.Ceiling(top / spacing), most) + 1;
        _spacing = top / (_points - 1);
        var first = table.Action(0, 0, out _);
        _firstCost = table.Model.ActionCost(first);
        Build(table.Model.Row(0, first));
    }

    public double Measure(Metric metric)
    {
        var stay = 1 - _prior;
        switch (metric)
        {
            case Metric.ChangeAtStepOneCost:
                return _firstCost + ChangedCost()[0];
            case Metric.NoChangeCost:
                return _firstCost + Solve(0, _discount, i => _nodes[i].NoChange)[0];
            case Metric.Cost:
                var changed = ChangedCost();
                return _firstCost
                    + Solve(0, _discount * stay, i => (_prior * changed[i]) + (stay * _nodes[i].BeforeChange))[0];
            case Metric.FalseAlarmProbability:
                return _falseAlarm ??= Math.Clamp(Solve(0, stay, i => stay * _nodes[i].FalseAlarm)[0], 0, 1);
            case Metric.MeanDelay:
                var steps = Solve(1, 1, _ => 1);
                return double.IsInfinity(steps[0])
                    ? steps[0]
                    : Solve(0, stay, i => _prior * (steps[i] - 1))[0] / (1 - Measure(Metric.FalseAlarmProbability));
            default:
                return StepsToAlarm(0);
        }
    }

    /// <summary>The mean run length, counting the alarm step, where one regime holds from the start.</summary>
    public double StepsToAlarm(int regime) => Solve(regime, 1, _ => 1)[0];

    private double[] ChangedCost() => _changedCost ??= Solve(1, _discount, i => _nodes[i].AfterChange);

    private double Level(double statistic) => _logarithmic ? Math.Max(statistic, 0) : Math.Log(1 + statistic);

    private void Build(int firstRow)
    {
        var model = _table.Model;
        var index = new int[model.Rows * _points];
        var queue = new List<int>();
        int NodeAt(int row, int point)
        {
            ref var known = ref index[(row * _points) + point];
            if (known == 0)
            {
                queue.Add((row * _points) + point);
                known = queue.Count;
            }

            return known - 1;
        }

        var moves = new Dictionary<long, (double Statistic, int Point, double Share)>();
        NodeAt(firstRow, 0);
        for (var i = 0; i < queue.Count; i++)
        {
            var (row, point) = Math.DivRem(queue[i], _points);
            var node = new Node
            {
                BeforeChange = model.RowCost[0][row],
                NoChange = model.RowCost[0][row],
                AfterChange = model.RowCost[1][row],
            };
            foreach (var (next, symbol) in _switched.Outcomes[row])
            {
                ref var move = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    moves,
                    ((long)symbol * _points) + point,
                    out var found
                );
                if (!found)
                {
                    move = Move(point, symbol);
                }
                var p0 = model.Probability[0][symbol];
                var p1 = model.Probability[1][symbol];
                double before,
                    never,
                    after;
                if (move.Statistic > _table.Alarm)
                {
                    before = _switched.BeforeChange[next];
                    never = _switched.NoChange[next];
                    after = _switched.AfterChange[next];
                    node.FalseAlarm += p0;
                }
                else
                {
                    var action = _table.Action(next, move.Statistic, out _);
                    before = never = after = model.ActionCost(action);
                    var target = model.Row(next, action);
                    Link(NodeAt(target, move.Point), 1 - move.Share, p0, p1);
                    if (move.Share > 0)
                    {
                        Link(NodeAt(target, move.Point + 1), move.Share, p0, p1);
                    }
                }

                node.BeforeChange += _discount * p0 * before;
                node.NoChange += _discount * p0 * never;
                node.AfterChange += _discount * p1 * after;
            }

            _nodes.Add(node with { End = _targets.Count });
        }
    }

    private void Link(int target, double share, double p0, double p1)
    {
        _targets.Add(target);
        _weights[0].Add(share * p0);
        _weights[1].Add(share * p1);
    }

    // The real detector takes the step, from a state made by feeding it one ratio.
    private (double Statistic, int Point, double Share) Move(int point, int symbol)
    {
        var level = point * _spacing;
        var evidence = new Evidence(_table.Evidence, symbol, 0);
        var prior = _table.Prior;
        double statistic;
        if (_logarithmic)
        {
            var cusum = default(CusumDetector);
            cusum.Update(level, 0);
            cusum.Update(evidence);
            statistic = cusum.Statistic;
        }
        else
        {
            var shiryaev = new ShiryaevDetector(prior);
            shiryaev.Update((Math.Exp(level) - 1) * (1 - prior), 0);
            shiryaev.Update(evidence);
            statistic = shiryaev.Statistic;
        }

        var place = Math.Min(Level(statistic) / _spacing, _points - 1);
        return (statistic, (int)place, place - (int)place);
    }

    private double[] Solve(int regime, double factor, Func<int, double> cost)
    {
        void Multiply(double[] x, double[] result)
        {
            var nodes = CollectionsMarshal.AsSpan(_nodes);
            var targets = CollectionsMarshal.AsSpan(_targets);
            var weights = CollectionsMarshal.AsSpan(_weights[regime]);
            for (int i = 0, entry = 0; i < nodes.Length; i++)
            {
                var sum = 0.0;
                for (var end = nodes[i].End; entry < end; entry++)
                {
                    sum += weights[entry] * x[targets[entry]];
                }
                result[i] = factor * sum;
            }
        }

        var values = new double[_nodes.Count];
        var solved = LinearSystem.Solve(Multiply, [.. Enumerable.Range(0, values.Length).Select(cost)], values, 1e-8);
        if (factor == 1 && !(solved && values[0] is >= 0.999 and < 1e12))
        {
            Array.Fill(values, double.PositiveInfinity);
        }
        return values;
    }

    /// <summary>A node's expected cost up to the next node under each hypothesis, its chance of a false alarm, and where its links end.</summary>
    private record struct Node(double BeforeChange, double NoChange, double AfterChange, double FalseAlarm, int End);
}
