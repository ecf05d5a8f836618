using System.Runtime.InteropServices;

namespace QcdMdp;

/// <summary>The controller's answer to one <see cref="Observation"/>.</summary>
[StructLayout(LayoutKind.Auto)]
public readonly record struct Decision
{
    // Nullable fields would double the size, and a pipeline copies the struct at every stage.
    private readonly double _posterior;
    private readonly long _changedAt;
    private readonly double _levelBefore;
    private readonly double _levelAfter;
    private readonly double _forecast;
    private readonly int _upTo;
    private readonly byte _verdict;
    private readonly OptionalField _given;

    /// <summary>The plant or item.</summary>
    public string Key { get; init; }

    /// <summary>The <see cref="Observation.Id"/> of the observation answered.</summary>
    public string? Id { get; init; }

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
        get => Has(OptionalField.Posterior) ? _posterior : null;
        init
        {
            _posterior = value.GetValueOrDefault();
            _given = With(OptionalField.Posterior, value.HasValue);
        }
    }

    /// <summary>True on the one step where a change is declared.</summary>
    public bool Alarm { get; init; }

    /// <summary>With an alarm: the likeliest first step of the new regime.</summary>
    public long? ChangedAt
    {
        get => Has(OptionalField.ChangedAt) ? _changedAt : null;
        init
        {
            _changedAt = value.GetValueOrDefault();
            _given = With(OptionalField.ChangedAt, value.HasValue);
        }
    }

    /// <summary>With an alarm of the adaptive controller: mean demand a period before the change.</summary>
    public double? LevelBefore
    {
        get => Has(OptionalField.LevelBefore) ? _levelBefore : null;
        init
        {
            _levelBefore = value.GetValueOrDefault();
            _given = With(OptionalField.LevelBefore, value.HasValue);
        }
    }

    /// <summary>With an alarm of the adaptive controller: mean demand a period since the change.</summary>
    public double? LevelAfter
    {
        get => Has(OptionalField.LevelAfter) ? _levelAfter : null;
        init
        {
            _levelAfter = value.GetValueOrDefault();
            _given = With(OptionalField.LevelAfter, value.HasValue);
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
        get => Has(OptionalField.Forecast) ? _forecast : null;
        init
        {
            _forecast = value.GetValueOrDefault();
            _given = With(OptionalField.Forecast, value.HasValue);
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

    private bool Has(OptionalField optional) => (_given & optional) != 0;

    private OptionalField With(OptionalField optional, bool isGiven) =>
        isGiven ? _given | optional : _given & ~optional;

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
    }
}
