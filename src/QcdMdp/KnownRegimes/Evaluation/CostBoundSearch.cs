using QcdMdp.Control;
using static QcdMdp.Evaluation.SearchLevels;

namespace QcdMdp.Evaluation;

/// <summary>
/// The paper's non-Bayesian criterion: least cost after a change at step 1, within a bound on the cost with no change.
/// Each probe level is given the lowest alarm that keeps the bound, and the cheapest such pair wins.
/// </summary>
internal sealed class CostBoundSearch(ThresholdTrials trials, SearchSpace space, double maxNoChangeCost)
{
    /// <summary>Null if the bound cannot be kept.</summary>
    public Thresholds? Run()
    {
        // The highest probe level never probes, so two thresholds can always do what one can.
        List<double> probeLevels = [Highest];
        if (space.IsProbeOpen)
        {
            probeLevels.AddRange(Between(0, space.Scale.CautiousAlarm - ProbeMargin, CostBound.ScanStep));
        }

        var best = Cheapest(trials.Context.Map(probeLevels, TryProbeLevel));
        var probingPays = best.ProbeLevel < Highest;
        if (probingPays)
        {
            foreach (var step in CostBound.Refinements)
            {
                best = Refine(best, step);
            }
        }

        return best.Thresholds;
    }

    private static Candidate Cheapest(IEnumerable<Candidate> candidates) =>
        candidates.MinBy(candidate => candidate.CostAfterChange);

    private Candidate Refine(Candidate best, double step)
    {
        var lowest = Math.Max(0, best.ProbeLevel - (RefiningSteps * step));
        var highest = best.ProbeLevel + (RefiningStepsWithSlack * step);
        var neighbours = trials.Context.Map([.. Between(lowest, highest, step)], TryProbeLevel);
        return Cheapest([best, .. neighbours]);
    }

    private Candidate TryProbeLevel(double probeLevel)
    {
        if (space.LowestAlarmMeeting(KeepsBound, probeLevel) is not { } thresholds)
        {
            return new Candidate(probeLevel, Thresholds: null, CostAfterChange: double.PositiveInfinity);
        }

        return new Candidate(probeLevel, thresholds, trials.Measure(thresholds, Metric.ChangeAtStepOneCost));
    }

    private bool KeepsBound(Thresholds thresholds) =>
        trials.Measure(thresholds, Metric.NoChangeCost) <= maxNoChangeCost;

    private readonly record struct Candidate(double ProbeLevel, Thresholds? Thresholds, double CostAfterChange);
}
