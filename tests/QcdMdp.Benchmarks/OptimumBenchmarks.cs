using System.Numerics.Tensors;
using BenchmarkDotNet.Attributes;
using QcdMdp.Control;
using QcdMdp.Evaluation;
using QcdMdp.Planning;

namespace QcdMdp.Benchmarks;

public class OptimumBenchmarks
{
    private const double Gap = 0.001;

    private readonly SolvedModel _solved = new(
        Workload.Paper with
        {
            Controller = new() { Type = ControllerType.Optimal },
        },
        default
    );
    private readonly Optimum _found;

    public OptimumBenchmarks()
    {
        _found = Optimum.Solve(_solved, null, default, Gap);
        if (
            _found.Cost > (1 + Gap) * _found.LowerBound
            || Math.Abs(PlainValueIteration() - _found.LowerBound) > Gap * _found.LowerBound
        )
        {
            throw new InvalidOperationException("The two methods disagree.");
        }
    }

    /// <summary>
    /// From zero on the grid that the product ends with, by the product's own backup, until the usual bound β/(1 − β) × the largest
    /// change is within the gap. It prices no policy, so it certifies less.
    /// </summary>
    [Benchmark(Baseline = true)]
    public double PlainValueIteration()
    {
        var model = _solved.Model;
        var discount = _solved.Scenario.Discount;
        var grid = new BeliefGrid(model, discount, _solved.Prior, _found.Top, _found.Nodes);
        var values = new double[grid.Size];
        var next = new double[grid.Size];
        var rows = new double[model.Rows];
        var policy = new int[model.States];
        while (true)
        {
            grid.Backup(values, next);
            model.Expect(1, values.AsSpan(^model.States), rows);
            TensorPrimitives.MultiplyAdd(rows, discount, model.RowCost[1], rows);
            model.Choose(rows, true, next.AsSpan(^model.States), policy);
            TensorPrimitives.Subtract(next, values, values);
            if (discount / (1 - discount) * Math.Abs(TensorPrimitives.MaxMagnitude<double>(values)) <= Gap * next[0])
            {
                return next[0];
            }
            (values, next) = (next, values);
        }
    }

    /// <summary>Every grid, its lower bound, and the exact cost of its greedy policy.</summary>
    [Benchmark]
    public double Certified() => Optimum.Solve(_solved, null, default, Gap).Cost;
}
