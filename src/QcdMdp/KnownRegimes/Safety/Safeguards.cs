using QcdMdp.Models;
using QcdMdp.Planning;

namespace QcdMdp.Safety;

/// <summary>
/// What stands between any controller of a general MDP and its plant: the budget for probes, the limits of a fitted
/// plan's evidence, and the actions that are allowed now. All keys share it.
/// </summary>
internal sealed class Safeguards
{
    private readonly Scenario _scenario;
    private readonly FiniteMdp _mdp;
    private readonly LogCover? _cover;

    // By regime, then state: the least cost-to-go. A plan does not keep it, so it is solved when first needed.
    private readonly Lazy<double[][]> _values;

    public Safeguards(Scenario scenario)
    {
        _scenario = scenario;
        _mdp = scenario.Regimes[0].Mdp!;
        _cover = scenario.Evidence is null ? null : new LogCover(scenario);
        _values = new(() => [.. scenario.Regimes.Select(Solve)]);
        ChecksEveryStep = _cover is not null || scenario.Controller.ProbeBudget is not null;
        if (scenario.Controller.ProbeBudget is not null)
        {
            // A budget prices every probe. Solve now, so that no step waits for it.
            _ = _values.Value;
        }
    }

    /// <summary>True if even a plain transition may not take a short cut.</summary>
    public bool ChecksEveryStep { get; }

    public IReadOnlyList<Regime> Regimes => _scenario.Regimes;

    private int Actions => _mdp.Actions.Count;

    private bool MayHaveMore => _cover is { MayHaveMore: true };

    /// <summary>Why an observation cannot be used, or null.</summary>
    public string? Refusal(in Observation observation)
    {
        var mostAction = MayHaveMore ? int.MaxValue : Actions - 1;
        string? Beyond(string name, int? action) =>
            action < 0 || action > mostAction
                ? ObservationRules.OutOfRange(name, action.Value, mostAction, FiniteMdp.CureOfNumber)
                : null;

        var allowed = observation.Allowed;
        var refusal = allowed is []
            ? "allowed is empty. List at least one action, or leave it out."
            : Beyond("fallback", observation.Fallback);
        for (var place = 0; refusal is null && place < allowed?.Count; place++)
        {
            refusal = Beyond("an entry of allowed", allowed[place]);
        }

        return refusal ?? _mdp.Refusal(MayHaveMore ? WithinTables(in observation) : observation);
    }

    /// <summary>
    /// Steps a controller on an observation that has no <see cref="Refusal"/>, and amends its decision.
    /// </summary>
    public Impossibility Step(Controller controller, in Observation observation, out Decision decision)
    {
        var known = MayHaveMore ? WithinTables(in observation) : observation;
        var isForbidden = observation.Action is { } taken && !IsAllowed(observation.State, taken);
        if (observation.Action.HasValue && !isForbidden)
        {
            PayForProbe(controller, in observation);
        }

        var isEvidence =
            !isForbidden && known.NextState == observation.NextState && _cover?.Knows(observation.State) != false;
        var impossibility = controller.Accept(isEvidence ? known : known with { Closed = true }, out decision);
        if (ChecksEveryStep || observation.Allowed is not null || observation.Explain)
        {
            decision = Amended(
                controller,
                in observation,
                decision with
                {
                    State = observation.NextState ?? observation.State,
                }
            );
            controller.Mode = decision.Mode;
        }

        return isForbidden && !observation.Closed ? Impossibility.ActionForbidden : impossibility;
    }

    /// <summary>An allowed action's cost-to-go if each regime, with some chance, were known to last.</summary>
    public double CostUnder(ReadOnlySpan<double> belief, int state, int action)
    {
        var row = (state * Actions) + action;
        var cost = 0.0;
        for (var regime = 0; regime < belief.Length; regime++)
        {
            var mdp = Regimes[regime].Mdp!;
            cost +=
                belief[regime]
                * (mdp.Costs[row]!.Value + (_scenario.Discount * mdp.Transitions.MeanOf(row, _values.Value[regime])));
        }

        return cost;
    }

    private double[] Solve(Regime regime) =>
        [
            .. StationaryProblem
                .OfCosts(new TableModel([regime.Mdp!], rewardNoise: null), regime: 0, _scenario.Discount)
                .PolicyIteration()
                .Values,
        ];

    private bool IsAllowed(int state, int action) =>
        state < _mdp.States.Count && action < Actions && _mdp.IsAllowed((state * Actions) + action);

    private Observation WithinTables(in Observation observation) =>
        observation with
        {
            State = Math.Min(observation.State, _mdp.States.Count - 1),
            Action = observation.Action is { } action ? Math.Min(action, Actions - 1) : null,
            NextState = observation.NextState is { } next ? Math.Min(next, _mdp.States.Count - 1) : null,
        };

    // A probe is paid for once it has happened, so that asking again changes nothing.
    private void PayForProbe(Controller controller, in Observation transition)
    {
        if (_scenario.Controller.ProbeBudget is { } budget)
        {
            var price =
                controller.Mode == Mode.Probe ? PriceOf(controller, transition.State, transition.Action!.Value) : 0;
            controller.ProbeDebt = (float)
                Math.Clamp(controller.ProbeDebt + price - budget, 0, SafetyTuning.StepsOfSavings * budget);
        }
    }

    // A fall that a probe risks is in its cost-to-go, and so in its price.
    private static double PriceOf(Controller controller, int state, int action) =>
        Math.Max(
            0,
            controller.CostOf(state, action) - controller.CostOf(state, controller.ActionWithoutProbing(state))
        );

    private Decision Amended(Controller controller, in Observation observation, Decision decision)
    {
        var state = StandInFor(decision.State);
        var (action, isOutside) = SafeAction(controller, state, decision, observation.Fallback);
        if (observation.Allowed is { } allowed && !allowed.Contains(action))
        {
            (action, isOutside) = BestOf(allowed, controller, state, observation.Fallback, isOutside);
        }

        var isProbeDropped = decision.Mode == Mode.Probe && (action != decision.Action || isOutside);
        return decision with
        {
            Action = action,
            Mode = isProbeDropped ? Mode.Nominal : decision.Mode,
            Outside = isOutside,
            Reason = observation.Explain ? ReasonFor(controller, state, action) : null,
        };
    }

    /// <summary>The state whose actions and costs count.</summary>
    private int StandInFor(int state) =>
        _cover?.NearestKnown(state) is >= 0 and var nearest ? nearest : Math.Min(state, _mdp.States.Count - 1);

    private (int Action, bool IsOutside) SafeAction(Controller controller, int state, Decision wanted, int? fallback)
    {
        if (_cover?.Knows(wanted.State) == false)
        {
            return (fallback ?? controller.ActionWithoutProbing(state), true);
        }

        var isTooDear = wanted.Mode == Mode.Probe && !CanAfford(controller, state, wanted.Action);
        var action = isTooDear ? controller.ActionWithoutProbing(state) : wanted.Action;
        return _cover is null ? (action, false) : WithinEvidence(controller, state, action, fallback);
    }

    private bool CanAfford(Controller controller, int state, int action) =>
        _scenario.Controller.ProbeBudget is not { } budget
        || controller.ProbeDebt + PriceOf(controller, state, action) <= SafetyTuning.StepsOfSavings * budget;

    // The user's rule, or else the logged one, is left only for an action that is proved better.
    private (int Action, bool IsOutside) WithinEvidence(Controller controller, int state, int wanted, int? fallback)
    {
        Span<double> belief = stackalloc double[Regimes.Count];
        controller.WriteBelief(belief);
        var isLoggedRegime = Sums.Of(belief) > 0;
        if ((fallback ?? (isLoggedRegime ? _cover!.RuleIn(state) : null)) is not { } rule || rule == wanted)
        {
            return (wanted, false);
        }

        var best = _cover!.Proves(state, wanted, rule, belief) ? wanted : rule;
        for (var action = 0; best != wanted && action < Actions; action++)
        {
            best = _cover.Proves(state, action, best, belief) ? action : best;
        }

        return (best, best == rule);
    }

    // An action that the model forbids has no price, so it is taken only if there is no other.
    private (int Action, bool IsOutside) BestOf(
        IReadOnlyList<int> allowed,
        Controller controller,
        int state,
        int? fallback,
        bool isOutside
    )
    {
        var best = (
            Cost: double.PositiveInfinity,
            Action: fallback is { } rule && allowed.Contains(rule) ? rule : allowed[0]
        );
        for (var place = 0; place < allowed.Count; place++)
        {
            var cost = IsAllowed(state, allowed[place])
                ? controller.CostOf(state, allowed[place])
                : double.PositiveInfinity;
            best = cost < best.Cost ? (cost, allowed[place]) : best;
        }

        return (best.Action, isOutside || (_cover is not null && !IsAllowed(state, best.Action)));
    }

    private DecisionReason ReasonFor(Controller controller, int state, int action)
    {
        string NameOf(int one) => one < Actions ? _mdp.Actions[one] : Invariant($"{one}");
        var costs = Enumerable.Range(0, Actions).Where(one => IsAllowed(state, one)).DistinctBy(NameOf);
        return new DecisionReason(
            NameOf(action),
            NameOf(controller.ActionWithoutProbing(state)),
            controller.NamedBelief().DistinctBy(regime => regime.Name).ToDictionary(),
            costs.ToDictionary(NameOf, one => controller.CostOf(state, one))
        );
    }
}
