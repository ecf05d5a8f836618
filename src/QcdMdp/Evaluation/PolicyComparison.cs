using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Planning;

namespace QcdMdp.Evaluation;

/// <summary>One run of <see cref="Evaluator.Evaluate"/>.</summary>
internal sealed class PolicyComparison
{
    private readonly Scenario _given;
    private readonly MonteCarloOptions? _monteCarlo;
    private readonly WorkContext _context;
    private readonly SolvedModel _solved;
    private readonly ControllerAssessor _assessor;
    private readonly OrderedDictionary<string, PolicyResult> _policies = [];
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
        var settings =
            scenario.Controller.Type == ControllerType.Adaptive
                ? new()
                : scenario.Controller with
                {
                    Type = ControllerType.TwoThreshold,
                };
        var known = scenario with { Controller = settings, Items = new Dictionary<string, InventorySettings>() };
        ScenarioRules.Enforce(known);
        return known;
    }

    public EvaluationResult Run()
    {
        if (_given.ChangeProbability is null && _solved.Regimes.Count > 1)
        {
            _notes.Add(
                Invariant(
                    $"There is no changeProbability, so cost, delay and false-alarm probability assume {_given.AssumedChangeProbability}."
                )
            );
        }
        AddYardstick("oracle", ReferencePolicies.Oracle(_solved), _solved.Policy);
        var lowerBound = AddOptimal();
        var tuner = new ThresholdTuner(_assessor, _context);
        foreach (
            var type in new[]
            {
                ControllerType.TwoThreshold,
                ControllerType.SingleThreshold,
                ControllerType.AlwaysProbe,
            }
        )
        {
            AddThresholds(type, tuner);
        }
        AddAdaptive();
        AddYardstick("random", ReferencePolicies.Random(_solved), _ => null);

        _context.Report($"Computing the information numbers");
        double? Least(int[]? policy) =>
            _solved.HasLeadTime
                ? null
                : _assessor.RegimeSampler.Alternatives.Min(regime =>
                    (double?)Information.Rate(_solved.Model, regime, policy)
                );
        var nominal = Least(_solved.Policy(0));
        var probe = Least(_solved.ProbePolicy(0));
        var max = Least(null);
        return new EvaluationResult
        {
            NominalInformation = nominal,
            ProbeInformation = probe,
            MaxInformation = new[] { nominal, probe, max }.Max(),
            LowerBound = lowerBound,
            Policies = _policies,
            Notes = _notes,
            Plans = _plans,
        };
    }

    private void AddYardstick(string name, MonteCarlo.Policy policy, Func<int, int[]?> table)
    {
        var simulated = _solved.HasLeadTime || _monteCarlo is not null ? Simulate(name, policy) : null;
        var cost = _solved.HasLeadTime
            ? simulated!.Cost
            : ReferencePolicies.Cost(_solved, _assessor.RegimeSampler, table);
        _policies[name] = new PolicyResult
        {
            Cost = cost,
            Exact = !_solved.HasLeadTime,
            MonteCarlo = simulated,
        };
    }

    private double? AddOptimal()
    {
        var own = _given.Controller.Type == ControllerType.Optimal;
        var scenario = _solved.Scenario with
        {
            Controller = own ? _given.Controller : new() { Type = ControllerType.Optimal },
        };
        try
        {
            ScenarioRules.Enforce(scenario);
            var solved = new SolvedModel(scenario, _context);
            var optimum = Optimum.Plan(solved, _context);
            Add(ControllerType.Optimal, new ControllerAssessor(solved, _context), optimum.Table);
            return optimum.LowerBound;
        }
        catch (ScenarioException) when (!own)
        {
            _notes.Add(
                "There is no optimal controller or lower bound: they need two regimes, a changeProbability, no lead time and a capacity of up to about 600."
            );
            return null;
        }
    }

    private void AddThresholds(ControllerType type, ThresholdTuner tuner)
    {
        var own = _given.Controller.Type == type;
        var settings = _solved.Scenario.Controller with { Type = type };
        if (!own && settings.CustomDetector is null)
        {
            settings = settings with { ProbeThreshold = null, AlarmThreshold = null };
        }
        try
        {
            Add(type, _assessor, _solved.PolicyTable(tuner.Choose(settings, [])));
        }
        catch (ScenarioException refusal) when (!own)
        {
            _notes.Add($"{MessageText.KebabCase(type)} is left out: {refusal.Message}");
        }
    }

    private void AddAdaptive()
    {
        if (_given.Inventory is null)
        {
            return;
        }
        var settings =
            _given.Controller.Type == ControllerType.Adaptive
                ? _given.Controller
                : new() { Type = ControllerType.Adaptive };
        var plan = (_solved.Scenario with { Controller = settings }).Plan();
        var simulated = Simulate("adaptive", new(plan.CreateController));
        _policies["adaptive"] = FromSimulation(simulated) with
        {
            ProbeThreshold = plan.ProbeThreshold,
            AlarmThreshold = plan.AlarmThreshold,
        };
    }

    private void Add(ControllerType type, ControllerAssessor assessor, PolicyTable table)
    {
        var name = MessageText.KebabCase(type);
        _context.Report($"Evaluating {name}");
        var assessment = assessor.Assess(table, ControllerAssessor.Fine);
        double? Figure(Metric metric) =>
            assessment.Measure(metric) is var value && double.IsFinite(value) ? value : null;
        var simulated =
            _monteCarlo is not null || !assessor.IsExact
                ? Simulate(name, new(assessor.Solved.Controllers(table)))
                : null;
        var result = !assessor.IsExact
            ? FromSimulation(simulated!)
            : new PolicyResult
            {
                Cost = assessment.Measure(Metric.Cost),
                Exact = true,
                MeanDelay = Figure(Metric.MeanDelay),
                FalseAlarmProbability = Figure(Metric.FalseAlarmProbability),
                MonteCarlo = simulated,
            };
        var settings = assessor.Solved.Scenario.Controller with { Type = type };
        _plans[name] = assessor.Solved.Plan(table, assessor.Solved.Scenario with { Controller = settings }, []);
        _policies[name] = result with
        {
            ProbeThreshold = type == ControllerType.TwoThreshold ? table.Probe : null,
            AlarmThreshold = table.Alarm,
            MeanTimeBetweenFalseAlarms = Figure(Metric.MeanTimeBetweenFalseAlarms),
            NoChangeCost = Figure(Metric.NoChangeCost),
            ChangeAtStepOneCost = Figure(Metric.ChangeAtStepOneCost),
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

    private MonteCarloResult Simulate(string name, MonteCarlo.Policy policy)
    {
        var options = _monteCarlo ?? new() { Steps = (int)Math.Clamp(10 / (1 - _given.Discount), 1000, 10_000) };
        return MonteCarlo.Run(
            _assessor.RegimeSampler,
            policy,
            options,
            new Share(name, _context),
            _context.Cancellation
        );
    }

    private sealed class Share(string name, WorkContext context) : IProgress<double>
    {
        public void Report(double value) =>
            context.Progress?.Report(Invariant($"Simulating {name}: {100 * value:F0}%"));
    }
}
