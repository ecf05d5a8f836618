using QcdMdp.Effects;
using QcdMdp.Forecasting;
using QcdMdp.Inventory;
using QcdMdp.Keys;
using QcdMdp.Streaming;

namespace QcdMdp.Adaptive;

/// <summary>
/// The paper's three modes for inventory whose regimes are unknown: order for the belief, probe when the stock hides
/// the answer, and switch on a shift. The belief is the <see cref="Forecaster"/>'s, and the order
/// the <see cref="OrderRule"/>'s.
/// </summary>
internal sealed class AdaptiveController(AdaptivePlan plan) : Controller
{
    private const string RegimeName = "learned";

    /// <summary>More would only lengthen every message.</summary>
    private const int ForecastDecimals = 3;

    private readonly OutstandingOrders? _orders = OutstandingOrders.For(plan.Shelf.LeadTime);
    private readonly ShelfTerms? _terms = ShelfTerms.For(plan.Shelf);

    private HistoryJoin _history;

    public AdaptivePlan Plan => plan;

    public Forecaster Forecaster { get; } = new(plan.Forecasts);

    /// <summary>
    /// Where an empty shelf has just followed a history: the chance that its last zeros were a stock-out.
    /// </summary>
    public double ChanceOfHiddenStockOut { get; private set; }

    public override double Statistic => Forecaster.Statistic;

    internal override StateIdentity Identity => plan.Identity;

    /// <summary>The periods from now until the order after this one can arrive.</summary>
    public int PeriodsCovered => Shelf.LeadTime + plan.OrderRule.Terms.Periods;

    private InventorySettings Shelf => plan.Shelf;

    /// <summary>The factor of the seasons and the holidays that the controller now holds for some period.</summary>
    public double FactorAt(long step, DateTimeOffset? time)
    {
        var days = Forecaster.Seasons.Dates.DaysOf(periodsAhead: 0, daysAhead: 0);
        days = time is { } start ? days with { First = DateOnly.FromDateTime(start.DateTime).DayNumber } : default;
        return Forecaster.Seasons.FactorAt(step, time) * Forecaster.Effects.OccasionFactor(days);
    }

    /// <summary>Makes a step one after which an order may be placed, and counts later reviews from it.</summary>
    public void StartReviewsAt(long step) => _terms?.Reviews.StartAt(step);

    /// <summary>Learns from a past period, and advises nothing.</summary>
    public void Watch(in Observation observation) => Follow(in observation, observation.Step - LastStep);

    /// <summary>Ends the past. The key is then as good as new to any step, but keeps what it has learned.</summary>
    public void EndHistory()
    {
        _history = HistoryJoin.After(LastStep);
        LastStep = 0;
    }

    /// <summary>Answers a request as at a review, and says what risks the order leaves.</summary>
    public Decision Review(in Observation request, out OrderRisks risks)
    {
        var stepsOn = JoinHistory(in request);
        Follow(in request, stepsOn);
        var supply = SupplyAfter(in request, stepsOn);
        var outlook = Forecaster.LookAhead(
            PeriodsCovered,
            stackalloc ComingPeriod[Shelf.PeriodsForeseen],
            request.Ahead
        );
        var cover = new OrderCover(
            in outlook,
            in supply,
            plan.OrderRule.Terms,
            stackalloc CourseCover[outlook.Courses.Length]
        );
        var decision = Decide(in request, in supply, isReview: true, findings: default);
        risks = new OrderRisks(cover.ChanceOfRunningOutEarly, cover.ChanceOfRunningOut(decision.Action));
        return decision;
    }

    internal override Impossibility Accept(in Observation observation, out Decision decision)
    {
        var stepsOn = JoinHistory(in observation);
        var (impossibility, findings) = Follow(in observation, stepsOn);
        var isReview = _terms?.Reviews.IsReview(observation.Step, Forecaster.Seasons.Day) ?? true;
        decision = Decide(in observation, SupplyAfter(in observation, stepsOn), isReview, in findings);
        return impossibility;
    }

    internal override Notice? NoticeAbout(in Observation observation)
    {
        var effects = plan.Forecasts.Effects;
        var name = effects.StrangeNameIn(observation.Drivers)
            ?? effects.StrangeNameIn(observation.Ahead is [var next, ..] ? next : null);
        return name is null
            ? null
            : KeyNotices.UnknownDriver(in observation, name, [.. effects.Drivers.Select(driver => driver.Name)]);
    }

    internal override void Prepare()
    {
        // A controller with no key of its own goes by that of its observations.
        if (Key.Length > 0)
        {
            Forecaster.Effects.Follow(Key);
        }
    }

    internal override void Restart()
    {
        Forecaster.Clear();
        _orders?.Clear();
        _terms?.Clear();
        _history = default;
    }

    internal override void SaveBelief(BinaryWriter writer)
    {
        Forecaster.Save(writer);
        OutstandingOrders.Save(_orders, writer);
        ShelfTerms.Save(_terms, writer);
        _history.Save(writer);
    }

    internal override void LoadBelief(BinaryReader reader, int version)
    {
        Forecaster.Load(reader, version);
        OutstandingOrders.Load(_orders, reader);
        if (version >= StateVersion.ShopTerms)
        {
            ShelfTerms.Load(_terms, reader, version);
            _history.Load(reader);
        }
    }

    private protected override string? ModelRefusal(in Observation observation) =>
        Shelf.Refusal(in observation) ?? plan.Forecasts.Effects.Refusal(in observation);

    // Returns how many periods the observation is after the last.
    private long JoinHistory(in Observation observation)
    {
        if (!_history.IsWaiting)
        {
            return observation.Step - LastStep;
        }

        if (observation.State == 0)
        {
            ChanceOfHiddenStockOut = Forecaster.SuspectStockOut();
        }

        StartReviewsAt(observation.Step);
        return _history.Join(in observation, Forecaster.Seasons.Dates.PeriodsUntil(observation.Time));
    }

    private (Impossibility, Findings) Follow(in Observation observation, long stepsOn)
    {
        LastStep = observation.Step;
        var isTransition = observation.Action.HasValue;
        Forecaster.MoveTo(
            observation.Key,
            observation.Step + _history.StepOffset,
            stepsOn,
            observation.Time,
            isTransition
        );
        var outcome = isTransition ? Learn(in observation) : default;
        _terms?.Follow(in observation, stepsOn, Forecaster);
        return outcome;
    }

    private (Impossibility, Findings) Learn(in Observation transition)
    {
        if (transition.LateSales is { } lateSales)
        {
            Forecaster.Correct(lateSales);
        }

        if (transition.Closed)
        {
            return (Impossibility.None, Forecaster.PassClosedPeriod());
        }

        if (transition.StockImpossibility is var impossibility and not Impossibility.None)
        {
            return (impossibility, default);
        }

        var soldLate = transition.LateSales is [var ofThisPeriod, ..] ? ofThisPeriod : 0;
        var sold = (transition.Demand ?? transition.UnitsSold) + soldLate;
        return (Impossibility.None, Forecaster.Learn(sold, transition.HidesDemand, transition.Drivers));
    }

    private Supply SupplyAfter(in Observation observation, long stepsOn)
    {
        var stock = observation.NextState ?? observation.State;
        var dueInLeadTime = observation.Due is { } dated
            ? _orders?.Replace(dated) ?? 0
            : _orders?.Advance(stepsOn, observation.OnOrder) ?? 0;
        var onOrder = observation.UnitsOnOrder ?? dueInLeadTime;
        return new Supply
        {
            Stock = stock - (_terms?.Ages?.OutOfDate ?? 0),
            Due = _orders is null ? [] : _orders.Due,
            DueLater = (int)(onOrder - dueInLeadTime - DueAfterNextOrder(observation.Due)),
            Position = stock + onOrder,
            Ages = _terms?.Ages,
        };
    }

    /// <summary>
    /// What comes no sooner than the next order could is of no use to the periods that this one covers.
    /// </summary>
    private long DueAfterNextOrder(IReadOnlyList<int>? due)
    {
        var shelf = plan.Shelf;
        var units = 0L;
        for (var period = shelf.LeadTime + shelf.ReviewPeriod; period < due?.Count; period++)
        {
            units += due[period];
        }

        return units;
    }

    // How many times as bad running out is, because it also hides demand. What not knowing has cost grows with the
    // doubt about the level, and with the periods for which that has been hidden.
    private double Curiosity(bool wouldStayEmpty)
    {
        ref readonly var belief = ref Forecaster.Belief;

        // Each period of hidden demand counts as a nat, on top of how improbable the stock-outs were.
        var suspicion = Math.Max(belief.FloorsInARow + belief.SurpriseOfFloors, Statistic);
        var isSuspicious = suspicion > plan.Thresholds.Probe || !belief.HasLevel;
        if (!plan.Probing || belief.FloorsInARow == 0 || !isSuspicious || belief.UsualLevel.IsEmpty)
        {
            return 1;
        }

        // An order that is on its way may yet show the answer, so the periods until its effect is seen do not count.
        var periodsHidden =
            Math.Max(0.0, belief.FloorsInARow - PeriodsCovered + 1) / (wouldStayEmpty ? 1 : PeriodsCovered);
        var (level, variance) = belief.Level;
        var shareInDoubt = variance / (variance + (level * belief.Noise.At(level)));

        // What an empty shelf may be missing is the whole profit of an item, which grows with the margin.
        var terms = plan.OrderRule.Terms;
        var worth = OrderTuning.ProbeWorth * (wouldStayEmpty ? terms.Margin : terms.ShareOfProbe);
        return 1 + (worth * periodsHidden * shareInDoubt);
    }

    // The order, and whether it is larger than the belief alone calls for.
    private (OrderChoice Choice, bool IsProbe) Choose(in Outlook outlook, in Supply supply)
    {
        var rule = plan.OrderRule;
        var account = _terms?.Account ?? default;
        var cover = new OrderCover(in outlook, in supply, rule.Terms, stackalloc CourseCover[outlook.Courses.Length]);
        var nominal = rule.Order(in cover, account, curiosity: 1);
        var wouldStayEmpty = nominal.Order == 0 && supply.Position == 0;
        if (Forecaster.Belief.UsualLevel.IsEmpty && wouldStayEmpty && rule.SalesPay)
        {
            // Nothing can be learned of a new item until it has been on the shelf.
            var smallest = Shelf.LegalOrder(1, position: 0);
            return (new OrderChoice(smallest, Wanted: 1), IsProbe: smallest > 0);
        }

        var curiosity = Curiosity(wouldStayEmpty);
        var probe = curiosity > 1 ? rule.Order(in cover, account, curiosity) : nominal;
        return probe.Order > nominal.Order ? (probe, IsProbe: true) : (nominal, IsProbe: false);
    }

    private Decision Decide(in Observation observation, in Supply supply, bool isReview, in Findings findings)
    {
        var outlook = Forecaster.LookAhead(
            PeriodsCovered,
            stackalloc ComingPeriod[Shelf.PeriodsForeseen],
            observation.Ahead
        );
        var (choice, isProbe) = Choose(in outlook, in supply);
        var change = findings.Change;
        var order = isReview ? choice.Order : 0;
        _orders?.Place(order);
        _terms?.Expected = supply.Due is [var next, ..] ? next : order;

        Alarm = change is not null;
        var orderMode = isProbe && isReview ? Mode.Probe : Mode.Nominal;
        Mode = Alarm ? Mode.Switched : orderMode;
        var upTo = Math.Floor(supply.Position + choice.Wanted + 0.5);
        return new Decision
        {
            Key = observation.Key,
            Id = observation.Id,
            Step = observation.Step,
            State = observation.NextState ?? observation.State,
            Action = order,
            Mode = Mode,
            Regime = RegimeName,
            Statistic = Statistic,
            Alarm = Alarm,
            Verdict = findings.Verdict,
            ChangedAt = change?.FirstStep - _history.StepOffset,

            // A decision holds a level of single precision without allocating.
            LevelBefore = (float?)change?.LevelBefore,
            LevelAfter = (float?)change?.LevelAfter,
            Forecast = Math.Round(outlook.NextMean, ForecastDecimals),
            UpTo = (int)Math.Clamp(upTo, 0, Shelf.Limit),
        };
    }
}
