using QcdMdp.Planning;
using QcdMdp.Simulation;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Evaluation;

/// <summary>Compares controllers on a scenario whose regimes are known.</summary>
/// <example>
/// <code>
/// var policies = Evaluator.Evaluate(scenario).Policies;
/// var costOfNotKnowing = policies["optimal"].Cost - policies["oracle"].Cost;
/// </code>
/// </example>
public static class Evaluator
{
    /// <summary>
    /// Prices the oracle, a random policy and every controller. Thresholds in the scenario hold for its own controller;
    /// the rest are tuned.
    /// </summary>
    /// <param name="scenario">The scenario.</param>
    /// <param name="monteCarlo">Given, every policy is also simulated.</param>
    /// <param name="progress">Told what is being worked on.</param>
    /// <param name="cancellationToken">Abandons the work.</param>
    /// <exception cref="ScenarioException">The scenario is wrong, too large or has no regimes.</exception>
    public static EvaluationResult Evaluate(
        Scenario scenario,
        MonteCarloOptions? monteCarlo = null,
        IProgress<string>? progress = null,
        CancellationToken cancellationToken = default
    ) => new PolicyComparison(scenario, monteCarlo, new WorkContext(progress, cancellationToken)).Run();

    /// <summary>
    /// The run of an oracle, which is told of each change at once. With the same options its plants meet the same
    /// changes and demand as those of any other simulation, so the two costs can be set side by side.
    /// </summary>
    /// <exception cref="ScenarioException">
    /// The regimes cannot be solved, or items have settings of their own.
    /// </exception>
    public static IEnumerable<SimulatedStep> SimulateOracle(Scenario scenario, SimulationOptions options)
    {
        if (scenario.Items.Count > 0 || options.Demand is not null)
        {
            throw new ScenarioException(
                "An oracle needs simulated regimes and one shelf for all. Remove items and recorded demand."
            );
        }

        var solved = new SolvedModel(PolicyComparison.WithKnownRegimes(scenario), WorkContext.None);
        var references = new ReferencePolicies(solved);
        var fleet = new PlantFleet(scenario, options);
        return fleet.RunKnowingRegimes((plant, regime) => references.OracleAction(plant, regime, uniform: 0));
    }

    /// <summary>
    /// Traces the paper's Figure 1. As there, Shiryaev-Roberts stands in for Shiryaev, since the criterion has no
    /// prior.
    /// </summary>
    /// <param name="scenario">The scenario.</param>
    /// <param name="progress">Told what is being worked on.</param>
    /// <param name="cancellationToken">Abandons the work.</param>
    public static IReadOnlyList<FrontierPoint> Frontier(
        Scenario scenario,
        IProgress<string>? progress = null,
        CancellationToken cancellationToken = default
    ) => FrontierTracer.Trace(scenario, new WorkContext(progress, cancellationToken));
}
