using QcdMdp.Models;

namespace QcdMdp.Planning;

/// <summary>Solves one regime of a scenario by itself. <see cref="Scenario.Plan"/> does this for you.</summary>
public static class Solver
{
    /// <summary>Value iteration, with MacQueen's bounds: the optimum lies within β/(1 − β) times the least and greatest last change.</summary>
    /// <param name="scenario">The scenario.</param>
    /// <param name="regime">The regime's place in it.</param>
    /// <param name="tolerance">The error bound wanted, as a share of the largest value.</param>
    /// <param name="maxIterations">When to give up.</param>
    public static Solution ValueIteration(
        Scenario scenario,
        int regime = 0,
        double tolerance = 1e-9,
        int maxIterations = 100_000
    ) => Problem(scenario, regime).ValueIteration(tolerance, maxIterations);

    /// <summary>Policy iteration, each policy evaluated by a linear solve. Its time hardly depends on the discount.</summary>
    /// <inheritdoc cref="ValueIteration" path="/param"/>
    public static Solution PolicyIteration(
        Scenario scenario,
        int regime = 0,
        double tolerance = 1e-9,
        int maxIterations = 1000
    ) => Problem(scenario, regime).PolicyIteration(tolerance, maxIterations);

    /// <summary>
    /// The paper's π<sub>KL</sub> while a regime is in force: in each state, the action whose outcome has the largest Kullback-Leibler
    /// divergence from that regime, in the worst case over the others.
    /// </summary>
    public static IReadOnlyList<int> ProbePolicy(Scenario scenario, int regime = 0)
    {
        var model = ModelOf(scenario, regime);
        return Information.ProbePolicy(model, regime, scenario.IsChangeFrom(scenario.AllRegimes(), regime));
    }

    private static StationaryProblem Problem(Scenario scenario, int regime) =>
        StationaryProblem.Costs(ModelOf(scenario, regime), regime, scenario.Discount);

    private static Model ModelOf(Scenario scenario, int regime)
    {
        ScenarioRules.Enforce(scenario);
        if (scenario.Inventory is { LeadTime: > 0 })
        {
            throw new ScenarioException(
                Invariant(
                    $"inventory.leadTime is {scenario.Inventory.LeadTime}, but the solvers need 0. Use Scenario.Plan, which handles it."
                )
            );
        }
        ArgumentOutOfRangeException.ThrowIfNegative(regime);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(regime, scenario.AllRegimes().Count);
        return ModelBuilder.Build(scenario, scenario.AllRegimes());
    }
}
