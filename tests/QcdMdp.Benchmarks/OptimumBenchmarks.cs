using System.Numerics.Tensors;
using BenchmarkDotNet.Attributes;
using QcdMdp.Control;
using QcdMdp.Evaluation;
using QcdMdp.Models;
using QcdMdp.Planning;

namespace QcdMdp.Benchmarks;

/// <summary>Finding the optimal controller, beside plain value iteration to the same accuracy.</summary>
public class OptimumBenchmarks
{
    /// <summary>The accuracy asked of both methods, as a share of the cost.</summary>
    private const double Gap = 0.001;

    private readonly SolvedModel _solved;
    private readonly Optimum _optimum;

    public OptimumBenchmarks()
    {
        _solved = new SolvedModel(Workload.PaperWith(new() { Type = ControllerType.Optimal }), WorkContext.None);
        _optimum = Solve();
        var bound = _optimum.LowerBound;
        if (_optimum.Cost > (1 + Gap) * bound || Math.Abs(PlainValueIteration() - bound) > Gap * bound)
        {
            throw new InvalidOperationException("The two methods disagree.");
        }
    }

    /// <summary>
    /// From zero on the grid that the product ends with, by the product's own backup, until the usual bound of
    /// β/(1 − β) × the largest change is within the gap. It prices no policy, so it certifies less.
    /// </summary>
    [Benchmark(Baseline = true)]
    public double PlainValueIteration()
    {
        var model = _solved.Model;
        var discount = _solved.Scenario.Discount;
        var grid = new BeliefGrid(model, discount, _solved.DetectorPrior, _optimum.TopStatistic, _optimum.Nodes);
        var values = new double[grid.ValueCount];
        var next = new double[grid.ValueCount];
        var rowValues = new double[model.Rows];
        var policy = new int[model.States];
        var lastNode = ^model.States;
        while (true)
        {
            grid.Backup(values, next);

            // The grid's backup leaves out the last node, where the change is certain.
            model.ExpectNextValue(TwoRegimes.After, values.AsSpan(lastNode), rowValues);
            TensorPrimitives.MultiplyAdd(rowValues, discount, model.RowCost[TwoRegimes.After], rowValues);
            model.ChooseActions(rowValues, chargeActions: true, next.AsSpan(lastNode), policy);

            // The old values are finished with, so their array takes the change.
            TensorPrimitives.Subtract(next, values, values);
            var largestChange = Math.Abs(TensorPrimitives.MaxMagnitude<double>(values));
            if (discount / (1 - discount) * largestChange <= Gap * next[0])
            {
                return next[0];
            }

            (values, next) = (next, values);
        }
    }

    /// <summary>Every grid, its lower bound, and the exact cost of its greedy policy.</summary>
    [Benchmark]
    public double Certified() => Solve().Cost;

    private Optimum Solve() => Optimum.Solve(_solved, alarmThreshold: null, WorkContext.None, Gap);
}
