using QcdMdp.Control;
using static QcdMdp.Evaluation.SearchLevels;

namespace QcdMdp.Evaluation;

/// <summary>Finds thresholds for a goal on false alarms. The goal sets the alarm, and cost sets the probing.</summary>
internal sealed class FalseAlarmSearch(ThresholdTrials trials, SearchSpace space)
{
    /// <summary>For at most this probability of an alarm before the change. Null if no threshold gives it.</summary>
    public Thresholds? ForProbability(double probability)
    {
        // The Shiryaev statistic is the posterior odds, so there the threshold is known.
        var prior = trials.Assessor.Solved.DetectorPrior;
        if (prior > 0)
        {
            var alarm = Math.Max(BeliefCells.StatisticAt(probability, prior), space.FixedProbe ?? 0);
            return LeastCostSearch.Run(trials, space with { FixedAlarm = alarm });
        }

        trials.Assessor.PrepareForProbability(probability);
        return CheapestMeeting(IsRareEnough, Highest);

        bool IsRareEnough(Thresholds thresholds) =>
            trials.Measure(thresholds, Metric.FalseAlarmProbability) <= probability;
    }

    /// <summary>For a mean time between false alarms near this many steps. Null if no threshold reaches it.</summary>
    /// <remarks>
    /// Evidence comes in lumps, so the mean time jumps at some alarm levels and can leap over the goal. Other probe
    /// levels move the jumps, and they are tried from the cheapest outwards until one lands near it.
    /// </remarks>
    public Thresholds? ForMeanTime(double steps)
    {
        trials.Assessor.PrepareForMeanTime(steps);
        var highestLevel = Math.Log(steps * trials.Assessor.Solved.Regimes.Count) + MeanTime.Headroom;
        if (CheapestMeeting(thresholds => CoarseMeanTime(thresholds) >= steps, highestLevel) is not { } cheapest)
        {
            return null;
        }

        var found = new List<Thresholds>();
        foreach (var probeLevels in ProbeLevelsOutwardsFrom(cheapest, highestLevel).Chunk(MeanTime.ProbesAtOnce))
        {
            if (found.Any(thresholds => PreciseMeanTime(thresholds) <= MeanTime.NearEnough * steps))
            {
                break;
            }

            var results = trials.Context.Map(probeLevels, probeLevel =>
                SetAlarmForMeanTime(steps, probeLevel, highestLevel)
            );
            found.AddRange(results.OfType<Thresholds>());
        }

        return found.MinBy(DistanceFromGoal);

        // All that are near enough tie, so the first of them wins, which is the nearest to the cheapest.
        double DistanceFromGoal(Thresholds thresholds)
        {
            var distance = Math.Abs(Math.Log(PreciseMeanTime(thresholds) / steps));
            return Math.Max(distance, Math.Log(MeanTime.NearEnough));
        }
    }

    public double PreciseMeanTime(Thresholds thresholds) =>
        trials.Measure(thresholds, Metric.MeanTimeBetweenFalseAlarms, GridSpacing.NoGrid);

    private double CoarseMeanTime(Thresholds thresholds) =>
        trials.Measure(thresholds, Metric.MeanTimeBetweenFalseAlarms, GridSpacing.ForSearch);

    /// <summary>
    /// Takes the probe threshold that is cheapest for an alarm that is nearly right, and then sets the alarm again.
    /// </summary>
    private Thresholds? CheapestMeeting(Func<Thresholds, bool> meetsGoal, double highestLevel)
    {
        var nearlyRight = space.LowestAlarmMeeting(meetsGoal, FirstProbe, highestLevel);
        if (nearlyRight is null || !space.IsProbeOpen)
        {
            return nearlyRight;
        }

        var cheapest = LeastCostSearch.Run(trials, space with { FixedAlarm = nearlyRight.Value.Alarm });
        return space.LowestAlarmMeeting(meetsGoal, space.Scale.ToLevel(cheapest.Probe), highestLevel);
    }

    private IEnumerable<double> ProbeLevelsOutwardsFrom(Thresholds cheapest, double highestLevel)
    {
        if (!space.IsProbeOpen)
        {
            return [SearchSpace.UnusedLevel];
        }

        var centre = space.Scale.ToLevel(cheapest.Probe);
        var others = Between(MeanTime.LowestProbe, highestLevel - ProbeMargin, MeanTime.ProbeStep);
        return others.OrderBy(level => Math.Abs(level - centre)).Prepend(centre);
    }

    /// <summary>Finds the alarm by the coarse measure, and then again nearby by the precise one.</summary>
    private Thresholds? SetAlarmForMeanTime(double steps, double probeLevel, double highestLevel)
    {
        var coarse = space.LowestAlarmMeeting(
            thresholds => CoarseMeanTime(thresholds) >= steps,
            probeLevel,
            highestLevel
        );
        if (coarse is null)
        {
            return null;
        }

        var coarseLevel = space.Scale.ToLevel(coarse.Value.Alarm);
        return space.BisectAlarm(
            thresholds => PreciseMeanTime(thresholds) >= steps,
            probeLevel,
            low: Math.Max(space.LowestAlarmLevel, coarseLevel - MeanTime.PreciseRadius),
            high: coarseLevel + MeanTime.PreciseRadius,
            MeanTime.PreciseWidth
        );
    }
}
