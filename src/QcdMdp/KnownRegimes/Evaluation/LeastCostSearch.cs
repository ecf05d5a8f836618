using QcdMdp.Control;
using static QcdMdp.Evaluation.SearchLevels;

namespace QcdMdp.Evaluation;

/// <summary>
/// Finds the thresholds of least expected cost under the prior, one level at a time. Cost is a staircase in each, so
/// the search scans before it refines.
/// </summary>
internal sealed class LeastCostSearch
{
    private readonly ThresholdTrials _trials;
    private readonly SearchSpace _space;
    private LevelPair _best;

    private LeastCostSearch(ThresholdTrials trials, SearchSpace space)
    {
        _trials = trials;
        _space = space;
        _best = new LevelPair(
            Probe: space.IsProbeOpen ? FirstProbe : SearchSpace.UnusedLevel,
            Alarm: Math.Max(space.Scale.CautiousAlarm, space.LowestAlarmLevel)
        );
    }

    public static Thresholds Run(ThresholdTrials trials, SearchSpace space)
    {
        var search = new LeastCostSearch(trials, space);
        search.Scan();
        if (space.IsProbeOpen && space.IsAlarmOpen)
        {
            search.TryWithoutProbing();
        }

        foreach (var step in LeastCost.Refinements)
        {
            search.Refine(step);
        }

        return space.At(search._best.Probe, search._best.Alarm);
    }

    private void Scan()
    {
        var cautious = _space.Scale.CautiousAlarm;
        TryProbeLevels(Between(0, cautious, LeastCost.ScanStep));

        var alarmStep = _space.IsProbeOpen ? LeastCost.WideScanStep : LeastCost.ScanStep;
        TryAlarmLevels(Between(_space.LowestAlarmLevel, cautious + LeastCost.ScanAboveCautious, alarmStep));
    }

    // Two equal thresholds act as one, so with this candidate two thresholds never do worse than one.
    private void TryWithoutProbing()
    {
        var singleThreshold = Run(_trials, _space with { Type = ControllerType.SingleThreshold });
        var level = _space.Scale.ToLevel(singleThreshold.Alarm);
        KeepCheapest([new LevelPair(Probe: level, Alarm: level)]);
    }

    private void Refine(double step)
    {
        var offsets = Between(-RefiningSteps * step, RefiningStepsWithSlack * step, step).ToArray();
        TryProbeLevels(offsets.Select(offset => _best.Probe + offset));
        TryAlarmLevels(offsets.Select(offset => _best.Alarm + offset));
    }

    private void TryProbeLevels(IEnumerable<double> levels)
    {
        if (_space.IsProbeOpen)
        {
            KeepCheapest(levels.Select(level => _best with { Probe = level }));
        }
    }

    private void TryAlarmLevels(IEnumerable<double> levels)
    {
        if (_space.IsAlarmOpen)
        {
            KeepCheapest(levels.Select(level => _best with { Alarm = level }));
        }
    }

    /// <summary>Moves to the cheapest challenger, if it saves more than could be an error of measurement.</summary>
    private void KeepCheapest(IEnumerable<LevelPair> challengers)
    {
        LevelPair[] candidates = [_best, .. challengers.Where(IsInRange)];
        var costs = _trials.Context.Map(candidates, CostOf);
        var costOfBest = costs[0];
        var leastCost = costs.Min();
        if (leastCost < costOfBest - (_trials.Assessor.CostResolution * Math.Abs(costOfBest)))
        {
            _best = candidates[Array.IndexOf(costs, leastCost)];
        }
    }

    private bool IsInRange(LevelPair levels) =>
        levels.Alarm >= _space.LowestAlarmLevel && levels.Alarm <= Highest && levels.Probe >= 0;

    private double CostOf(LevelPair levels) => _trials.Measure(_space.At(levels.Probe, levels.Alarm), Metric.Cost);

    private readonly record struct LevelPair(double Probe, double Alarm);
}
