using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QcdMdp;

/// <summary>The controller's answer to one <see cref="Observation"/>.</summary>
[StructLayout(LayoutKind.Auto)]
public readonly record struct Decision
{
    private const int OverdueBits = 20;
    private const uint OverdueMask = (1 << OverdueBits) - 1;
    private const double LongestPackedLeadTime = 400;

    // Nullable fields would double the size, and a pipeline copies the struct at every stage. So what a controller
    // gives is packed, without allocating, and only what does not fit goes behind the reference.
    private readonly int _changedAt;
    private readonly float _levelBefore;
    private readonly float _levelAfter;
    private readonly int _upTo;

    // The lead time in tenths and the units overdue, side by side. Each is 1 more than its value, and 0 for none.
    private readonly uint _supplier;
    private readonly byte _verdict;
    private readonly OptionalField _given;

    // The posterior or the forecast. No controller gives both.
    private readonly double _estimate;

    // Null, the id, or the RareFields.
    private readonly object? _rare;

    /// <summary>For the controllers that are told their regimes, with no more than the stores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Decision(string key, string? id, string regime, double? posterior)
    {
        Key = key;
        Regime = regime;
        _rare = id;
        _estimate = posterior.GetValueOrDefault();
        _given = posterior.HasValue ? OptionalField.Posterior : default;
    }

    /// <summary>The plant or item.</summary>
    public string Key { get; init; }

    /// <summary>The <see cref="Observation.Id"/> of the observation answered.</summary>
    public string? Id
    {
        get => _rare as string ?? Rare?.Id;
        init => _rare = Rare is { } rare ? rare with { Id = value } : value;
    }

    /// <summary>The step of the observation answered.</summary>
    public long Step { get; init; }

    /// <summary>Where the plant now is.</summary>
    public int State { get; init; }

    /// <summary>What to do next; for inventory, the units to order.</summary>
    public int Action { get; init; }

    /// <summary>Which policy chose the action.</summary>
    public Mode Mode { get; init; }

    /// <summary>The name of the regime taken to be in force.</summary>
    public string Regime { get; init; }

    /// <summary>The change-detection statistic. Always finite: it saturates at ±1e300.</summary>
    public double Statistic { get; init; }

    /// <summary>The probability that the change has happened, where the detector has a prior.</summary>
    public double? Posterior
    {
        get => Has(OptionalField.Posterior) ? _estimate : Rare?.Posterior;
        init
        {
            var fits = value.HasValue && !Has(OptionalField.Forecast);
            _estimate = fits ? value.GetValueOrDefault() : _estimate;
            _given = With(OptionalField.Posterior, fits);
            var rest = fits ? null : value;
            _rare = rest is null && Rare is null ? _rare : RareOrNew with { Posterior = rest };
        }
    }

    /// <summary>True on the one step where a change is declared.</summary>
    public bool Alarm { get; init; }

    /// <summary>With an alarm: the likeliest first step of the new regime.</summary>
    public long? ChangedAt
    {
        get => Has(OptionalField.ChangedAt) ? _changedAt : Rare?.ChangedAt;
        init
        {
            _changedAt = (int)value.GetValueOrDefault();
            var fits = _changedAt == value;
            _given = With(OptionalField.ChangedAt, fits);
            var rest = fits ? null : value;
            _rare = rest is null && Rare is null ? _rare : RareOrNew with { ChangedAt = rest };
        }
    }

    /// <summary>With an alarm of the adaptive controller: mean demand a period before the change.</summary>
    public double? LevelBefore
    {
        get => Has(OptionalField.LevelBefore) ? _levelBefore : Rare?.LevelBefore;
        init
        {
            _levelBefore = (float)value.GetValueOrDefault();
            var fits = _levelBefore == value;
            _given = With(OptionalField.LevelBefore, fits);
            var rest = fits ? null : value;
            _rare = rest is null && Rare is null ? _rare : RareOrNew with { LevelBefore = rest };
        }
    }

    /// <summary>With an alarm of the adaptive controller: mean demand a period since the change.</summary>
    public double? LevelAfter
    {
        get => Has(OptionalField.LevelAfter) ? _levelAfter : Rare?.LevelAfter;
        init
        {
            _levelAfter = (float)value.GetValueOrDefault();
            var fits = _levelAfter == value;
            _given = With(OptionalField.LevelAfter, fits);
            var rest = fits ? null : value;
            _rare = rest is null && Rare is null ? _rare : RareOrNew with { LevelAfter = rest };
        }
    }

    /// <summary>
    /// From the adaptive controller, once for each alarm, on a later step: whether that change lasted. An alarm that
    /// only undoes the last one carries <see cref="QcdMdp.Verdict.Passing"/> itself.
    /// </summary>
    public Verdict? Verdict
    {
        get => Has(OptionalField.Verdict) ? (Verdict)_verdict : null;
        init
        {
            _verdict = (byte)value.GetValueOrDefault();
            _given = With(OptionalField.Verdict, value.HasValue);
        }
    }

    /// <summary>From the adaptive controller for inventory: mean demand in the next period.</summary>
    public double? Forecast
    {
        get => Has(OptionalField.Forecast) ? _estimate : Rare?.Forecast;
        init
        {
            var fits = value.HasValue && !Has(OptionalField.Posterior);
            _estimate = fits ? value.GetValueOrDefault() : _estimate;
            _given = With(OptionalField.Forecast, fits);
            var rest = fits ? null : value;
            _rare = rest is null && Rare is null ? _rare : RareOrNew with { Forecast = rest };
        }
    }

    /// <summary>
    /// From the adaptive controller for inventory: the stock plus orders that it aims for. Packs, a minimum, an order
    /// cost or the wait for a review may keep the order from reaching it.
    /// </summary>
    public int? UpTo
    {
        get => Has(OptionalField.UpTo) ? _upTo : null;
        init
        {
            _upTo = value.GetValueOrDefault();
            _given = With(OptionalField.UpTo, value.HasValue);
        }
    }

    /// <summary>
    /// From the adaptive controller for inventory: the mean lead time that it now expects, to a tenth. It is given
    /// where the observation says what was ordered, or where that may differ from a fixed promise.
    /// </summary>
    public double? LeadTime
    {
        get => _supplier > OverdueMask ? ((_supplier >> OverdueBits) - 1) / 10.0 : Rare?.LeadTime;
        init
        {
            var tenths = Math.Round(10 * value.GetValueOrDefault());
            var fits = value is >= 0 and <= LongestPackedLeadTime && tenths / 10 == value;
            _supplier = (_supplier & OverdueMask) | (fits ? ((uint)tenths + 1) << OverdueBits : 0);
            var rest = fits ? null : value;
            _rare = rest is null && Rare is null ? _rare : RareOrNew with { LeadTime = rest };
        }
    }

    /// <summary>With <see cref="LeadTime"/>: the units on order that it no longer counts on.</summary>
    public int? Overdue
    {
        get => (_supplier & OverdueMask) > 0 ? (int)(_supplier & OverdueMask) - 1 : Rare?.Overdue;
        init
        {
            var fits = value is >= 0 and < (int)OverdueMask;
            _supplier = (_supplier & ~OverdueMask) | (fits ? (uint)value.GetValueOrDefault() + 1 : 0);
            var rest = fits ? null : value;
            _rare = rest is null && Rare is null ? _rare : RareOrNew with { Overdue = rest };
        }
    }

    /// <summary>
    /// True where a fitted plan has too little evidence. The action is then the <see cref="Observation.Fallback"/>, or
    /// else the logged rule's, or that of the nearest state which it knows.
    /// </summary>
    public bool Outside
    {
        get => Has(OptionalField.Outside);
        init => _given = With(OptionalField.Outside, value);
    }

    /// <summary>Why, if the observation asked for it with <see cref="Observation.Explain"/>.</summary>
    public DecisionReason? Reason
    {
        get => Rare?.Reason;
        init => _rare = value is null && Rare is null ? _rare : RareOrNew with { Reason = value };
    }

    private RareFields? Rare => _rare as RareFields;

    private RareFields RareOrNew => Rare ?? new RareFields { Id = Id };

    /// <summary>True if every property is equal.</summary>
    public bool Equals(Decision other) =>
        (Key, Id, Step, State, Action, Mode, Regime, Alarm, ChangedAt, Verdict, UpTo)
            == (
                other.Key,
                other.Id,
                other.Step,
                other.State,
                other.Action,
                other.Mode,
                other.Regime,
                other.Alarm,
                other.ChangedAt,
                other.Verdict,
                other.UpTo
            )
        && (LeadTime, Overdue, Outside, Reason).Equals((other.LeadTime, other.Overdue, other.Outside, other.Reason))
        && (Statistic, Posterior, Forecast, LevelBefore, LevelAfter).Equals(
            (other.Statistic, other.Posterior, other.Forecast, other.LevelBefore, other.LevelAfter)
        );

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Key, Step, State, Action, Statistic);

    private bool Has(OptionalField optional) => (_given & optional) != 0;

    private OptionalField With(OptionalField optional, bool isGiven) =>
        isGiven ? _given | optional : _given & ~optional;

    private sealed record RareFields
    {
        public DecisionReason? Reason { get; init; }

        public long? ChangedAt { get; init; }

        public double? LeadTime { get; init; }

        public int? Overdue { get; init; }

        public string? Id { get; init; }

        public double? Posterior { get; init; }

        public double? Forecast { get; init; }

        public double? LevelBefore { get; init; }

        public double? LevelAfter { get; init; }
    }

    [Flags]
    private enum OptionalField : byte
    {
        Posterior = 1,
        ChangedAt = 2,
        LevelBefore = 4,
        LevelAfter = 8,
        Verdict = 16,
        Forecast = 32,
        UpTo = 64,
        Outside = 128,
    }
}
