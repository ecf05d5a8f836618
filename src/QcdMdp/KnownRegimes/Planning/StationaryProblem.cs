using System.Numerics.Tensors;
using QcdMdp.Models;

namespace QcdMdp.Planning;

/// <summary>Minimising a discounted sum of row costs under one regime.</summary>
/// <param name="model">The plant.</param>
/// <param name="regime">The regime whose transitions hold.</param>
/// <param name="discount">The paper's β.</param>
/// <param name="rowCosts">The cost of a step, by row.</param>
/// <param name="chargeActions">Whether <see cref="Model.ActionCost"/> is added to it.</param>
internal sealed class StationaryProblem(Model model, int regime, double discount, double[] rowCosts, bool chargeActions)
{
    /// <summary>The error bound wanted, as a share of the largest value.</summary>
    public const double DefaultTolerance = 1e-9;

    /// <summary>A backstop: policy iteration ends as soon as a policy repeats.</summary>
    public const int DefaultPolicyIterations = 1000;

    /// <summary>Substitution runs for this many horizons of 1 / (1 − β) steps, leaving e⁻²⁵ of its error.</summary>
    private const double SubstitutionHorizons = 25;

    /// <summary>Bounds the time that it takes where β is very near 1.</summary>
    private const double MaxSubstitutions = 200_000;

    private readonly double[] _rowValues = new double[model.Rows];

    /// <summary>The problem of the model's own costs.</summary>
    public static StationaryProblem OfCosts(Model model, int regime, double discount) =>
        new(model, regime, discount, model.RowCost[regime], chargeActions: true);

    public Solution ValueIteration(double tolerance, int maxIterations) =>
        Iterate(tolerance, maxIterations, evaluatePolicies: false);

    public Solution PolicyIteration(double tolerance = DefaultTolerance, int maxIterations = DefaultPolicyIterations) =>
        Iterate(tolerance, maxIterations, evaluatePolicies: true);

    /// <summary>A policy's cost from each state: the solution of v = (1 − ρ)(cost + βPv) + ρ × afterChange.</summary>
    /// <param name="policy">The action for each state. Null picks among the allowed actions at random.</param>
    /// <param name="changeProbability">The chance ρ, before each step, that the regime ends.</param>
    /// <param name="afterChange">The cost from each state once it has.</param>
    public double[] Evaluate(
        IReadOnlyList<int>? policy,
        double changeProbability = 0,
        IReadOnlyList<double>? afterChange = null
    )
    {
        var survival = 1 - changeProbability;
        var rowOfState = policy?.Select((action, state) => model.Row(state, action)).ToArray();
        var costs = new double[model.States];
        FollowPolicy(rowCosts, chargeActions, costs);
        for (var state = 0; state < costs.Length; state++)
        {
            var fromChange = afterChange is null ? 0 : changeProbability * afterChange[state];
            costs[state] = (survival * costs[state]) + fromChange;
        }

        var values = new double[model.States];
        if (!LinearSystem.Solve(DiscountedNextValue, costs, values))
        {
            SolveBySubstitution(DiscountedNextValue, costs, values);
        }

        return values;

        void DiscountedNextValue(double[] stateValues, double[] result)
        {
            model.ExpectNextValue(regime, stateValues, _rowValues);
            FollowPolicy(_rowValues, addActionCost: false, result);
            TensorPrimitives.Multiply(result, discount * survival, result);
        }

        // Gives each state the figure of the row that the policy leads it to.
        void FollowPolicy(double[] byRow, bool addActionCost, double[] byState)
        {
            if (policy is null)
            {
                model.AverageActions(byRow, addActionCost, byState);
                return;
            }

            for (var state = 0; state < byState.Length; state++)
            {
                var actionCost = addActionCost ? model.ActionCost(policy[state]) : 0;
                byState[state] = byRow[rowOfState![state]] + actionCost;
            }
        }
    }

    // For long cycles, on which GMRES stalls. Discounting makes this converge whatever the chain.
    private void SolveBySubstitution(LinearSystem.Product multiply, double[] costs, double[] values)
    {
        var steps = Math.Min(SubstitutionHorizons / (1 - discount), MaxSubstitutions);
        var product = new double[values.Length];
        for (var step = 0; step < steps; step++)
        {
            multiply(values, product);
            TensorPrimitives.Add(product, costs, values);
        }
    }

    private Solution Iterate(double tolerance, int maxIterations, bool evaluatePolicies)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxIterations, 1);
        var values = new double[model.States];
        var next = new double[model.States];
        var change = new double[model.States];
        var policy = new int[model.States];
        var previousPolicy = new int[model.States];
        for (var iteration = 1; ; iteration++)
        {
            Backup(values, next, policy);
            TensorPrimitives.Subtract(next, values, change);
            var (correction, errorBound) = MacQueenBounds(change);
            var largestValue = Math.Abs(TensorPrimitives.MaxMagnitude<double>(next) + correction);

            // A policy that is greedy for its own values is optimal, though near β = 1 rounding keeps the bound above
            // the tolerance.
            var policyRepeats = evaluatePolicies && iteration > 1 && policy.AsSpan().SequenceEqual(previousPolicy);
            var converged = errorBound <= tolerance * largestValue || policyRepeats;
            if (converged || iteration == maxIterations)
            {
                TensorPrimitives.Add(next, correction, next);
                return new Solution(policy, next, errorBound, iteration, converged);
            }

            policy.CopyTo(previousPolicy, 0);
            if (evaluatePolicies)
            {
                values = Evaluate(policy);
            }
            else
            {
                (values, next) = (next, values);
            }
        }
    }

    private void Backup(double[] values, double[] next, int[] greedyPolicy)
    {
        model.ExpectNextValue(regime, values, _rowValues);
        TensorPrimitives.MultiplyAdd(_rowValues, discount, rowCosts, _rowValues);
        model.ChooseActions(_rowValues, chargeActions, next, greedyPolicy);
    }

    /// <summary>
    /// The optimum exceeds a backup's values by between β / (1 − β) times the least and the greatest change that it
    /// made. This gives the middle of that range and half its width.
    /// </summary>
    private (double Correction, double ErrorBound) MacQueenBounds(double[] change)
    {
        var least = TensorPrimitives.Min<double>(change);
        var greatest = TensorPrimitives.Max<double>(change);
        var horizon = discount / (1 - discount);
        return (horizon * (greatest + least) / 2, horizon * (greatest - least) / 2);
    }
}
