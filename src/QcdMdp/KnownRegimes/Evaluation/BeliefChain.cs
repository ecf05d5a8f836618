using QcdMdp.Control;
using QcdMdp.Planning;
using static QcdMdp.Models.TwoRegimes;

namespace QcdMdp.Evaluation;

/// <summary>
/// A controller and its plant as one Markov chain, absorbed at the alarm, so that each figure is a linear system.
/// </summary>
internal sealed class BeliefChain : IAssessment
{
    private const int StartNode = 0;

    /// <summary>The residual wanted, as a share of the right-hand side. The grid's own error is far larger.</summary>
    private const double Tolerance = 1e-8;

    // A run takes at least one step, less rounding. A result outside this range is that of a singular system.
    private const double MinRunLength = 0.999;
    private const double MaxRunLength = 1e12;

    private readonly ChainGraph _graph;
    private readonly double _discount;
    private readonly double _changeProbability;
    private readonly double _firstActionCost;

    // Each is needed for two figures, and solved once.
    private double[]? _costsAfterChange;
    private double? _falseAlarmProbability;

    public BeliefChain(SolvedModel solved, PolicyTable table, SwitchedValues switched, double spacing)
    {
        _discount = solved.Scenario.Discount;
        _changeProbability = solved.Scenario.AssumedChangeProbability;
        var outcomes = switched.Outcomes.Sum(ofRow => (long)ofRow.Length);
        var grid = new StatisticGrid(table, solved.IsLogarithmic, spacing, outcomes);
        var firstAction = table.Action(state: 0, statistic: 0, out _);
        _firstActionCost = table.Model.ActionCost(firstAction);
        _graph = new ChainGraph(table, switched, grid, _discount, firstRow: table.Model.Row(state: 0, firstAction));
    }

    /// <summary>The chance that the first regime lasts through one more step: 1 − ρ.</summary>
    private double Survival => 1 - _changeProbability;

    private IReadOnlyList<ChainGraph.Node> Nodes => _graph.Nodes;

    public double Measure(Metric metric) =>
        metric switch
        {
            Metric.Cost => _firstActionCost + CostsUnderPrior()[StartNode],
            Metric.NoChangeCost => _firstActionCost + CostsWithNoChange()[StartNode],
            Metric.ChangeAtStepOneCost => _firstActionCost + CostsAfterChange()[StartNode],
            Metric.FalseAlarmProbability => FalseAlarmProbability(),
            Metric.MeanDelay => MeanDelay(),
            Metric.MeanTimeBetweenFalseAlarms => StepsToAlarm(Before),
            _ => throw new ArgumentOutOfRangeException(nameof(metric)),
        };

    /// <summary>The mean run length, counting the alarm step, where one regime holds from the start.</summary>
    public double StepsToAlarm(int regime) => RunLengths(regime)[StartNode];

    private double[] RunLengths(int regime) => ExpectedTotals(regime, factor: 1, _ => 1);

    private double[] CostsWithNoChange() => ExpectedTotals(Before, _discount, node => Nodes[node].CostWithNoChange);

    private double[] CostsAfterChange()
    {
        _costsAfterChange ??= ExpectedTotals(After, _discount, node => Nodes[node].CostAfterChange);
        return _costsAfterChange;
    }

    // At each node the change comes with chance ρ, and the cost from there on is known. Else the step is an old one.
    private double[] CostsUnderPrior()
    {
        var afterChange = CostsAfterChange();
        return ExpectedTotals(Before, _discount * Survival, node =>
            (_changeProbability * afterChange[node]) + (Survival * Nodes[node].CostBeforeChange)
        );
    }

    private double FalseAlarmProbability()
    {
        if (_falseAlarmProbability is null)
        {
            var probabilities = ExpectedTotals(Before, Survival, node => Survival * Nodes[node].FalseAlarmProbability);
            _falseAlarmProbability = Math.Clamp(probabilities[StartNode], 0, 1);
        }

        return _falseAlarmProbability.Value;
    }

    private double MeanDelay()
    {
        var runLengths = RunLengths(After);
        if (double.IsInfinity(runLengths[StartNode]))
        {
            return runLengths[StartNode];
        }

        // An alarm on the change's own step is a run of 1 and a delay of 0. Runs with a false alarm do not count.
        var delays = ExpectedTotals(Before, Survival, node => _changeProbability * (runLengths[node] - 1));
        return delays[StartNode] / (1 - FalseAlarmProbability());
    }

    /// <summary>From each node, the expected sum of a term up to the alarm: v = term + factor × Pv.</summary>
    private double[] ExpectedTotals(int regime, double factor, Func<int, double> termAtNode)
    {
        double[] terms = [.. Enumerable.Range(0, Nodes.Count).Select(termAtNode)];
        var totals = new double[Nodes.Count];
        var isSolved = LinearSystem.Solve(
            (values, result) => _graph.ExpectNextValue(regime, factor, values, result),
            terms,
            totals,
            Tolerance
        );

        // Only a run length is undiscounted, and it is infinite where the alarm may never come.
        var isPlausibleRunLength = isSolved && totals[StartNode] is >= MinRunLength and < MaxRunLength;
        if (factor == 1 && !isPlausibleRunLength)
        {
            Array.Fill(totals, double.PositiveInfinity);
        }

        return totals;
    }
}
