using System.Numerics.Tensors;
using QcdMdp.Models;

namespace QcdMdp.Planning;

/// <summary>Minimising a discounted sum of row costs under one regime.</summary>
internal sealed class StationaryProblem(Model model, int regime, double discount, double[] rowCost, bool chargeActions)
{
    private readonly double[] _rows = new double[model.Rows];

    public static StationaryProblem Costs(Model model, int regime, double discount) =>
        new(model, regime, discount, model.RowCost[regime], true);

    public Solution ValueIteration(double tolerance, int maxIterations) =>
        Iterate(tolerance, maxIterations, evaluate: false);

    public Solution PolicyIteration(double tolerance = 1e-9, int maxIterations = 1000) =>
        Iterate(tolerance, maxIterations, evaluate: true);

    /// <summary>The value of a policy, where a null policy picks among the allowed actions at random.</summary>
    /// <param name="policy">The action for each state.</param>
    /// <param name="changeProbability">The chance, before each step, that the regime ends.</param>
    /// <param name="afterChange">The cost from each state once it has.</param>
    public double[] Evaluate(
        IReadOnlyList<int>? policy,
        double changeProbability = 0,
        IReadOnlyList<double>? afterChange = null
    )
    {
        var stay = 1 - changeProbability;
        var rowOf = policy?.Select((action, state) => model.Row(state, action)).ToArray();
        void Follow(double[] rows, bool charge, double[] result)
        {
            if (rowOf is null)
            {
                model.AverageActions(rows, charge, result);
            }
            for (var state = 0; state < rowOf?.Length; state++)
            {
                result[state] = rows[rowOf[state]] + (charge ? model.ActionCost(policy![state]) : 0);
            }
        }

        var costs = new double[model.States];
        Follow(rowCost, chargeActions, costs);
        for (var state = 0; state < costs.Length; state++)
        {
            costs[state] = (stay * costs[state]) + (changeProbability * afterChange?[state] ?? 0);
        }

        void Multiply(double[] x, double[] result)
        {
            model.Expect(regime, x, _rows);
            Follow(_rows, false, result);
            TensorPrimitives.Multiply(result, discount * stay, result);
        }

        var values = new double[model.States];
        if (!LinearSystem.Solve(Multiply, costs, values))
        {
            Substitute(Multiply, costs, values);
        }
        return values;
    }

    // For long cycles, on which GMRES stalls. Discounting makes this converge whatever the chain.
    private void Substitute(LinearSystem.Product multiply, double[] costs, double[] values)
    {
        var next = new double[values.Length];
        for (var steps = Math.Min(25 / (1 - discount), 200_000); steps > 0; steps--)
        {
            multiply(values, next);
            TensorPrimitives.Add(next, costs, values);
        }
    }

    private Solution Iterate(double tolerance, int maxIterations, bool evaluate)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxIterations, 1);
        var values = new double[model.States];
        var next = new double[model.States];
        var change = new double[model.States];
        var policy = new int[model.States];
        var previous = new int[model.States];
        for (var iteration = 1; ; iteration++)
        {
            model.Expect(regime, values, _rows);
            TensorPrimitives.MultiplyAdd(_rows, discount, rowCost, _rows);
            model.Choose(_rows, chargeActions, next, policy);
            TensorPrimitives.Subtract(next, values, change);
            var low = TensorPrimitives.Min<double>(change);
            var high = TensorPrimitives.Max<double>(change);
            var reach = discount / (1 - discount);
            var bound = reach * (high - low) / 2;
            var shift = reach * (high + low) / 2;
            var converged = bound <= tolerance * Math.Abs(TensorPrimitives.MaxMagnitude<double>(next) + shift);

            // A policy that is greedy for its own values is optimal, though near β = 1 rounding keeps the bound above the tolerance.
            converged |= evaluate && iteration > 1 && policy.AsSpan().SequenceEqual(previous);
            if (converged || iteration == maxIterations)
            {
                TensorPrimitives.Add(next, shift, next);
                return new Solution(policy, next, bound, iteration, converged);
            }

            policy.CopyTo(previous, 0);
            (values, next) = (evaluate ? Evaluate(policy) : next, values);
        }
    }
}
