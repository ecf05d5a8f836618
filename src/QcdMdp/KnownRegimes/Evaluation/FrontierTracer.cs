using QcdMdp.Control;
using QcdMdp.Planning;

namespace QcdMdp.Evaluation;

/// <summary>The work of <see cref="Evaluator.Frontier"/>.</summary>
internal static class FrontierTracer
{
    // Thresholds that in practice are never crossed: about 40 nats, as a CUSUM and as a sum of ratios.
    private const double UnreachableLogThreshold = 40;
    private const double UnreachableThreshold = 1e17;

    /// <summary>A threshold that is crossed almost at once, in either unit.</summary>
    private const double HastyThreshold = 1;

    /// <summary>
    /// The bounds, as shares of the way from the cost of never switching to that of switching at once. They are closer
    /// together where the curve bends.
    /// </summary>
    private static readonly double[] BoundShares = [0.002, 0.005, 0.01, 0.02, 0.04, 0.07, 0.12, 0.2, 0.35, 0.6];

    private static readonly ControllerType[] Types = [ControllerType.SingleThreshold, ControllerType.TwoThreshold];

    public static List<FrontierPoint> Trace(Scenario scenario, WorkContext context)
    {
        var solved = new SolvedModel(WithoutPriorInDetector(PolicyComparison.WithKnownRegimes(scenario)), context);
        if (solved.Regimes.Count == 1)
        {
            return [];
        }

        var trials = new ThresholdTrials(new ControllerAssessor(solved, context), context.WithoutProgress());
        var unreachable = solved.IsLogarithmic ? UnreachableLogThreshold : UnreachableThreshold;
        var neverSwitching = trials.Measure(Thresholds.AlarmOnly(unreachable), Metric.NoChangeCost);
        var switchingAtOnce = trials.Measure(Thresholds.AlarmOnly(HastyThreshold), Metric.NoChangeCost);
        var points = new List<FrontierPoint>();
        foreach (var (index, share) in BoundShares.Index())
        {
            context.Report($"Tracing the frontier: {index + 1} of {BoundShares.Length}");
            var bound = neverSwitching + (share * Math.Abs(switchingAtOnce - neverSwitching));
            foreach (var type in Types)
            {
                if (FindPoint(trials, type, bound) is not { } found)
                {
                    continue;
                }

                // What met a tighter bound meets this one too.
                var candidates = points.Where(point => point.Controller == type).Prepend(found);
                var best = candidates.MinBy(point => point.ChangeAtStepOneCost)!;
                points.Add(best with { Bound = bound });
            }
        }

        return points;
    }

    private static Scenario WithoutPriorInDetector(Scenario scenario)
    {
        if (scenario.DetectorInUse != DetectorType.Shiryaev)
        {
            return scenario;
        }

        return scenario with
        {
            Controller = scenario.Controller with { Detector = DetectorType.ShiryaevRoberts },
        };
    }

    private static FrontierPoint? FindPoint(ThresholdTrials trials, ControllerType type, double bound)
    {
        var space = new SearchSpace(trials.Scale, type, FixedProbe: null, FixedAlarm: null);
        if (new CostBoundSearch(trials, space, bound).Run() is not { } thresholds)
        {
            return null;
        }

        return new FrontierPoint(
            type,
            bound,
            trials.Measure(thresholds, Metric.NoChangeCost),
            trials.Measure(thresholds, Metric.ChangeAtStepOneCost),
            thresholds.Probe,
            thresholds.Alarm
        );
    }
}
