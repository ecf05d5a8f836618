using QcdMdp.Control;
using QcdMdp.Planning;
using QcdMdp.Simulation;

namespace QcdMdp.Evaluation;

/// <summary>Measures controllers of one model: by a linear system where the belief is one number and the model small, else by simulation.</summary>
internal sealed class ControllerAssessor
{
    /// <summary>Grid spacing in nats, for searching.</summary>
    public const double Rough = 0.1;

    /// <summary>Grid spacing in nats, for figures that are reported.</summary>
    public const double Fine = 0.01;

    /// <summary>No grid, for the mean time between false alarms, whose jumps any grid blurs: simulation, where that is affordable.</summary>
    public const double Sharp = 0;

    private const int MaxExactOutcomes = 6000;
    private const double MaxSimulatedMeanTime = 20_000;
    private const double QuicklySimulatedMeanTime = 3000;
    private const double MinSimulatedProbability = 0.001;

    private readonly WorkContext _context;
    private readonly Lazy<SwitchedValues> _switched;
    private double _meanTime = 1000;
    private int _probabilityRuns = 2000;

    public ControllerAssessor(SolvedModel solved, WorkContext context)
    {
        Solved = solved;
        _context = context;
        RegimeSampler = new RegimeSampler(solved.Scenario);
        _switched = new(() => new SwitchedValues(solved));
        var settings = solved.Scenario.Controller;
        IsExact =
            solved.Regimes.Count == 2
            && !solved.HasLeadTime
            && settings is { Window: null, Repeat: false, CustomDetector: null }
            && (
                settings.Type == ControllerType.Optimal
                || !Enumerable
                    .Range(0, solved.Model.Rows)
                    .SelectMany(row => BeliefGrid.Likely(solved.Model, row))
                    .Skip(MaxExactOutcomes)
                    .Any()
            );
    }

    public SolvedModel Solved { get; }

    public RegimeSampler RegimeSampler { get; }

    public bool IsExact { get; }

    /// <summary>The relative difference in cost below which two thresholds are taken to be equally good.</summary>
    public double Noise => IsExact ? 1e-6 : 5e-4;

    public SwitchedValues Switched => _switched.Value;

    public IAssessment Assess(PolicyTable table, double spacing) =>
        IsExact && (spacing > Sharp || _meanTime > QuicklySimulatedMeanTime)
            ? new BeliefChain(Solved, table, Switched, Math.Max(spacing, Fine / 2))
            : new Simulated(this, Solved.Controllers(table), spacing <= Fine ? 4000 : 600);

    /// <summary>Sizes the simulation of false alarms for a goal.</summary>
    public void ExpectMeanTime(double steps) =>
        _meanTime =
            IsExact || steps <= MaxSimulatedMeanTime
                ? steps
                : throw new ScenarioException(
                    Invariant(
                        $"controller.meanTimeBetweenFalseAlarms is {steps}, but this scenario is tuned by simulation, where the limit is {MaxSimulatedMeanTime}. Lower it, or give alarmThreshold."
                    )
                );

    /// <inheritdoc cref="ExpectMeanTime"/>
    public void ExpectProbability(double chance) =>
        _probabilityRuns =
            IsExact || chance >= MinSimulatedProbability
                ? (int)Math.Clamp(100 / chance, 2000, 1e5)
                : throw new ScenarioException(
                    Invariant(
                        $"controller.falseAlarmProbability is {chance}, but this scenario is tuned by simulation, where the limit is {MinSimulatedProbability}. Raise it, or use the shiryaev detector."
                    )
                );

    private sealed class Simulated(ControllerAssessor owner, Func<Controller> controllers, int runs) : IAssessment
    {
        public double Measure(Metric metric)
        {
            // Long enough for the discount to fall to 1%, or for the change and its detection to be well past.
            var scenario = owner.Solved.Scenario;
            var settled = (int)Math.Min((8 / scenario.AssumedChangeProbability) + 500, 20_000);
            var horizon = (int)
                Math.Clamp((runs > 1000 ? 10 : 4.6) / (1 - scenario.Discount), 10, settled * (runs > 1000 ? 10 : 1));
            return metric switch
            {
                Metric.Cost => Run(runs, horizon, null).Cost,
                Metric.NoChangeCost => Run(runs, 2 * horizon, long.MaxValue).Cost,
                Metric.ChangeAtStepOneCost => Run(runs, horizon, 1).Cost,
                Metric.FalseAlarmProbability => Run(owner._probabilityRuns, settled, null, true).FalseAlarmProbability,
                Metric.MeanDelay => Run(runs, settled, null, true).MeanDelay ?? double.NaN,
                _ => Run(runs, (int)(3 * owner._meanTime), long.MaxValue, true).MeanTimeBetweenFalseAlarms
                    ?? double.PositiveInfinity,
            };
        }

        // A seed apart from the default, so that a user's simulation is not the sample that was tuned on.
        private MonteCarloResult Run(int count, int steps, long? changeAt, bool untilAlarm = false) =>
            MonteCarlo.Run(
                owner.RegimeSampler,
                new(controllers, null, untilAlarm),
                new()
                {
                    Runs = count,
                    Steps = steps,
                    ChangeAt = changeAt,
                    Seed = -7,
                },
                null,
                owner._context.Cancellation
            );
    }
}
