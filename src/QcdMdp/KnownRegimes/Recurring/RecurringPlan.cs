using QcdMdp.Control;
using QcdMdp.Models;
using QcdMdp.Planning;

namespace QcdMdp.Recurring;

/// <summary>Everything that a <see cref="BeliefController"/> looks up.</summary>
internal sealed class RecurringPlan
{
    // By symbol, then regime. Each symbol's are scaled so that the largest is 1, which keeps a far tail from underflow.
    private readonly double[] _likelihoods;
    private readonly bool[] _isPossible;
    private readonly Scenario _scenario;

    /// <exception cref="ScenarioException">The model is too large.</exception>
    public RecurringPlan(Scenario scenario, WorkContext context, PlanSolution? known = null)
    {
        _scenario = scenario;
        Model = ModelBuilder.Build(scenario, scenario.Regimes);
        Chain = RegimeChain.Of(scenario)!;
        Identity = new StateIdentity(scenario);
        Names = [.. scenario.Regimes.Select(regime => regime.Name)];
        AlarmOdds = scenario.Controller.AlarmThreshold ?? RecurringTuning.AlarmOdds;
        Optimum = known is null
            ? RecurringOptimum.Solve(Model, Chain, scenario.Discount, context)
            : RecurringOptimum.From(known, Model);
        Policy = Optimum.Policy.Value;
        _isPossible = [.. Enumerable.Range(0, Model.Symbols).Select(Model.IsPossible)];
        _likelihoods = [.. Enumerable.Range(0, Model.Symbols).SelectMany(ScaledLikelihoods)];
    }

    public Model Model { get; }

    public RegimeChain Chain { get; }

    public StateIdentity Identity { get; }

    public string[] Names { get; }

    /// <summary>The odds of another regime against the declared one, above which it takes its place.</summary>
    public double AlarmOdds { get; }

    public RecurringOptimum Optimum { get; }

    public BeliefPolicy Policy { get; }

    /// <summary>False where outliers are allowed for, since the controller then falls short by choice.</summary>
    public bool KeepsUpperBound => _scenario.Controller.OutlierProbability == 0;

    public bool IsPossible(int symbol) => symbol >= 0 && _isPossible[symbol];

    /// <summary>By regime.</summary>
    public ReadOnlySpan<double> Likelihoods(int symbol) => _likelihoods.AsSpan(symbol * Names.Length, Names.Length);

    public Plan ToPlan(List<string> notes)
    {
        var unless = KeepsUpperBound ? "" : " without its allowance for outliers";
        notes.Add(
            Invariant(
                $"The optimal controller costs at most {Optimum.UpperBound:G6}{unless}, "
                    + $"and none can cost less than {Optimum.LowerBound:G6}."
            )
        );
        return new Plan(_scenario, () => new BeliefController(this), Thresholds.AlarmOnly(AlarmOdds), notes)
        {
            Identity = Identity,
            Solution = Optimum.ToSolution(),
        };
    }

    private IEnumerable<double> ScaledLikelihoods(int symbol)
    {
        var outlierProbability = _scenario.Controller.OutlierProbability;
        var regimes = Enumerable.Range(0, Model.Regimes);
        double[] logs = [.. regimes.Select(regime => Model.LogLikelihood(regime, symbol, outlierProbability))];
        var largest = logs.Max();
        return logs.Select(log => double.IsFinite(largest) ? Math.Exp(log - largest) : 1);
    }
}
