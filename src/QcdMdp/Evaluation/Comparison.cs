using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Planning;

namespace QcdMdp.Evaluation;

/// <summary>One run of <see cref="Evaluator.Evaluate"/>.</summary>
internal sealed class Comparison
{
    private readonly Scenario _given;
    private readonly MonteCarloOptions? _monteCarlo;
    private readonly Job _job;
    private readonly SolvedModel _solved;
    private readonly Assessor _assessor;
    private readonly OrderedDictionary<string, PolicyResult> _policies = [];
    private readonly Dictionary<string, Playbook> _playbooks = [];
    private readonly List<string> _notes = [];

    public Comparison(Scenario scenario, MonteCarloOptions? monteCarlo, Job job)
    {
        (_given, _monteCarlo, _job) = (scenario, monteCarlo, job);
        _solved = new SolvedModel(WithKnownRegimes(scenario), job);
        _assessor = new Assessor(_solved, job);
    }

    /// <summary>The scenario as the threshold controllers see it, whichever controller it names.</summary>
    public static Scenario WithKnownRegimes(Scenario scenario)
    {
        ScenarioRules.Enforce(scenario);
        if (scenario.Regimes.Count == 0)
            throw new ScenarioException("regimes is missing, so there is no demand to evaluate on. Add the regimes, or use a backtest.");
        var settings = scenario.Controller.Type == ControllerType.Adaptive ? new() : scenario.Controller with { Type = ControllerType.TwoThreshold };
        var known = scenario with { Controller = settings, Items = new Dictionary<string, InventorySettings>() };
        ScenarioRules.Enforce(known);
        return known;
    }

    public EvaluationResult Run()
    {
        if (_given.ChangeProbability is null && _solved.Regimes.Count > 1)
            _notes.Add(Say.That($"There is no changeProbability, so cost, delay and false-alarm probability assume {_given.AssumedChangeProbability}."));
        AddYardstick("oracle", Yardsticks.Oracle(_solved), _solved.Policy);
        var lowerBound = AddOptimal();
        var tuner = new Tuner(_assessor, _job);
        foreach (var type in new[] { ControllerType.TwoThreshold, ControllerType.SingleThreshold, ControllerType.AlwaysProbe })
            AddThresholds(type, tuner);
        AddAdaptive();
        AddYardstick("random", Yardsticks.Random(_solved), _ => null);

        _job.Report($"Computing the information numbers");
        double? Least(int[]? policy) => _solved.HasLeadTime ? null : _assessor.World.Alternatives.Min(regime => (double?)Information.Rate(_solved.Model, regime, policy));
        var (nominal, probe, max) = (Least(_solved.Policy(0)), Least(_solved.ProbePolicy(0)), Least(null));
        return new EvaluationResult
        {
            NominalInformation = nominal,
            ProbeInformation = probe,
            MaxInformation = new[] { nominal, probe, max }.Max(),
            LowerBound = lowerBound,
            Policies = _policies,
            Notes = _notes,
            Playbooks = _playbooks,
        };
    }

    private void AddYardstick(string name, MonteCarlo.Policy policy, Func<int, int[]?> table)
    {
        var simulated = _solved.HasLeadTime || _monteCarlo is not null ? Simulate(name, policy) : null;
        var cost = _solved.HasLeadTime ? simulated!.Cost : Yardsticks.Cost(_solved, _assessor.World, table);
        _policies[name] = new PolicyResult { Cost = cost, Exact = !_solved.HasLeadTime, MonteCarlo = simulated };
    }

    private double? AddOptimal()
    {
        var own = _given.Controller.Type == ControllerType.Optimal;
        var scenario = _solved.Scenario with { Controller = own ? _given.Controller : new() { Type = ControllerType.Optimal } };
        try
        {
            ScenarioRules.Enforce(scenario);
            var solved = new SolvedModel(scenario, _job);
            var optimum = Optimum.Plan(solved, _job);
            Add(ControllerType.Optimal, new Assessor(solved, _job), optimum.Book);
            return optimum.LowerBound;
        }
        catch (ScenarioException) when (!own)
        {
            _notes.Add("There is no optimal controller or lower bound: they need two regimes, a changeProbability, no lead time and a capacity of up to about 600.");
            return null;
        }
    }

    private void AddThresholds(ControllerType type, Tuner tuner)
    {
        var own = _given.Controller.Type == type;
        var settings = _solved.Scenario.Controller with { Type = type };
        if (!own && settings.CustomDetector is null)
            settings = settings with { ProbeThreshold = null, AlarmThreshold = null };
        try
        {
            Add(type, _assessor, _solved.Playbook(tuner.Choose(settings, [])));
        }
        catch (ScenarioException refusal) when (!own)
        {
            _notes.Add($"{Say.Name(type)} is left out: {refusal.Message}");
        }
    }

    private void AddAdaptive()
    {
        if (_given.Inventory is null)
            return;
        var settings = _given.Controller.Type == ControllerType.Adaptive ? _given.Controller : new() { Type = ControllerType.Adaptive };
        var plan = (_solved.Scenario with { Controller = settings }).Plan();
        var simulated = Simulate("adaptive", new(plan.CreateController));
        _policies["adaptive"] = FromSimulation(simulated) with { ProbeThreshold = plan.ProbeThreshold, AlarmThreshold = plan.AlarmThreshold };
    }

    private void Add(ControllerType type, Assessor assessor, Playbook book)
    {
        var name = Say.Name(type);
        _job.Report($"Evaluating {name}");
        var assessment = assessor.Assess(book, Assessor.Fine);
        double? Figure(Metric metric) => assessment.Measure(metric) is var value && double.IsFinite(value) ? value : null;
        var simulated = _monteCarlo is not null || !assessor.IsExact ? Simulate(name, new(assessor.Solved.Controllers(book))) : null;
        var result = !assessor.IsExact ? FromSimulation(simulated!) : new PolicyResult
        {
            Cost = assessment.Measure(Metric.Cost),
            Exact = true,
            MeanDelay = Figure(Metric.MeanDelay),
            FalseAlarmProbability = Figure(Metric.FalseAlarmProbability),
            MonteCarlo = simulated,
        };
        _playbooks[name] = book;
        _policies[name] = result with
        {
            ProbeThreshold = type == ControllerType.TwoThreshold ? book.Probe : null,
            AlarmThreshold = book.Alarm,
            MeanTimeBetweenFalseAlarms = Figure(Metric.MeanTimeBetweenFalseAlarms),
            NoChangeCost = Figure(Metric.NoChangeCost),
            ChangeAtStepOneCost = Figure(Metric.ChangeAtStepOneCost),
        };
    }

    private static PolicyResult FromSimulation(MonteCarloResult simulated) => new()
    {
        Cost = simulated.Cost,
        MeanDelay = simulated.MeanDelay,
        FalseAlarmProbability = simulated.FalseAlarmProbability,
        MonteCarlo = simulated,
    };

    private MonteCarloResult Simulate(string name, MonteCarlo.Policy policy)
    {
        var options = _monteCarlo ?? new() { Steps = (int)Math.Clamp(10 / (1 - _given.Discount), 1000, 10_000) };
        return MonteCarlo.Run(_assessor.World, policy, options, new Share(name, _job), _job.Cancellation);
    }

    private sealed class Share(string name, Job job) : IProgress<double>
    {
        public void Report(double value) => job.Progress?.Report(Say.That($"Simulating {name}: {100 * value:F0}%"));
    }
}
