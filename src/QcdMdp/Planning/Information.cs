using QcdMdp.Models;

namespace QcdMdp.Planning;

/// <summary>Kullback-Leibler divergences between regimes: how fast an action, or a policy, tells them apart.</summary>
internal static class Information
{
    // A long-run average is the limit of (1 − β) × the discounted sum. This β leaves an error of a millionth of a step's worth.
    private const double NearOne = 1 - 1e-6;

    /// <summary>For each row, Σ T<sub>θ</sub> ln(T<sub>θ</sub> / T<sub>θ₀</sub>). Infinite where an outcome rules θ₀ out.</summary>
    public static double[] Divergence(Model model, int inForce, int regime)
    {
        var terms = new double[model.Symbols];
        for (var symbol = 0; symbol < terms.Length; symbol++)
        {
            if (model.Probability[regime][symbol] is > 0 and var p)
            {
                terms[symbol] = p * (model.LogProbability[regime][symbol] - model.LogProbability[inForce][symbol]);
            }
        }

        var rows = new double[model.Rows];
        model.SumOutcomes(terms, rows);
        return rows;
    }

    public static int[] ProbePolicy(Model model, int inForce, Func<int, bool> watched)
    {
        var loss = Enumerable.Repeat(-1e300, model.Rows).ToArray();
        foreach (var regime in Enumerable.Range(0, model.Regimes).Where(watched))
        {
            var divergence = Divergence(model, inForce, regime);
            for (var row = 0; row < loss.Length; row++)
            {
                loss[row] = Math.Max(loss[row], -divergence[row]);
            }
        }

        var policy = new int[model.States];
        model.Choose(loss, false, new double[model.States], policy);
        return policy;
    }

    /// <summary>The paper's I<sub>π</sub> for a change from the first regime, or I<sub>max</sub> where the policy is null.</summary>
    public static double Rate(Model model, int regime, IReadOnlyList<int>? policy)
    {
        double Average(IEnumerable<double> gains)
        {
            var problem = new StationaryProblem(model, regime, NearOne, [.. gains.Select(gain => -gain)], false);
            return Math.Max(
                0,
                -(1 - NearOne)
                    * (policy is null ? problem.PolicyIteration(1e-7, 100).Values : problem.Evaluate(policy))[0]
            );
        }

        var divergence = Divergence(model, 0, regime);
        return
            divergence.Any(double.IsInfinity) && Average(divergence.Select(d => double.IsInfinity(d) ? 1.0 : 0)) > 1e-9
            ? double.PositiveInfinity
            : Average(divergence.Select(d => double.IsInfinity(d) ? 0 : d));
    }
}
