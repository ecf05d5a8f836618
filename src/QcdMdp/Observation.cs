using System.Runtime.InteropServices;

namespace QcdMdp;

/// <summary>What a plant reports: one transition, or a request for an action.</summary>
/// <remarks>
/// For inventory, <see cref="State"/> is opening stock, <see cref="Action"/> the units that reached the shelf and
/// <see cref="NextState"/> closing stock.
/// </remarks>
[StructLayout(LayoutKind.Auto)]
public readonly record struct Observation
{
    // Nullable fields would double the size, and a pipeline copies the struct at every stage.
    private readonly int _action;
    private readonly int _nextState;
    private readonly double _reward;
    private readonly int _onOrder;
    private readonly int _demand;
    private readonly long _ticks;
    private readonly short _offsetMinutes;
    private readonly OptionalField _given;

    // Null unless one of them is given, so that equal observations have equal fields.
    private readonly RareObservationFields? _rare;

    /// <summary>Creates a transition.</summary>
    public Observation(string key, long step, int state, int action, int nextState)
    {
        Key = key;
        Step = step;
        State = state;
        _action = action;
        _nextState = nextState;
        _given = OptionalField.Action | OptionalField.NextState;
    }

    /// <summary>The plant or item.</summary>
    public string Key { get; init; }

    /// <summary>Any text that names this message. It is echoed on the decision, and plays no other part.</summary>
    public string? Id
    {
        get => _rare?.Id;
        init => _rare = value == Id ? _rare : (Rare with { Id = value }).OrNull();
    }

    /// <summary>
    /// Counts the key's transitions from 1. A request carries the number of the last one, so 0 at the start.
    /// </summary>
    public long Step { get; init; }

    /// <summary>The state before the transition; in a request, the present state.</summary>
    public int State { get; init; }

    /// <summary>What was really done, which may differ from what was advised. Null in a request.</summary>
    public int? Action
    {
        get => Has(OptionalField.Action) ? _action : null;
        init
        {
            _action = value.GetValueOrDefault();
            _given = With(OptionalField.Action, value.HasValue);
        }
    }

    /// <summary>The state after the transition. Null in a request.</summary>
    public int? NextState
    {
        get => Has(OptionalField.NextState) ? _nextState : null;
        init
        {
            _nextState = value.GetValueOrDefault();
            _given = With(OptionalField.NextState, value.HasValue);
        }
    }

    /// <summary>
    /// What the step paid (a cost counts as negative). Evidence where the scenario detects from rewards.
    /// </summary>
    public double? Reward
    {
        get => Has(OptionalField.Reward) ? _reward : null;
        init
        {
            _reward = value.GetValueOrDefault();
            _given = With(OptionalField.Reward, value.HasValue);
        }
    }

    /// <summary>
    /// Units ordered and not yet received. Left out, the controller assumes that its own advice was followed.
    /// </summary>
    public int? OnOrder
    {
        get => Has(OptionalField.OnOrder) ? _onOrder : null;
        init
        {
            _onOrder = value.GetValueOrDefault();
            _given = With(OptionalField.OnOrder, value.HasValue);
        }
    }

    /// <summary>
    /// For the adaptive controller, in place of <see cref="OnOrder"/>: the units that arrive at the start of each of
    /// the coming periods.
    /// </summary>
    public IReadOnlyList<int>? Due
    {
        get => _rare?.Due;
        init
        {
            _rare = value == Due ? _rare : (Rare with { Due = value }).OrNull();
            _given = With(OptionalField.Due, value is not null);
        }
    }

    /// <summary>
    /// For the adaptive controller for inventory: the units really ordered at the start of this period. Left out, it
    /// follows from <see cref="OnOrder"/> and what arrived, or else is the advice.
    /// </summary>
    public int? Ordered
    {
        get => _rare?.Ordered;
        init
        {
            _rare = value == Ordered ? _rare : (Rare with { Ordered = value }).OrNull();
            _given = With(OptionalField.Ordered, value.HasValue);
        }
    }

    /// <summary>The period's whole demand, lost sales included, where it is known.</summary>
    public int? Demand
    {
        get => Has(OptionalField.Demand) ? _demand : null;
        init
        {
            _demand = value.GetValueOrDefault();
            _given = With(OptionalField.Demand, value.HasValue);
        }
    }

    /// <summary>
    /// For inventory: the units thrown away in the period. They are not demand, and a shelf that they leave empty has
    /// not run out.
    /// </summary>
    public int? Waste
    {
        get => _rare?.Waste;
        init
        {
            _rare = value == Waste ? _rare : (Rare with { Waste = value }).OrNull();
            _given = With(OptionalField.Waste, value.HasValue);
        }
    }

    /// <summary>
    /// For the adaptive controller for inventory: sales that were reported late, and so are in no period's stock
    /// figures. The first entry is added to this period's demand, the second to that of the period before, and so on.
    /// </summary>
    public IReadOnlyList<int>? LateSales
    {
        get => _rare?.LateSales;
        init
        {
            _rare = value == LateSales ? _rare : (Rare with { LateSales = value }).OrNull();
            _given = With(OptionalField.LateSales, value is not null);
        }
    }

    /// <summary>
    /// True if nobody could buy in the period. It is no evidence, but seasons and orders on the way move on.
    /// </summary>
    public bool Closed
    {
        get => Has(OptionalField.Closed);
        init => _given = With(OptionalField.Closed, value);
    }

    /// <summary>
    /// For inventory: false if the item could not be had for some of the period, whatever the stock figures say. Its
    /// sales, or its <see cref="Demand"/>, are then only a floor. True unless it is set.
    /// </summary>
    public bool InStock
    {
        get => !Has(OptionalField.OutOfStock);
        init => _given = With(OptionalField.OutOfStock, !value);
    }

    /// <summary>
    /// For the adaptive controller for inventory: this period's values of the scenario's
    /// <see cref="Scenario.Drivers"/>. They come before the calendar. <c>factor</c> and <c>closed</c> (1 or 0) may be
    /// given too, as in a calendar.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Drivers
    {
        get => _rare?.Drivers;
        init => _rare = value == Drivers ? _rare : (Rare with { Drivers = value }).OrNull();
    }

    /// <summary>The same for each of the coming periods, from the next. They count for this decision alone.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double>>? Ahead
    {
        get => _rare?.Ahead;
        init => _rare = value == Ahead ? _rare : (Rare with { Ahead = value }).OrNull();
    }

    /// <summary>For a general MDP: the actions that may be taken next. The decision is one of them.</summary>
    public IReadOnlyList<int>? Allowed
    {
        get => _rare?.Allowed;
        init => _rare = value == Allowed ? _rare : (Rare with { Allowed = value }).OrNull();
    }

    /// <summary>
    /// For a general MDP: what your own rule would do next. A fitted plan leaves it only for what its log proves
    /// better.
    /// </summary>
    public int? Fallback
    {
        get => _rare?.Fallback;
        init => _rare = value == Fallback ? _rare : (Rare with { Fallback = value }).OrNull();
    }

    /// <summary>For a general MDP: true asks for the decision's <see cref="Decision.Reason"/>.</summary>
    public bool Explain
    {
        get => Has(OptionalField.Explain);
        init => _given = With(OptionalField.Explain, value);
    }

    /// <summary>When the period began. Gives the weekday or month for seasonality.</summary>
    public DateTimeOffset? Time
    {
        get => Has(OptionalField.Time) ? new DateTimeOffset(_ticks, TimeSpan.FromMinutes(_offsetMinutes)) : null;
        init
        {
            _ticks = value?.Ticks ?? 0;
            _offsetMinutes = (short)(value?.TotalOffsetMinutes ?? 0);
            _given = With(OptionalField.Time, value.HasValue);
        }
    }

    /// <summary>In a request: first return the key to its starting belief.</summary>
    public bool Reset
    {
        get => Has(OptionalField.Reset);
        init => _given = With(OptionalField.Reset, value);
    }

    /// <summary>
    /// In a request: the key has ended. It gets no decision and is forgotten, so its next observation starts it afresh.
    /// </summary>
    public bool Retire
    {
        get => Has(OptionalField.Retire);
        init => _given = With(OptionalField.Retire, value);
    }

    /// <summary>
    /// True for a transition with nothing optional but a time: the usual case, which needs the fewest checks.
    /// </summary>
    internal bool IsBareTransition =>
        (_given & ~OptionalField.Time) == (OptionalField.Action | OptionalField.NextState);

    /// <summary>The units on order, however they were given.</summary>
    internal long? UnitsOnOrder => Due is { } due ? ObservationRules.Total(due) : OnOrder;

    /// <summary>For a transition of inventory: what left the shelf and was not thrown away.</summary>
    internal long UnitsSold => (long)State + _action - _nextState - UnitsWasted;

    /// <summary>For a transition of inventory: true if demand may have been more than it shows.</summary>
    internal bool HidesDemand => !InStock || (_nextState == 0 && UnitsWasted == 0 && !Has(OptionalField.Demand));

    /// <summary>For a transition of inventory: why its own figures cannot all be true.</summary>
    internal Impossibility StockImpossibility
    {
        get
        {
            if (UnitsSold < 0)
            {
                return Impossibility.StockAppeared;
            }

            return UnitsSold > Demand ? Impossibility.DemandBelowSales : Impossibility.None;
        }
    }

    private int UnitsWasted => Waste.GetValueOrDefault();

    private RareObservationFields Rare => _rare ?? RareObservationFields.None;

    /// <summary>Creates a request for an action, which carries no evidence. This is how a plant starts.</summary>
    public static Observation Request(string key, long step, int state) =>
        new()
        {
            Key = key,
            Step = step,
            State = state,
        };

    private bool Has(OptionalField optional) => (_given & optional) != 0;

    private OptionalField With(OptionalField optional, bool isGiven) =>
        isGiven ? _given | optional : _given & ~optional;

    [Flags]
    private enum OptionalField : ushort
    {
        Action = 1,
        NextState = 2,
        Reward = 4,
        OnOrder = 8,
        Demand = 16,
        Time = 32,
        Waste = 64,
        Closed = 128,
        OutOfStock = 256,
        Due = 512,
        LateSales = 1024,
        Reset = 2048,
        Retire = 4096,
        Ordered = 8192,
        Explain = 16384,
    }
}
