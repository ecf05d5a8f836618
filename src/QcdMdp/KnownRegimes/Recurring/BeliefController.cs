using QcdMdp.Inventory;

namespace QcdMdp.Recurring;

/// <summary>
/// The <c>optimal</c> controller where regimes recur. It acts on its whole belief. Alarms only report: one is raised
/// when the odds of another regime against the one last <em>declared</em> pass the threshold.
/// </summary>
internal sealed class BeliefController(RecurringPlan plan) : Controller
{
    private readonly RegimeBelief _belief = new(plan.Chain.Regimes);
    private int _declared;

    // The chance of the regime that was declared before the last transition, and the greatest of any other.
    private double _declaredChance = 1;
    private double _rivalChance;

    public override double Statistic => _rivalChance / _declaredChance;

    internal override StateIdentity Identity => plan.Identity;

    public override int Step(int state, int action, int nextState)
    {
        var symbol = plan.Model.PlainSymbol(state, action, nextState);
        if (!plan.IsPossible(symbol) || Safeguards is { ChecksEveryStep: true })
        {
            return base.Step(state, action, nextState);
        }

        MarkPlainSteps(count: 1, nextState);
        Learn(symbol);
        return Advise(nextState);
    }

    internal override Impossibility Accept(in Observation observation, out Decision decision)
    {
        var model = plan.Model;
        var phase = model.Phases == 1 ? 0 : Seasonality.Phase(model.Phases, observation.Step, observation.Time);
        var state = observation.NextState ?? observation.State;
        LastStep = observation.Step;
        Alarm = false;

        var impossibility = Impossibility.None;
        if (observation.Action.HasValue)
        {
            var symbol = observation.Closed ? model.NoEvidence : model.Symbol(in observation, phase);
            if (!plan.IsPossible(symbol))
            {
                impossibility = model.WhyImpossible(in observation);
                symbol = model.NoEvidence;
            }

            Learn(symbol);
        }

        var action = Advise(model.StateAfter(phase, state));
        decision = new Decision
        {
            Key = observation.Key,
            Id = observation.Id,
            Step = LastStep,
            State = state,
            Action = action,
            Mode = Mode,
            Regime = plan.Names[_belief.Likeliest],
            Statistic = Statistic,
            Posterior = Math.Max(0, 1 - _declaredChance),
            Alarm = Alarm,
            ChangedAt = Alarm ? _belief.StartOf(_declared) : null,
        };
        return impossibility;
    }

    internal override void WriteBelief(Span<double> chances) => _belief.Chances.CopyTo(chances);

    internal override int ActionWithoutProbing(int state) => plan.Policy.ActionWhenSure(state, _belief.Likeliest);

    internal override void Restart()
    {
        _belief.Restart();
        _declared = 0;
        _declaredChance = 1;
        _rivalChance = 0;
        Mode = Mode.Nominal;
        Alarm = false;
    }

    internal override void SaveBelief(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(_declared);
        writer.Write(_declaredChance);
        writer.Write(_rivalChance);
        _belief.Save(writer);
    }

    internal override void LoadBelief(BinaryReader reader, int version)
    {
        _declared = reader.Read7BitEncodedInt();
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)_declared, (uint)plan.Names.Length);
        _declaredChance = reader.ReadDouble();
        _rivalChance = reader.ReadDouble();
        _belief.Load(reader);
    }

    private protected override string? ModelRefusal(in Observation observation) => plan.Model.Refusal(in observation);

    private void Learn(int symbol)
    {
        _belief.Update(plan.Chain, plan.Likelihoods(symbol), LastStep);
        var chances = _belief.Chances;
        var rivalChance = 0.0;
        for (var regime = 0; regime < chances.Length; regime++)
        {
            rivalChance = regime == _declared ? rivalChance : double.MaxNative(rivalChance, chances[regime]);
        }

        _declaredChance = chances[_declared];
        _rivalChance = rivalChance;
        Alarm = rivalChance > plan.AlarmOdds * _declaredChance && rivalChance > RecurringTuning.LeastChanceToDeclare;
        if (Alarm)
        {
            _declared = _belief.Likeliest;
        }
    }

    private int Advise(int modelState)
    {
        var policy = plan.Policy;
        var action = policy.Action(modelState, _belief.Chances);
        var actsOnDoubt = action != policy.ActionWhenSure(modelState, _belief.Likeliest);
        var usualMode = actsOnDoubt ? Mode.Probe : Mode.Nominal;
        Mode = Alarm ? Mode.Switched : usualMode;
        return action;
    }
}
