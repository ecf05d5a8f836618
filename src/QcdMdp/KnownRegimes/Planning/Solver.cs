using QcdMdp.Models;

namespace QcdMdp.Planning;

/// <summary>Solves one regime of a scenario by itself. <see cref="Scenario.Plan"/> does this for you.</summary>
/// <example>
/// <code>
/// var solution = Solver.PolicyIteration(scenario, regime: 0);
/// var orderWhenEmpty = solution.Policy[0];
/// </code>
/// </example>
public static class Solver
{
    /// <summary>Enough for the default tolerance at β = 0.999, even where a backup gains only a factor of β.</summary>
    private const int DefaultValueIterations = 100_000;

    /// <summary>
    /// Value iteration, with MacQueen's bounds: the optimum lies within β/(1 − β) times the least and greatest last
    /// change.
    /// </summary>
    /// <param name="scenario">The scenario.</param>
    /// <param name="regime">The regime's place in it.</param>
    /// <param name="tolerance">The error bound wanted, as a share of the largest value.</param>
    /// <param name="maxIterations">When to give up.</param>
    public static Solution ValueIteration(
        Scenario scenario,
        int regime = 0,
        double tolerance = StationaryProblem.DefaultTolerance,
        int maxIterations = DefaultValueIterations
    ) => ProblemOf(scenario, regime).ValueIteration(tolerance, maxIterations);

    /// <summary>
    /// Policy iteration, each policy evaluated by a linear solve. Its time hardly depends on the discount.
    /// </summary>
    /// <inheritdoc cref="ValueIteration" path="/param"/>
    public static Solution PolicyIteration(
        Scenario scenario,
        int regime = 0,
        double tolerance = StationaryProblem.DefaultTolerance,
        int maxIterations = StationaryProblem.DefaultPolicyIterations
    ) => ProblemOf(scenario, regime).PolicyIteration(tolerance, maxIterations);

    /// <summary>
    /// The paper's π<sub>KL</sub> while a regime is in force: in each state, the action whose outcome has the largest
    /// Kullback-Leibler divergence from that regime, in the worst case over the others.
    /// </summary>
    public static IReadOnlyList<int> ProbePolicy(Scenario scenario, int regime = 0)
    {
        var model = ModelOf(scenario, regime);
        var isWatched = scenario.IsChangeFrom(scenario.AllRegimes(), regime);
        return Information.ProbePolicy(model, regime, isWatched);
    }

    private static StationaryProblem ProblemOf(Scenario scenario, int regime) =>
        StationaryProblem.OfCosts(ModelOf(scenario, regime), regime, scenario.Discount);

    private static Model ModelOf(Scenario scenario, int regime)
    {
        ScenarioRules.Enforce(scenario);
        if (scenario.Inventory is { LeadTime: > 0 })
        {
            throw new ScenarioException(
                Invariant(
                    $"inventory.leadTime is {scenario.Inventory.LeadTime}, but the solvers need 0. "
                        + $"Use Scenario.Plan, which handles it."
                )
            );
        }

        var regimes = scenario.AllRegimes();
        ArgumentOutOfRangeException.ThrowIfNegative(regime);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(regime, regimes.Count);
        return ModelBuilder.Build(scenario, regimes);
    }
}
