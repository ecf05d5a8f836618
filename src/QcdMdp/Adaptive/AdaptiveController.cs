using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>
/// The paper's three modes for inventory whose regimes are unknown: order for the belief, probe when the stock hides
/// the answer, and switch on a shift. The belief is <see cref="DemandLearner"/>'s, and the order
/// <see cref="OrderPlanner"/>'s.
/// </summary>
internal sealed class AdaptiveController(AdaptivePlan plan) : Controller
{
    private const string RegimeName = "learned";

    /// <summary>More would only lengthen every message.</summary>
    private const int ForecastDecimals = 3;

    private readonly OutstandingOrders? _orders = OutstandingOrders.For(plan.Shelf.LeadTime);
    private readonly ShelfTerms? _terms = ShelfTerms.For(plan.Shelf);

    // Looked up at the first observation, since a controller that is made by hand has no key until then.
    private ItemSeason? _season;
    private HistoryJoin _history;

    public DemandLearner Learner { get; } = new(plan);

    public override double Statistic => Learner.Belief.Shifts.Statistic;

    internal override StateIdentity Identity => Learner.Plan.Identity;

    private InventorySettings Shelf => Learner.Plan.Shelf;

    /// <summary>The seasonal factor that the controller now holds for some period.</summary>
    public double FactorAt(long step, DateTimeOffset? time) => Learner.Seasons.FactorAt(step, time);

    /// <summary>True if the shop has lately been closed at that period's place in a cycle.</summary>
    public bool IsClosedAt(long step, DateTimeOffset? time) => Learner.Seasons.IsClosedAt(step, time);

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

    /// <summary>Answers a request as at a review, and says what the order is to cover.</summary>
    public Decision Review(in Observation request, out OrderCover cover)
    {
        var stepsOn = JoinHistory(in request);
        Follow(in request, stepsOn);
        var supply = SupplyAfter(in request, stepsOn);
        cover = new OrderCover(Shelf, supply, Learner.Outlook());
        return Decide(in request, supply, isReview: true, shift: null);
    }

    internal override Impossibility Accept(in Observation observation, out Decision decision)
    {
        var stepsOn = JoinHistory(in observation);
        var (impossibility, shift, verdict) = Follow(in observation, stepsOn);
        var isReview = _terms?.Reviews.IsReview(observation.Step, Learner.Seasons.Day) ?? true;
        decision = Decide(in observation, SupplyAfter(in observation, stepsOn), isReview, shift) with
        {
            Verdict = verdict,
        };
        return impossibility;
    }

    internal override void Restart()
    {
        Learner.Clear();
        _orders?.Clear();
        _terms?.Clear();
        _history = default;
    }

    internal override void SaveBelief(BinaryWriter writer)
    {
        Learner.Save(writer);
        OutstandingOrders.Save(_orders, writer);
        ShelfTerms.Save(_terms, writer);
        _history.Save(writer);
    }

    internal override void LoadBelief(BinaryReader reader, int version)
    {
        Learner.Load(reader, version);
        OutstandingOrders.Load(_orders, reader);
        if (version >= StateVersion.ShopTerms)
        {
            ShelfTerms.Load(_terms, reader);
            _history.Load(reader);
        }
    }

    private protected override string? ModelRefusal(in Observation observation) => Shelf.Refusal(in observation);

    // Returns how many periods the observation is after the last.
    private long JoinHistory(in Observation observation)
    {
        if (!_history.IsWaiting)
        {
            return observation.Step - LastStep;
        }

        StartReviewsAt(observation.Step);
        return _history.Join(in observation, Learner.Seasons.PeriodsUntil(observation.Time));
    }

    private (Impossibility, Shift?, Verdict?) Follow(in Observation observation, long stepsOn)
    {
        var isTransition = observation.Action.HasValue;
        var step = observation.Step + _history.StepOffset;
        LastStep = observation.Step;
        _season ??= Learner.Plan.Learned?.SeasonOf(observation.Key);
        Learner.Seasons.MoveTo(step, stepsOn, observation.Time, traded: isTransition);
        Learner.Follow(_season, hasMovedOn: stepsOn > 0);
        _terms?.Follow(in observation, stepsOn, Learner);
        if (!isTransition)
        {
            return default;
        }

        if (observation.LateSales is { } lateSales)
        {
            Learner.Correct(step, lateSales);
        }

        if (observation.Closed)
        {
            Learner.PassClosedPeriod();
            return default;
        }

        if (observation.StockImpossibility is var impossibility and not Impossibility.None)
        {
            return (impossibility, null, null);
        }

        var soldLate = observation.LateSales is [var ofThisPeriod, ..] ? ofThisPeriod : 0;
        var sold = (observation.Demand ?? observation.UnitsSold) + soldLate;
        var (shift, verdict) = Learner.Learn(step, sold, observation.HidesDemand);
        return (Impossibility.None, shift, verdict);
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
        var shelf = Learner.Plan.Shelf;
        var units = 0L;
        for (var period = shelf.LeadTime + shelf.ReviewPeriod; period < due?.Count; period++)
        {
            units += due[period];
        }

        return units;
    }

    private Decision Decide(in Observation observation, Supply supply, bool isReview, Shift? shift)
    {
        var (choice, isProbe) = new OrderPlanner(Learner, supply, _terms?.Account ?? default).Choose();
        var order = isReview ? choice.Order : 0;
        _orders?.Place(order);
        if (_terms is not null)
        {
            _terms.Account.Plan(isReview ? choice.ExcessLoss : 0);
            _terms.Expected = supply.Due is [var next, ..] ? next : order;
        }

        Alarm = shift is not null;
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
            ChangedAt = shift?.FirstStep - _history.StepOffset,

            // A decision holds a level of single precision without allocating.
            LevelBefore = (float?)shift?.LevelBefore,
            LevelAfter = (float?)shift?.LevelAfter,
            Forecast = Math.Round(Learner.NextMean, ForecastDecimals),
            UpTo = (int)Math.Clamp(upTo, 0, Shelf.Limit),
        };
    }
}
