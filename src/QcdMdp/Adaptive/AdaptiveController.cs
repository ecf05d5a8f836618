using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>
/// The paper's three modes for inventory whose regimes are unknown: order for the belief, probe when the stock hides
/// the answer, and switch on a shift. The belief is <see cref="DemandLearner"/>'s.
/// </summary>
internal sealed class AdaptiveController(AdaptivePlan plan) : Controller
{
    private const string RegimeName = "learned";

    private readonly DemandLearner _learner = new(plan);
    private readonly OutstandingOrders? _orders = OutstandingOrders.For(plan.Shelf.LeadTime);

    // Looked up at the first observation, since a controller that is made by hand has no key until then.
    private ItemSeason? _season;

    public override double Statistic => _learner.Belief.Shifts.Statistic;

    internal override StateIdentity Identity => plan.Identity;

    /// <summary>The seasonal factor that the controller now holds for some period.</summary>
    public double FactorAt(long step, DateTimeOffset? time) => _learner.Seasons.FactorAt(step, time);

    /// <summary>True if the shop has lately been closed at that period's place in a cycle.</summary>
    public bool IsClosedAt(long step, DateTimeOffset? time) => _learner.Seasons.IsClosedAt(step, time);

    internal override Impossibility Accept(in Observation observation, out Decision decision)
    {
        var isTransition = observation.Action.HasValue;
        var stepsOn = observation.Step - LastStep;
        LastStep = observation.Step;
        _season ??= plan.Learned?.SeasonOf(observation.Key);
        _learner.Seasons.MoveTo(observation.Step, stepsOn, observation.Time, traded: isTransition);
        _learner.Follow(_season, hasMovedOn: stepsOn > 0);

        var impossibility = isTransition && !observation.Closed ? observation.StockImpossibility : Impossibility.None;
        var (shift, verdict) = isTransition && impossibility == Impossibility.None ? Learn(in observation) : default;
        Alarm = shift is not null;

        var stock = observation.NextState ?? observation.State;
        var position = stock + (_orders?.Advance(stepsOn, observation.OnOrder) ?? 0);
        var order = Order(stock, position);
        _orders?.Place(order);
        decision = new Decision
        {
            Key = observation.Key,
            Id = observation.Id,
            Step = observation.Step,
            State = stock,
            Action = order,
            Mode = Mode,
            Regime = RegimeName,
            Statistic = Statistic,
            Alarm = Alarm,
            ChangedAt = shift?.FirstStep,
            LevelBefore = shift?.LevelBefore,
            LevelAfter = shift?.LevelAfter,
            Verdict = verdict,
        };
        return impossibility;
    }

    internal override void Restart()
    {
        _learner.Clear();
        _orders?.Clear();
    }

    internal override void SaveBelief(BinaryWriter writer)
    {
        _learner.Save(writer);
        OutstandingOrders.Save(_orders, writer);
    }

    internal override void LoadBelief(BinaryReader reader, int version)
    {
        _learner.Load(reader, version);
        OutstandingOrders.Load(_orders, reader);
    }

    private protected override string? ModelRefusal(in Observation observation) => plan.Shelf.Refusal(in observation);

    private (Shift? Shift, Verdict? Verdict) Learn(in Observation transition)
    {
        if (transition.Closed)
        {
            _learner.PassClosedPeriod();
            return default;
        }

        return _learner.Learn(transition.Step, transition.Demand ?? transition.UnitsSold, transition.HidesDemand);
    }

    private int Order(int stock, long position)
    {
        ref readonly var belief = ref _learner.Belief;
        var hasHistory = !belief.Levels.IsEmpty;
        var nominalOrder = hasHistory ? OrderFor(levelRatio: 1, stock, position) : FirstOrder(position);
        var order = nominalOrder;

        var probeRatio = hasHistory && plan.Probing ? ProbeRule.LevelRatio(in belief, plan) : 1;
        if (probeRatio > 1)
        {
            order = Math.Max(order, OrderFor(probeRatio, stock, position));
        }

        var wouldStayEmpty = order == 0 && position == 0 && plan.OrderRule.SalesPay;
        if (wouldStayEmpty && (!hasHistory || (plan.Probing && ProbeRule.IsTimeToLookAgain(in belief, plan))))
        {
            order = plan.Shelf.LegalOrder(1, position);
        }

        if (Alarm)
        {
            Mode = Mode.Switched;
        }
        else
        {
            Mode = order > nominalOrder ? Mode.Probe : Mode.Nominal;
        }

        return order;
    }

    // An item with no history is stocked as the log's new items needed, with much doubt.
    private int FirstOrder(long position)
    {
        if (plan.Prior is not { } prior)
        {
            return 0;
        }

        var level = prior.NewItemLevel * _learner.Seasons.Factor(periodsAhead: plan.Shelf.LeadTime + 1);
        var demand = new Forecast(level, prior.DispersionAt(prior.NewItemLevel));
        var stock = new Moments(position, Variance: 0);
        return plan.OrderRule.Order(demand, stock, position, AdaptiveTuning.Orders.MostDoubt);
    }

    // The best order if the level were some multiple of the believed one.
    private int OrderFor(double levelRatio, int stock, long position)
    {
        ref readonly var levels = ref _learner.Belief.Levels;
        var seasons = _learner.Seasons;
        var due = _orders is null ? [] : _orders.Due;
        var stockAtDelivery = new Moments(stock, Variance: 0);
        for (var period = 0; period < due.Length; period++)
        {
            var demandThen = levels.Forecast(levelRatio * seasons.FactorOrZero(periodsAhead: period + 1));
            stockAtDelivery = OrderRule.StockAfterPeriod(stockAtDelivery, due[period], demandThen);
        }

        var believed = levels.Forecast(seasons.FactorOrZero(periodsAhead: due.Length + 1));
        var demandAtDelivery = new Forecast(believed.Mean * levelRatio, believed.Dispersion);
        var doubt = levels.StandardError / levels.Level;
        return plan.OrderRule.Order(demandAtDelivery, stockAtDelivery, position, doubt);
    }
}
