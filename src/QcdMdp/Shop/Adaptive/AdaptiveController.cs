using QcdMdp.Effects;
using QcdMdp.Forecasting;
using QcdMdp.Inventory;
using QcdMdp.Keys;
using QcdMdp.Streaming;
using QcdMdp.Suppliers;

namespace QcdMdp.Adaptive;

/// <summary>
/// The paper's three modes for inventory whose regimes are unknown: order for the belief, probe when the stock hides
/// the answer, and switch on a shift. The belief is the <see cref="Forecaster"/>'s, the open orders are the
/// <see cref="Supplier"/>'s, and the order the <see cref="OrderRule"/>'s.
/// </summary>
internal sealed class AdaptiveController(AdaptivePlan plan) : Controller
{
    private const string RegimeName = "learned";

    /// <summary>More would only lengthen every message.</summary>
    private const int ForecastDecimals = 3;

    private readonly Supplier _supplier = new(plan.Supplier);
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
    public void Watch(in Observation observation)
    {
        Follow(in observation, observation.Step - LastStep);

        // No advice was given, so only what the plant itself says of its orders can teach.
        if (observation is { Ordered: null, UnitsOnOrder: null })
        {
            _supplier.Clear();
        }
    }

    /// <summary>Ends the past. The key is then as good as new to any step, but keeps what it has learned.</summary>
    public void EndHistory()
    {
        _history = HistoryJoin.After(LastStep);
        LastStep = 0;
    }

    /// <summary>Answers a request as at a review, with the risks that the order leaves.</summary>
    /// <param name="request">The request.</param>
    /// <param name="listed">The open orders, if the plant has listed them with their ages.</param>
    /// <param name="inquiry">What else is asked.</param>
    public Choice Review(in Observation request, IReadOnlyList<BookEntry>? listed, Inquiry inquiry)
    {
        Follow(in request, JoinHistory(in request));
        return Choose(in request, listed, inquiry);
    }

    internal override Impossibility Accept(in Observation observation, out Decision decision)
    {
        var stepsOn = JoinHistory(in observation);
        var (impossibility, findings) = Follow(in observation, stepsOn);
        var isReview = _terms?.Reviews.IsReview(observation.Step, Forecaster.Seasons.Day) ?? true;
        decision = Decide(in observation, Choose(in observation, listed: null, inquiry: null), isReview, in findings);
        return impossibility;
    }

    internal override Notice? NoticeAbout(in Observation observation)
    {
        var effects = plan.Forecasts.Effects;
        var name = effects.StrangeNameIn(observation.Drivers)
            ?? effects.StrangeNameIn(observation.Ahead is [var next, ..] ? next : null);
        return name is null
            ? SupplierNotices.About(in observation, _supplier.News, Forecaster.Seasons.Dates.DaysApart)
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
        _supplier.Clear();
        _terms?.Clear();
        _history = default;
    }

    internal override void SaveBelief(BinaryWriter writer)
    {
        Forecaster.Save(writer);
        _supplier.Save(writer);
        ShelfTerms.Save(_terms, writer);
        _history.Save(writer);
    }

    internal override void LoadBelief(BinaryReader reader, int version)
    {
        Forecaster.Load(reader, version);
        if (version < StateVersion.Explanations)
        {
            _supplier.LoadSchedule(reader);
        }
        else
        {
            _supplier.Load(reader);
        }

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

        if (observation.State == 0 && !Shelf.Backorders)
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
        _supplier.Follow(in observation, stepsOn);
        _terms?.Follow(in observation, stepsOn, Forecaster, _supplier.News);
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
        return (
            Impossibility.None,
            Forecaster.Learn(sold, transition.HidesDemand && !Shelf.Backorders, transition.Drivers)
        );
    }

    private Choice Choose(in Observation observation, IReadOnlyList<BookEntry>? listed, Inquiry? inquiry)
    {
        var hasLateOrders = listed is not null && OpenOrders.AnyLate(listed, plan.Supplier);
        var supplier = _supplier.Outlook(stackalloc double[_supplier.RoomNeeded], hasLateOrders);
        Span<BookEntry> room = listed is null
            ? stackalloc BookEntry[_supplier.MostOpen + (observation.Due is null ? 0 : OpenOrders.MostDated)]
            : listed.ToArray();
        var pipeline = new Pipeline
        {
            Stock = observation.NextState ?? observation.State,
            Ages = _terms?.Ages,
            Supplier = supplier,
            Open = listed is null ? OpenOrders.Of(_supplier, in supplier, observation.Due, room) : room,
        };
        var rule = plan.OrderRule;
        var periodsCovered = supplier.LeadTime + rule.Terms.Periods;
        var periodsForeseen = Math.Min(Forecaster.MaxHorizon, Shelf.PeriodsForeseenAt(pipeline.Reach));
        var outlook = Forecaster.LookAhead(periodsCovered, stackalloc ComingPeriod[periodsForeseen], observation.Ahead);
        var cover = pipeline.Cover(
            in outlook,
            rule,
            Shelf.ReviewPeriod,
            stackalloc CourseCover[pipeline.MostCourses(in outlook)]
        );
        var (chosen, isProbe) = ChooseOrProbe(in cover, periodsCovered);
        if (inquiry?.Prices is { } prices)
        {
            var priced = prices.Priced(Shelf);
            var pricedRule = new OrderRule(priced, plan.Discount);
            var pricedCover = pipeline.Cover(
                in outlook,
                pricedRule,
                Shelf.ReviewPeriod,
                new CourseCover[pipeline.MostCourses(in outlook)]
            );
            prices.WorkOut(in pricedCover, priced, pricedRule.Terms, chosen);
        }

        var order = inquiry?.Order ?? chosen.Order;
        var upTo = (int)Math.Clamp(Math.Floor(cover.Position + chosen.Wanted + 0.5), 0, Shelf.Limit);
        return new Choice(order, isProbe && order >= chosen.Order, upTo, Math.Round(outlook.NextMean, ForecastDecimals))
        {
            PeriodsCovered = periodsCovered,
            LeadTime = supplier.IsInDoubt ? Math.Round(supplier.Orders.Mean, 1) : null,
            Overdue = (int)Math.Min(Math.Round(pipeline.Overdue) + _supplier.WrittenOff, ObservationRules.MaxUnits),
            Risks = inquiry is not null
                ? new OrderRisks(cover.ChanceOfRunningOutEarly, cover.ChanceOfRunningOut(order))
                : default,
        };
    }

    // The order, and whether it is larger than the belief alone calls for.
    private (OrderChoice Choice, bool IsProbe) ChooseOrProbe(in OrderCover cover, int periodsCovered)
    {
        var rule = plan.OrderRule;
        var account = _terms?.Account ?? default;
        var nominal = rule.Order(in cover, account, curiosity: 1);
        var wouldStayEmpty = nominal.Order == 0 && cover.Position == 0;
        if (Forecaster.Belief.UsualLevel.IsEmpty && wouldStayEmpty && rule.SalesPay && !Shelf.Backorders)
        {
            // Nothing can be learned of a new item until it has been on the shelf.
            var smallest = Shelf.LegalOrder(1, position: 0);
            return (new OrderChoice(smallest, Wanted: 1), IsProbe: smallest > 0);
        }

        var curiosity = Curiosity.Of(Forecaster, plan, periodsCovered, wouldStayEmpty);
        var probe = curiosity > 1 ? rule.Order(in cover, account, curiosity) : nominal;
        return probe.Order > nominal.Order ? (probe, IsProbe: true) : (nominal, IsProbe: false);
    }

    private Decision Decide(in Observation observation, in Choice choice, bool isReview, in Findings findings)
    {
        var change = findings.Change;
        var order = isReview ? choice.Order : 0;
        _supplier.Advise(order);
        Alarm = change is not null;
        var orderMode = choice.IsProbe && isReview ? Mode.Probe : Mode.Nominal;
        Mode = Alarm ? Mode.Switched : orderMode;
        var speaksOfSupplier = _supplier.IsToldOrders || choice.LeadTime is not null || choice.Overdue > 0;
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
            Forecast = choice.Forecast,
            UpTo = choice.UpTo,
            LeadTime = speaksOfSupplier ? choice.LeadTime ?? plan.Supplier.Usual : null,
            Overdue = speaksOfSupplier ? choice.Overdue : null,
        };
    }
}
