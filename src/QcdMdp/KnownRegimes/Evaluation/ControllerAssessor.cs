using QcdMdp.Control;
using QcdMdp.Models;
using QcdMdp.Planning;
using QcdMdp.Simulation;

namespace QcdMdp.Evaluation;

/// <summary>
/// Measures controllers of one model: by a linear system where the belief is one number and the model small, else by
/// simulation.
/// </summary>
internal sealed class ControllerAssessor
{
    /// <summary>The largest model that is tuned by linear systems: a capacity of about 100.</summary>
    private const int MaxExactOutcomes = 6000;

    // The values of CostResolution for either method. Working choices, not derived.
    private const double ExactCostResolution = 1e-6;
    private const double SimulatedCostResolution = 5e-4;

    private readonly WorkContext _context;
    private readonly Lazy<SwitchedValues> _switched;
    private double _expectedMeanTime = SimulationSizes.DefaultMeanTime;
    private int _falseAlarmRuns = SimulationSizes.MinFalseAlarmRuns;

    public ControllerAssessor(SolvedModel solved, WorkContext context)
    {
        Solved = solved;
        _context = context;
        Sampler = new RegimeSampler(solved.Scenario);
        _switched = new(() => new SwitchedValues(solved));
        IsExact = FitsBeliefChain(solved);
    }

    public SolvedModel Solved { get; }

    public RegimeSampler Sampler { get; }

    /// <summary>True if figures come from a <see cref="BeliefChain"/>, false if from simulation.</summary>
    public bool IsExact { get; }

    /// <summary>The relative difference in cost below which two thresholds are taken to be equally good.</summary>
    public double CostResolution => IsExact ? ExactCostResolution : SimulatedCostResolution;

    public SwitchedValues Switched => _switched.Value;

    /// <param name="table">The controller's table.</param>
    /// <param name="spacing">The precision wanted, as a <see cref="GridSpacing"/>. It also sizes a simulation.</param>
    public IAssessment Assess(PolicyTable table, double spacing)
    {
        var wantsGrid = spacing > GridSpacing.NoGrid;
        var isSlowToSimulate = _expectedMeanTime > SimulationSizes.QuickMeanTime;
        if (IsExact && (wantsGrid || isSlowToSimulate))
        {
            return new BeliefChain(Solved, table, Switched, Math.Max(spacing, GridSpacing.Finest));
        }

        return new SimulatedAssessment(Sampler, Solved.ControllerFactory(table), _context.Cancellation)
        {
            IsForReport = spacing <= GridSpacing.ForReport,
            ExpectedMeanTime = _expectedMeanTime,
            FalseAlarmRuns = _falseAlarmRuns,
        };
    }

    /// <summary>Sizes later simulations of false alarms for a goal.</summary>
    /// <exception cref="ScenarioException">They would take too long.</exception>
    public void PrepareForMeanTime(double steps)
    {
        if (!IsExact && steps > SimulationSizes.MaxMeanTime)
        {
            throw new ScenarioException(
                Invariant(
                    $"controller.meanTimeBetweenFalseAlarms is {steps}, but this scenario is tuned by simulation, "
                        + $"where the limit is {SimulationSizes.MaxMeanTime}. Lower it, or give alarmThreshold."
                )
            );
        }

        _expectedMeanTime = steps;
    }

    /// <inheritdoc cref="PrepareForMeanTime"/>
    public void PrepareForProbability(double probability)
    {
        if (!IsExact && probability < SimulationSizes.MinFalseAlarmProbability)
        {
            throw new ScenarioException(
                Invariant(
                    $"controller.falseAlarmProbability is {probability}, but this scenario is tuned by simulation, "
                        + $"where the limit is {SimulationSizes.MinFalseAlarmProbability}. "
                        + $"Raise it, or use the shiryaev detector."
                )
            );
        }

        var runs = SimulationSizes.FalseAlarmsWanted / probability;
        _falseAlarmRuns = (int)Math.Clamp(runs, SimulationSizes.MinFalseAlarmRuns, SimulationSizes.MaxFalseAlarmRuns);
    }

    private static bool FitsBeliefChain(SolvedModel solved)
    {
        var settings = solved.Scenario.Controller;
        var isBeliefOneNumber =
            solved.Regimes.Count == 2
            && !solved.HasLeadTime
            && !solved.Scenario.WatchesAgain
            && settings is { Window: null, CustomDetector: null };
        if (!isBeliefOneNumber)
        {
            return false;
        }

        // The optimum has a limit of its own on size, and no thresholds to search over.
        return settings.Type == ControllerType.Optimal
            || solved.Model.CountLikelyOutcomes(MaxExactOutcomes) <= MaxExactOutcomes;
    }
}
