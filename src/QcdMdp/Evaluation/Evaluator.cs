using QcdMdp.Control;
using QcdMdp.Planning;
using QcdMdp.Simulation;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Evaluation;

/// <summary>Compares controllers on a scenario whose regimes are known.</summary>
public static class Evaluator
{
    /// <summary>Prices the oracle, a random policy and every controller. Thresholds in the scenario hold for its own controller; the rest are tuned.</summary>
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
    /// The run of an oracle, which is told of each change at once. With the same options its plants have the same luck
    /// as those of any other simulation, so the two costs can be set side by side.
    /// </summary>
    /// <exception cref="ScenarioException">The regimes cannot be solved, or items have settings of their own.</exception>
    public static IEnumerable<SimulatedStep> SimulateOracle(Scenario scenario, SimulationOptions options)
    {
        if (scenario.Items.Count > 0 || options.Demand is not null)
        {
            throw new ScenarioException(
                "An oracle needs simulated regimes and one shelf for all. Remove items and recorded demand."
            );
        }
        var solved = new SolvedModel(PolicyComparison.WithKnownRegimes(scenario), default);
        var oracle = ReferencePolicies.Oracle(solved).Rule!;
        return new PlantFleet(scenario, options).RunKnowingRegimes((plant, regime) => oracle(plant, regime, 0));
    }

    /// <summary>Traces the paper's Figure 1. As there, Shiryaev-Roberts stands in for Shiryaev, since the criterion has no prior.</summary>
    /// <param name="scenario">The scenario.</param>
    /// <param name="progress">Told what is being worked on.</param>
    /// <param name="cancellationToken">Abandons the work.</param>
    public static IReadOnlyList<FrontierPoint> Frontier(
        Scenario scenario,
        IProgress<string>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var known = PolicyComparison.WithKnownRegimes(scenario);
        if (known.DetectorInUse == DetectorType.Shiryaev)
        {
            known = known with { Controller = known.Controller with { Detector = DetectorType.ShiryaevRoberts } };
        }
        var context = new WorkContext(progress, cancellationToken);
        var solved = new SolvedModel(known, context);
        if (solved.Regimes.Count == 1)
        {
            return [];
        }
        var tuner = new ThresholdTuner(new ControllerAssessor(solved, context), context with { Progress = null });

        // From the cost of never switching towards that of switching at once, closer together where the curve bends.
        var least = tuner.Measure(
            new Thresholds(solved.Logarithmic ? 40 : 1e17, solved.Logarithmic ? 40 : 1e17),
            Metric.NoChangeCost
        );
        var most = tuner.Measure(new Thresholds(1, 1), Metric.NoChangeCost);
        double[] shares = [0.002, 0.005, 0.01, 0.02, 0.04, 0.07, 0.12, 0.2, 0.35, 0.6];
        var points = new List<FrontierPoint>();
        foreach (var (index, share) in shares.Index())
        {
            context.Report($"Tracing the frontier: {index + 1} of {shares.Length}");
            var bound = least + (share * Math.Abs(most - least));
            foreach (var type in new[] { ControllerType.SingleThreshold, ControllerType.TwoThreshold })
            {
                if (tuner.WithinNoChangeCost(type, bound) is not { } t)
                {
                    continue;
                }
                var found = new FrontierPoint(
                    type,
                    bound,
                    tuner.Measure(t, Metric.NoChangeCost),
                    tuner.Measure(t, Metric.ChangeAtStepOneCost),
                    t.Probe,
                    t.Alarm
                );

                // What met a tighter bound meets this one too.
                points.Add(
                    points
                        .Where(point => point.Controller == type)
                        .Prepend(found)
                        .MinBy(point => point.ChangeAtStepOneCost)! with
                    {
                        Bound = bound,
                    }
                );
            }
        }

        return points;
    }
}
