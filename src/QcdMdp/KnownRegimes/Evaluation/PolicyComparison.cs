using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Planning;
using QcdMdp.Recurring;

namespace QcdMdp.Evaluation;

/// <summary>One run of <see cref="Evaluator.Evaluate"/>.</summary>
/// <remarks>
/// The controller that the scenario names keeps its settings, and a failure to plan it is an error. The others are
/// tuned, and are left out with a note where they do not apply.
/// </remarks>
internal sealed class PolicyComparison
{
    /// <summary>
    /// Bounds as near as this say more about a cost than a simulation does, so the upper one is reported.
    /// </summary>
    private const double GapCountedAsExact = 0.01;

    private readonly Scenario _given;
    private readonly MonteCarloOptions? _monteCarlo;
    private readonly WorkContext _context;
    private readonly SolvedModel _solved;
    private readonly ControllerAssessor _assessor;
    private readonly OrderedDictionary<string, PolicyResult> _results = [];
    private readonly Dictionary<string, Plan> _plans = [];
    private readonly List<string> _notes = [];

    public PolicyComparison(Scenario scenario, MonteCarloOptions? monteCarlo, WorkContext context)
    {
        _given = scenario;
        _monteCarlo = monteCarlo;
        _context = context;
        _solved = new SolvedModel(WithKnownRegimes(scenario), context);
        _assessor = new ControllerAssessor(_solved, context);
    }

    /// <summary>The scenario as the threshold controllers see it, whichever controller it names.</summary>
    public static Scenario WithKnownRegimes(Scenario scenario)
    {
        ScenarioRules.Enforce(scenario);
        if (scenario.Regimes.Count == 0)
        {
            throw new ScenarioException(
                "regimes is missing, so there is no demand to evaluate on. Add the regimes, or use a backtest."
            );
        }

        // The adaptive controller's thresholds are for a statistic of its own.
        var settings = scenario.Controller.Type == ControllerType.Adaptive ? new() : scenario.Controller;
        var known = scenario with
        {
            Controller = settings with { Type = ControllerType.TwoThreshold },
            Items = new Dictionary<string, InventorySettings>(),
        };
        ScenarioRules.Enforce(known);
        return known;
    }

    public EvaluationResult Run()
    {
        if (_given.Prior is null && _solved.Regimes.Count > 1)
        {
            _notes.Add(
                Invariant(
                    $"There is no changeProbability, so cost, delay and false-alarm probability "
                        + $"assume {_given.AssumedChangeProbability}."
                )
            );
        }

        var references = new ReferencePolicies(_solved);
        AddReference("oracle", references.OracleAction, references.OracleCost);
        var (lowerBound, upperBound) = AddOptimal();
        var tuner = new ThresholdTuner(_assessor, _context);
        AddThresholdController(ControllerType.TwoThreshold, tuner);
        AddThresholdController(ControllerType.SingleThreshold, tuner);
        AddThresholdController(ControllerType.AlwaysProbe, tuner);
        AddAdaptive();
        AddReference("random", references.RandomAction, references.RandomCost);

        _context.Report($"Computing the information numbers");
        var ofNominal = LeastInformation(_solved.NominalPolicy(regime: 0));
        var ofProbe = LeastInformation(_solved.ProbePolicy(regime: 0));
        var ofBest = LeastInformation(policy: null);
        return new EvaluationResult
        {
            NominalInformation = ofNominal,
            ProbeInformation = ofProbe,

            // The solver's tolerance must not leave the maximum below a policy's own figure.
            MaxInformation = new[] { ofNominal, ofProbe, ofBest }.Max(),
            LowerBound = lowerBound,
            UpperBound = upperBound,
            Policies = _results,
            Notes = _notes,
            Plans = _plans,
        };
    }

    private static PolicyResult FromSimulation(MonteCarloResult simulated) =>
        new()
        {
            Cost = simulated.Cost,
            MeanDelay = simulated.MeanDelay,
            FalseAlarmProbability = simulated.FalseAlarmProbability,
            MonteCarlo = simulated,
        };

    private static PolicyResult FromLinearSystems(IAssessment assessment, MonteCarloResult? check) =>
        new()
        {
            Cost = assessment.Measure(Metric.Cost),
            Exact = true,
            MeanDelay = FiniteOrNull(assessment.Measure(Metric.MeanDelay)),
            FalseAlarmProbability = FiniteOrNull(assessment.Measure(Metric.FalseAlarmProbability)),
            MonteCarlo = check,
        };

    private static double? FiniteOrNull(double figure) => double.IsFinite(figure) ? figure : null;

    private bool IsGiven(ControllerType type) => _given.Controller.Type == type;

    private ControllerSettings GivenOrDefaultSettings(ControllerType type) =>
        IsGiven(type) ? _given.Controller : new() { Type = type };

    /// <summary>The least <see cref="Information.Rate"/> over the possible changes. Null under a lead time.</summary>
    private double? LeastInformation(int[]? policy)
    {
        var alternatives = _assessor.Sampler.Alternatives;
        if (_solved.HasLeadTime || alternatives.Length == 0)
        {
            return null;
        }

        return alternatives.Min(regime => Information.Rate(_solved.Model, regime, policy));
    }

    private void AddReference(string name, ReferenceRule rule, Func<double> exactCost)
    {
        var policy = SimulatedPolicy.Of(rule);
        if (_solved.HasLeadTime)
        {
            var simulated = Simulate(name, policy);
            _results[name] = new PolicyResult { Cost = simulated.Cost, MonteCarlo = simulated };
            return;
        }

        var check = SimulateIfAsked(name, policy);
        _results[name] = new PolicyResult
        {
            Cost = exactCost(),
            Exact = true,
            MonteCarlo = check,
        };
    }

    /// <returns>The bounds on its cost, or nulls where the optimal controller does not apply.</returns>
    private (double? Lower, double? Upper) AddOptimal()
    {
        var scenario = _solved.Scenario with { Controller = GivenOrDefaultSettings(ControllerType.Optimal) };
        try
        {
            ScenarioRules.Enforce(scenario);
            if (scenario.KeepsBelief)
            {
                return AddRecurringOptimal(scenario);
            }

            var solved = new SolvedModel(scenario, _context);
            var optimum = Optimum.Plan(solved, _context);
            AddController(ControllerType.Optimal, new ControllerAssessor(solved, _context), optimum.Table);
            return (optimum.LowerBound, null);
        }
        catch (ScenarioException refusal) when (!IsGiven(ControllerType.Optimal) && scenario.KeepsBelief)
        {
            _notes.Add($"optimal is left out: {refusal.Message}");
            return default;
        }
        catch (ScenarioException) when (!IsGiven(ControllerType.Optimal))
        {
            _notes.Add(
                "There is no optimal controller or lower bound: they need two regimes, a changeProbability, "
                    + "no lead time and a capacity of up to about 600."
            );
            return default;
        }
    }

    private (double Lower, double? Upper) AddRecurringOptimal(Scenario scenario)
    {
        const string Name = "optimal";
        var recurring = new RecurringPlan(scenario, _context);
        var optimum = recurring.Optimum;
        var plan = recurring.ToPlan(notes: []);

        // Alarms play no part in its cost, so only a simulation can measure them.
        var simulated = Simulate(Name, SimulatedPolicy.Of(plan.CreateController));
        var result = FromSimulation(simulated) with { AlarmThreshold = plan.AlarmThreshold };
        var boundsMeet = recurring.KeepsUpperBound && optimum.Gap <= GapCountedAsExact;
        _results[Name] = boundsMeet ? result with { Cost = optimum.UpperBound, Exact = true } : result;
        _plans[Name] = plan;
        return (optimum.LowerBound, recurring.KeepsUpperBound ? optimum.UpperBound : null);
    }

    private void AddThresholdController(ControllerType type, ThresholdTuner tuner)
    {
        // A custom detector's thresholds cannot be tuned, so every controller takes those given.
        var settings = _solved.Scenario.Controller with { Type = type };
        if (!IsGiven(type) && settings.CustomDetector is null)
        {
            settings = settings with { ProbeThreshold = null, AlarmThreshold = null };
        }

        try
        {
            var thresholds = tuner.Choose(settings, notes: []);
            AddController(type, _assessor, _solved.CreatePolicyTable(thresholds));
        }
        catch (ScenarioException refusal) when (!IsGiven(type))
        {
            _notes.Add($"{MessageText.KebabCase(type)} is left out: {refusal.Message}");
        }
    }

    private void AddAdaptive()
    {
        // For a general MDP it is slow to simulate, and has a limit on size.
        if (_given.Inventory is null && !IsGiven(ControllerType.Adaptive))
        {
            return;
        }

        var scenario = _solved.Scenario with { Controller = GivenOrDefaultSettings(ControllerType.Adaptive) };
        var plan = scenario.Plan();
        var simulated = Simulate("adaptive", SimulatedPolicy.Of(plan.CreateController));
        _results["adaptive"] = FromSimulation(simulated) with
        {
            ProbeThreshold = plan.ProbeThreshold,
            AlarmThreshold = plan.AlarmThreshold,
        };
    }

    private void AddController(ControllerType type, ControllerAssessor assessor, PolicyTable table)
    {
        var name = MessageText.KebabCase(type);
        _context.Report($"Evaluating {name}");
        var solved = assessor.Solved;
        var assessment = assessor.Assess(table, GridSpacing.ForReport);
        var policy = SimulatedPolicy.Of(solved.ControllerFactory(table));
        var underPrior = assessor.IsExact
            ? FromLinearSystems(assessment, SimulateIfAsked(name, policy))
            : FromSimulation(Simulate(name, policy));
        _results[name] = underPrior with
        {
            ProbeThreshold = type == ControllerType.TwoThreshold ? table.Probe : null,
            AlarmThreshold = table.Alarm,
            MeanTimeBetweenFalseAlarms = FiniteOrNull(assessment.Measure(Metric.MeanTimeBetweenFalseAlarms)),
            NoChangeCost = FiniteOrNull(assessment.Measure(Metric.NoChangeCost)),
            ChangeAtStepOneCost = FiniteOrNull(assessment.Measure(Metric.ChangeAtStepOneCost)),
        };

        var scenario = solved.Scenario with { Controller = solved.Scenario.Controller with { Type = type } };
        _plans[name] = solved.CreatePlan(table, scenario, notes: []);
    }

    private MonteCarloResult? SimulateIfAsked(string name, SimulatedPolicy policy) =>
        _monteCarlo is null ? null : Simulate(name, policy);

    private MonteCarloResult Simulate(string name, SimulatedPolicy policy)
    {
        var options = _monteCarlo ?? DefaultOptions();
        var progress = new SimulationProgress(name, _context.Progress);
        return MonteCarlo.Run(_assessor.Sampler, policy, options, progress, _context.Cancellation);
    }

    private MonteCarloOptions DefaultOptions()
    {
        var steps = SimulationSizes.ReportHorizons / (1 - _given.Discount);
        return new()
        {
            Steps = (int)Math.Clamp(steps, SimulationSizes.MinComparisonSteps, SimulationSizes.MaxComparisonSteps),
        };
    }

    /// <summary>Puts the share of runs done into words.</summary>
    private sealed class SimulationProgress(string policyName, IProgress<string>? progress) : IProgress<double>
    {
        public void Report(double value) => progress?.Report(Invariant($"Simulating {policyName}: {100 * value:F0}%"));
    }
}
