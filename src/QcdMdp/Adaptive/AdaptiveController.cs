using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>
/// The paper's three modes for inventory whose regimes are unknown: order for the belief, probe when the stock hides
/// the answer, and switch on a shift.
/// </summary>
internal sealed class AdaptiveController(AdaptivePlan plan) : Controller
{
    private const string RegimeName = "learned";

    private readonly SeasonTracker _seasons = new(plan.Seasonality);
    private readonly OutstandingOrders? _orders = OutstandingOrders.For(plan.Shelf.LeadTime);
    private DemandBelief _belief;

    public override double Statistic => _belief.Shifts.Statistic;

    internal override StateIdentity Identity => plan.Identity;

    /// <summary>The seasonal factor that the controller now holds for some period.</summary>
    public double FactorAt(long step, DateTimeOffset? time) => _seasons.FactorAt(step, time);

    internal override Impossibility Accept(in Observation observation, out Decision decision)
    {
        var isTransition = observation.Action.HasValue;
        var stepsOn = observation.Step - LastStep;
        LastStep = observation.Step;
        _seasons.MoveTo(observation.Step, stepsOn, observation.Time, traded: isTransition);
        var stock = observation.NextState ?? observation.State;
        var position = stock + (_orders?.Advance(stepsOn, observation.OnOrder) ?? 0);

        Alarm = false;
        var demandSeen = observation.Demand ?? observation.UnitsSold;
        var isEvidence = isTransition && !observation.Closed;
        var isUsable = isEvidence && demandSeen >= Math.Max(0, observation.UnitsSold);
        if (isUsable)
        {
            Learn(demandSeen, soldOut: observation.HidesDemand);
        }

        var shift = Alarm ? Switch() : default;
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
            ChangedAt = Alarm ? shift.FirstStep : null,
            LevelBefore = Alarm ? shift.LevelBefore : null,
            LevelAfter = Alarm ? shift.LevelAfter : null,
        };
        return isEvidence && !isUsable ? observation.StockImpossibility : Impossibility.None;
    }

    internal override void Restart()
    {
        _belief = default;
        _seasons.Clear();
        _orders?.Clear();
    }

    internal override void SaveBelief(BinaryWriter writer)
    {
        _belief.Save(writer);
        _seasons.Save(writer);
        OutstandingOrders.Save(_orders, writer);
    }

    internal override void LoadBelief(BinaryReader reader, int version)
    {
        _belief.Load(reader, version);
        _seasons.Load(reader);
        OutstandingOrders.Load(_orders, reader);
    }

    private protected override string? ModelRefusal(in Observation observation) => plan.Shelf.Refusal(in observation);

    private void Learn(double sold, bool soldOut)
    {
        if (soldOut && sold == 0)
        {
            _belief.EmptyPeriodsInARow++;
            return;
        }

        var seasonalFactor = _seasons.Factor(periodsAhead: 0);
        _belief.RecordSales(sold / seasonalFactor, soldOut);
        var demand = new Moments(sold, Variance: 0);
        if (_belief.WholePeriods == 0)
        {
            // Until the shelf has once outlasted demand, all that is known is a floor, and the latest is the best.
            _belief.Levels = default;
        }
        else
        {
            demand = EstimateDemand(sold, soldOut, seasonalFactor);
            WatchForShift(new PeriodSales(LastStep, sold, soldOut, seasonalFactor), demand.Mean);
        }

        if (!soldOut)
        {
            _belief.WholePeriods++;
        }

        _belief.Levels.Learn(demand.Mean, demand.Variance * AdaptiveTuning.Dispersion.SoldOutWeight, seasonalFactor);
        if (_belief.WholePeriods > 0)
        {
            _seasons.Learn(demand.Mean, _belief.Levels.Dispersion);
        }
    }

    // The demand to learn from: more than was sold if the shelf emptied, and less if it was a lone spike.
    private Moments EstimateDemand(double sold, bool soldOut, double seasonalFactor)
    {
        var forecast = _belief.Levels.Forecast(seasonalFactor);
        var demand = soldOut ? forecast.AtLeast(sold) : new Moments(sold, Variance: 0);
        _belief.Surprise = soldOut ? _belief.Surprise - Math.Log(forecast.Tail(sold)) : 0;

        var spikeLimit = forecast.UpperLimit(AdaptiveTuning.Spikes.Deviations);
        return demand with { Mean = _belief.LimitSpike(demand.Mean, spikeLimit) };
    }

    private void WatchForShift(in PeriodSales period, double demand)
    {
        // An alarm states the new level, so it waits a few periods for the shelf to outlast demand.
        var mustWait = period.SoldOut && _belief.StockOutsInARow < AdaptiveTuning.Shifts.MostStockOutsAwaited;
        var ceiling = mustWait ? plan.Thresholds.Alarm : double.PositiveInfinity;
        _belief.Shifts.Update(in period, demand, _belief.Levels.Dispersion, ceiling);
        Alarm = Statistic > plan.Thresholds.Alarm;
    }

    private Shift Switch()
    {
        var shift = _belief.Shifts.LikeliestShift();

        // The run may begin with a few periods from before the change, which the latest level has already left behind.
        var direction = Math.Sign(shift.LevelAfter - shift.LevelBefore);
        var overshoot = (_belief.Levels.Level - shift.LevelAfter) * direction;
        if (overshoot > AdaptiveTuning.Shifts.OvershootErrors * _belief.Levels.StandardError)
        {
            shift = shift with { LevelAfter = _belief.Levels.Level, Periods = 1 };
        }

        _belief.Levels.Restart(shift.LevelAfter, shift.Periods);
        _belief.Shifts.Restart();
        return shift;
    }

    private int Order(int stock, long position)
    {
        var hasHistory = !_belief.Levels.IsEmpty;
        var nominalOrder = hasHistory ? OrderFor(levelRatio: 1, stock, position) : 0;
        var order = nominalOrder;

        var probeRatio = hasHistory && plan.Probing ? ProbeRule.LevelRatio(in _belief, plan) : 1;
        if (probeRatio > 1)
        {
            order = Math.Max(order, OrderFor(probeRatio, stock, position));
        }

        var wouldStayEmpty = order == 0 && position == 0 && plan.OrderRule.SalesPay;
        if (wouldStayEmpty && (!hasHistory || (plan.Probing && ProbeRule.IsTimeToLookAgain(in _belief, plan))))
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

    // The best order if the level were some multiple of the believed one.
    private int OrderFor(double levelRatio, int stock, long position)
    {
        ref var levels = ref _belief.Levels;
        var due = _orders is null ? [] : _orders.Due;
        var stockAtDelivery = new Moments(stock, Variance: 0);
        for (var period = 0; period < due.Length; period++)
        {
            var demandThen = levels.Forecast(levelRatio * _seasons.Factor(periodsAhead: period + 1));
            stockAtDelivery = OrderRule.StockAfterPeriod(stockAtDelivery, due[period], demandThen);
        }

        var believed = levels.Forecast(_seasons.Factor(periodsAhead: due.Length + 1));
        var demandAtDelivery = new Forecast(believed.Mean * levelRatio, believed.Dispersion);
        var doubt = levels.StandardError / levels.Level;
        return plan.OrderRule.Order(demandAtDelivery, stockAtDelivery, position, doubt);
    }
}
