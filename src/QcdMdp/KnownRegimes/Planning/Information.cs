using QcdMdp.Models;

namespace QcdMdp.Planning;

/// <summary>Kullback-Leibler divergences between regimes: how fast an action, or a policy, tells them apart.</summary>
/// <remarks>The solvers minimise, so a divergence is given to them negated, as a cost.</remarks>
internal static class Information
{
    /// <summary>
    /// A long-run average is the limit of (1 − β) × the discounted sum. This β leaves an error of a millionth of a
    /// step's worth.
    /// </summary>
    private const double DiscountNearOne = 1 - 1e-6;

    /// <summary>A tenth of the error that <see cref="DiscountNearOne"/> leaves.</summary>
    private const double SolverTolerance = 1e-7;

    /// <summary>A backstop: policy iteration ends as soon as a policy repeats.</summary>
    private const int MaxIterations = 100;

    /// <summary>A long-run share of steps below this is taken for rounding error.</summary>
    private const double NegligibleShare = 1e-9;

    /// <summary>Stands in for an infinite divergence, so that costs can still be subtracted and compared.</summary>
    private const double HugeDivergence = 1e300;

    /// <summary>
    /// The paper's π<sub>KL</sub>: in each state, the action whose least divergence over the watched regimes is
    /// largest.
    /// </summary>
    public static int[] ProbePolicy(Model model, int inForce, Func<int, bool> isWatched)
    {
        var worstCosts = Enumerable.Repeat(-HugeDivergence, model.Rows).ToArray();
        foreach (var regime in Enumerable.Range(0, model.Regimes).Where(isWatched))
        {
            var divergences = DivergenceByRow(model, inForce, regime);
            for (var row = 0; row < worstCosts.Length; row++)
            {
                worstCosts[row] = Math.Max(worstCosts[row], -divergences[row]);
            }
        }

        var policy = new int[model.States];
        model.ChooseActions(worstCosts, chargeActions: false, values: new double[model.States], policy);
        return policy;
    }

    /// <summary>
    /// Nats a step in the long run, after a change from the first regime: the paper's I<sub>π</sub>, or I<sub>max</sub>
    /// where the policy is null.
    /// </summary>
    public static double Rate(Model model, int regime, IReadOnlyList<int>? policy)
    {
        // The solver cannot take infinite figures, so it is first asked whether such rows are visited at all.
        var divergences = DivergenceByRow(model, inForce: 0, regime);
        if (divergences.Any(double.IsInfinity))
        {
            var isInfinite = divergences.Select(divergence => double.IsInfinity(divergence) ? 1.0 : 0);
            if (LongRunAverage(model, regime, policy, isInfinite) > NegligibleShare)
            {
                return double.PositiveInfinity;
            }
        }

        var finiteParts = divergences.Select(divergence => double.IsInfinity(divergence) ? 0 : divergence);
        return LongRunAverage(model, regime, policy, finiteParts);
    }

    /// <summary>Σ T<sub>θ</sub> ln(T<sub>θ</sub> / T<sub>θ₀</sub>). Infinite where an outcome rules θ₀ out.</summary>
    private static double[] DivergenceByRow(Model model, int inForce, int regime)
    {
        var terms = new double[model.Symbols];
        for (var symbol = 0; symbol < terms.Length; symbol++)
        {
            var probability = model.Probability[regime][symbol];
            if (probability > 0)
            {
                var logRatio = model.LogProbability[regime][symbol] - model.LogProbability[inForce][symbol];
                terms[symbol] = probability * logRatio;
            }
        }

        var divergences = new double[model.Rows];
        model.SumOverOutcomes(terms, divergences);
        return divergences;
    }

    /// <summary>The mean gain a step from state 0, under a policy or, where that is null, under the best one.</summary>
    private static double LongRunAverage(
        Model model,
        int regime,
        IReadOnlyList<int>? policy,
        IEnumerable<double> gainByRow
    )
    {
        double[] rowCosts = [.. gainByRow.Select(gain => -gain)];
        var problem = new StationaryProblem(model, regime, DiscountNearOne, rowCosts, chargeActions: false);
        var costs = policy is null
            ? problem.PolicyIteration(SolverTolerance, MaxIterations).Values
            : problem.Evaluate(policy);
        return Math.Max(0, -(1 - DiscountNearOne) * costs[0]);
    }
}
