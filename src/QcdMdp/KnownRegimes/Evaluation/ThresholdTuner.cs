using QcdMdp.Control;
using QcdMdp.Detection;

namespace QcdMdp.Evaluation;

/// <summary>Chooses the thresholds that a scenario leaves out, by the search that its goal calls for.</summary>
internal sealed class ThresholdTuner(ControllerAssessor assessor, WorkContext context)
{
    private readonly ThresholdTrials _trials = new(assessor, context);

    /// <param name="settings">The controller, with the thresholds and goal that are given.</param>
    /// <param name="notes">Receives a sentence on what was chosen.</param>
    /// <exception cref="ScenarioException">The goal cannot be met.</exception>
    public Thresholds Choose(ControllerSettings settings, List<string> notes)
    {
        if (assessor.Solved.Regimes.Count == 1)
        {
            notes.Add("There is one regime, so there is no change to watch for.");
            return Thresholds.AlarmOnly(EvidenceTable.Ceiling);
        }

        var space = new SearchSpace(_trials.Scale, settings.Type, settings.ProbeThreshold, settings.AlarmThreshold);
        if (!space.IsProbeOpen && !space.IsAlarmOpen)
        {
            return space.At(SearchSpace.UnusedLevel, SearchSpace.UnusedLevel);
        }

        context.Report($"Tuning {MessageText.KebabCase(settings.Type)}");
        var (chosen, goal) = settings switch
        {
            { MaxNoChangeCost: { } bound } => ForCostBound(space, bound),
            { MeanTimeBetweenFalseAlarms: { } steps } => ForMeanTime(space, steps),
            { FalseAlarmProbability: { } probability } => ForProbability(space, probability),
            _ => ForLeastCost(space),
        };
        var probePart =
            settings.Type == ControllerType.TwoThreshold ? Invariant($"probeThreshold {chosen.Probe:G6} and ") : "";
        notes.Add(Invariant($"Tuned {probePart}alarmThreshold {chosen.Alarm:G6} for {goal}."));
        return chosen;
    }

    private Choice ForLeastCost(SearchSpace space)
    {
        var changeProbability = assessor.Solved.Scenario.AssumedChangeProbability;
        var goal = assessor.Solved.Scenario.RegimeTransitions is null
            ? Invariant($"least expected cost at a change probability of {changeProbability}")
            : "least expected cost as the regimes recur";
        return new Choice(LeastCostSearch.Run(_trials, space), goal);
    }

    private Choice ForCostBound(SearchSpace space, double bound)
    {
        if (new CostBoundSearch(_trials, space, bound).Run() is not { } chosen)
        {
            var leastCost = _trials.Measure(space.At(SearchLevels.Highest, SearchLevels.Highest), Metric.NoChangeCost);
            throw new ScenarioException(
                Invariant(
                    $"controller.maxNoChangeCost is {bound}, which cannot be met: "
                        + $"the least this controller costs with no change is {leastCost:G6}. Raise it."
                )
            );
        }

        var goal = Invariant($"least cost after a change at step 1, with at most {bound} if there is none");
        return new Choice(chosen, goal);
    }

    private Choice ForMeanTime(SearchSpace space, double steps)
    {
        var search = new FalseAlarmSearch(_trials, space);
        if (search.ForMeanTime(steps) is not { } chosen)
        {
            throw new ScenarioException(
                Invariant(
                    $"controller.meanTimeBetweenFalseAlarms is {steps}, which no threshold meets: "
                        + $"some ordinary transition is taken as proof of a change. Set outlierProbability."
                )
            );
        }

        var reached = search.PreciseMeanTime(chosen);
        var overshoots = reached > SearchLevels.MeanTime.WorthExplaining * steps;
        var caveat = overshoots ? ", as no threshold of this detector comes nearer" : "";
        return new Choice(chosen, Invariant($"{steps} steps between false alarms; it gives {reached:F0}{caveat}"));
    }

    private Choice ForProbability(SearchSpace space, double probability)
    {
        if (new FalseAlarmSearch(_trials, space).ForProbability(probability) is not { } chosen)
        {
            throw new ScenarioException(
                Invariant($"controller.falseAlarmProbability is {probability}, which no threshold meets. Raise it.")
            );
        }

        return new Choice(chosen, Invariant($"a false-alarm probability of at most {probability}"));
    }

    /// <summary>Thresholds, and what they were tuned for in the words of the plan's notes.</summary>
    private readonly record struct Choice(Thresholds Thresholds, string Goal);
}
