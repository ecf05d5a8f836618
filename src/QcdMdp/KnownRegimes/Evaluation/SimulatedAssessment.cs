using QcdMdp.Simulation;
using static QcdMdp.Evaluation.SimulationSizes;

namespace QcdMdp.Evaluation;

/// <summary>Measures a controller by seeded simulation, each figure with runs of a length that suits it.</summary>
internal sealed class SimulatedAssessment(
    RegimeSampler sampler,
    Func<Controller> createController,
    CancellationToken cancellationToken
) : IAssessment
{
    /// <summary>True for figures that are reported, which get more and longer runs than a search's.</summary>
    public required bool IsForReport { get; init; }

    /// <summary>About how many steps there will be between false alarms.</summary>
    public required double ExpectedMeanTime { get; init; }

    /// <summary>The runs from which the false-alarm probability is estimated.</summary>
    public required int FalseAlarmRuns { get; init; }

    private int Runs => IsForReport ? ReportRuns : SearchRuns;

    public double Measure(Metric metric) =>
        metric switch
        {
            Metric.Cost => MeanCost(StepsToPrice(), changeAt: null),
            Metric.NoChangeCost => MeanCost(NoChangeStretch * StepsToPrice(), changeAt: RegimeSampler.Never),
            Metric.ChangeAtStepOneCost => MeanCost(StepsToPrice(), changeAt: 1),
            Metric.FalseAlarmProbability => RunToAlarm(FalseAlarmRuns, StepsToSettle()).FalseAlarmProbability,
            Metric.MeanDelay => RunToAlarm(Runs, StepsToSettle()).MeanDelay ?? double.NaN,
            Metric.MeanTimeBetweenFalseAlarms => MeanTimeBetweenFalseAlarms(),
            _ => throw new ArgumentOutOfRangeException(nameof(metric)),
        };

    /// <summary>Long enough for the change and its detection to be well past.</summary>
    private int StepsToSettle()
    {
        var stepsToChange = MeanTimesToChange / sampler.Scenario.AssumedChangeProbability;
        return (int)Math.Min(stepsToChange + StepsToDetect, MaxStepsToSettle);
    }

    /// <summary>Long enough for the discount to make the rest negligible, or else for the run to settle.</summary>
    private int StepsToPrice()
    {
        var horizons = IsForReport ? ReportHorizons : SearchHorizons;
        var maxSteps = IsForReport ? ReportSettlingStretch * StepsToSettle() : StepsToSettle();
        return (int)Math.Clamp(horizons / (1 - sampler.Scenario.Discount), MinCostSteps, maxSteps);
    }

    private double MeanTimeBetweenFalseAlarms()
    {
        var steps = (int)(MeanTimesPerRun * ExpectedMeanTime);
        var result = RunToAlarm(Runs, steps, changeAt: RegimeSampler.Never);
        return result.MeanTimeBetweenFalseAlarms ?? double.PositiveInfinity;
    }

    private double MeanCost(int steps, long? changeAt) =>
        Run(SimulatedPolicy.Of(createController), Runs, steps, changeAt).Cost;

    private MonteCarloResult RunToAlarm(int runs, int steps, long? changeAt = null) =>
        Run(SimulatedPolicy.UntilAlarm(createController), runs, steps, changeAt);

    private MonteCarloResult Run(SimulatedPolicy policy, int runs, int steps, long? changeAt)
    {
        var options = new MonteCarloOptions
        {
            Runs = runs,
            Steps = steps,
            ChangeAt = changeAt,
            Seed = TuningSeed,
        };
        return MonteCarlo.Run(sampler, policy, options, progress: null, cancellationToken);
    }
}
