using QcdMdp.Calendars;
using QcdMdp.Effects;
using QcdMdp.Inventory;

namespace QcdMdp.Forecasting;

/// <summary>
/// Learns one item's demand a period at a time, and gives a distribution for each coming period. It knows levels,
/// seasons, drivers and surprises, and nothing of shelves or costs. The adaptive controller orders by it.
/// </summary>
/// <remarks>It is deterministic and allocates nothing once made. An instance is not thread-safe.</remarks>
/// <example><code>
/// var forecaster = new Forecaster();
/// forecaster.Learn(new ObservedPeriod(Units: 12) { Time = monday });
/// var enoughForAWeek = forecaster.ForecastTotal(periods: 7).Quantile(0.95);
/// </code></example>
public sealed class Forecaster
{
    /// <summary>The furthest that it looks ahead, in periods.</summary>
    public const int MaxHorizon = 400;

    private const string SavedIdentity = "forecaster";

    private readonly ForecastPlan _plan;
    private readonly string _key = "";
    private Belief _belief;
    private AlarmWatch _alarms;

    // Looked up at the first period, since a controller that is made by hand has no key until then.
    private ItemSeason? _season;

    // That of the seasons which were taken out of the level.
    private double _seasonFingerprint;
    private int _closedInARow;

    /// <summary>Creates one that knows nothing yet.</summary>
    public Forecaster()
        : this(new ForecastPlan(new Scenario())) { }

    /// <summary>Creates one with a scenario's seasonality, its alarm threshold, and what was fitted for it.</summary>
    /// <param name="scenario">As a rule from <see cref="DemandFit"/>.</param>
    /// <param name="key">The item, whose seasons may be its own.</param>
    /// <exception cref="ScenarioException">The seasonality is wrong.</exception>
    public Forecaster(Scenario scenario, string key)
        : this(ForecastPlan.For(scenario)) => _key = key ?? throw new ArgumentNullException(nameof(key));

    internal Forecaster(ForecastPlan plan)
    {
        _plan = plan;
        Seasons = new SeasonTracker(plan.Seasonality);
        Effects = new EffectTracker(plan.Effects);
    }

    /// <summary>The evidence that the level has changed, in nats. An alarm is raised above the threshold.</summary>
    public double Statistic => _alarms.Statistic;

    internal ref readonly Belief Belief => ref _belief;

    internal SeasonTracker Seasons { get; }

    internal EffectTracker Effects { get; }

    /// <summary>The demand that the last period is believed to have had, with what a floor hid.</summary>
    internal double LastDemand { get; private set; }

    /// <summary>What drivers, occasions and the calendar were expected to multiply that by.</summary>
    internal double LastEffect { get; private set; }

    /// <summary>Takes the next period. Periods are counted from step 1.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The units are negative, too many or not a number.</exception>
    /// <exception cref="ArgumentException">A driver is not a finite number.</exception>
    public Findings Learn(in ObservedPeriod period)
    {
        if (period.Units is not (>= 0 and <= ObservationRules.MaxUnits))
        {
            throw new ArgumentOutOfRangeException(
                nameof(period),
                period.Units,
                $"Units must be from 0 to {ObservationRules.MaxUnits}."
            );
        }

        Check(new Observation { Drivers = period.Drivers }, nameof(period));
        MoveTo(_key, Seasons.Step + 1, stepsOn: 1, period.Time, traded: true);
        return period.Closed ? PassClosedPeriod() : Learn(period.Units, period.IsFloor, period.Drivers);
    }

    /// <summary>Demand in one coming period.</summary>
    /// <param name="periodsAhead">1 for the next, and at most <see cref="MaxHorizon"/>.</param>
    /// <param name="ahead">The drivers of the coming periods, from the next. They come before the calendar.</param>
    /// <exception cref="ArgumentOutOfRangeException">It is outside that range.</exception>
    public Prediction Forecast(int periodsAhead, IReadOnlyList<IReadOnlyDictionary<string, double>>? ahead = null) =>
        Predict(periodsAhead, periodsAhead, ahead, nameof(periodsAhead));

    /// <summary>
    /// Demand in the coming periods together. Their errors are correlated, and its spread allows for that.
    /// </summary>
    /// <param name="periods">From 1 to <see cref="MaxHorizon"/>.</param>
    /// <param name="ahead">The drivers of the coming periods, from the next. They come before the calendar.</param>
    /// <exception cref="ArgumentOutOfRangeException">It is outside that range.</exception>
    public Prediction ForecastTotal(int periods, IReadOnlyList<IReadOnlyDictionary<string, double>>? ahead = null) =>
        Predict(first: 1, periods, ahead, nameof(periods));

    /// <summary>Everything that it has learned, with a version and a checksum. Every later release reads it.</summary>
    public byte[] Save()
    {
        using var fields = new MemoryStream();
        using var writer = new BinaryWriter(fields);
        writer.Write(Seasons.Step);
        Save(writer);
        return SavedKey.Frame(SavedKey.CurrentVersion, Identity, _key, fields.ToArray());
    }

    /// <summary>Goes on from what <see cref="Save()"/> gave for the same key and length of cycle.</summary>
    /// <exception cref="Streaming.StateException">The bytes are damaged, newer, or of another key or cycle.</exception>
    public void Restore(ReadOnlySpan<byte> saved)
    {
        var (version, fields) = SavedKey.Open(Identity, _key, saved);
        using var reader = new BinaryReader(new MemoryStream(fields));
        var step = reader.ReadInt64();
        Load(reader, version);
        MoveTo(_key, step, stepsOn: 0, time: null, traded: false);
    }

    /// <summary>
    /// Moves to a period, and takes up the plan's learned seasons. If they are new, the level is restated.
    /// </summary>
    /// <param name="key">The item.</param>
    /// <param name="step">The period's step.</param>
    /// <param name="stepsOn">How far that is after the last.</param>
    /// <param name="time">When it began.</param>
    /// <param name="traded">False if nothing will be learned of it.</param>
    internal void MoveTo(string key, long step, long stepsOn, DateTimeOffset? time, bool traded)
    {
        _season ??= _plan.Learned?.SeasonOf(key);
        Seasons.MoveTo(step, stepsOn, time, traded);
        Seasons.Follow(_season);
        Effects.Follow(key);
        if (Seasons.Fingerprint != _seasonFingerprint && !_belief.UsualLevel.IsEmpty)
        {
            var ratio = _belief.Restate(Seasons, latestPeriodsBack: stepsOn > 0 ? 1 : 0, _plan.Assumed.Prior);
            _alarms.Restate(ratio, _belief.UsualLevel.Level);
        }

        _seasonFingerprint = Seasons.Fingerprint;
    }

    /// <summary>Takes the present period as one in which nobody could buy.</summary>
    internal Findings PassClosedPeriod()
    {
        (LastDemand, LastEffect) = (0, 1);
        _closedInARow = Math.Min(_closedInARow, int.MaxValue / 2) + 1;
        return default;
    }

    /// <summary>Takes the present period's sales.</summary>
    internal Findings Learn(double sold, bool isFloor, IReadOnlyDictionary<string, double>? drivers)
    {
        var (factor, yearFactor, isUsuallyClosed) = Seasons.Present();
        var hasEffects = drivers is not null || !_plan.Effects.IsEmpty;
        var days = hasEffects ? Seasons.Dates.DaysOf(periodsAhead: 0, daysAhead: 0) : default;
        var effect = hasEffects ? Effects.Of(days, drivers) : PeriodEffect.None;
        if (sold == 0 && effect.ShareOpen == 0)
        {
            // A closure that was announced says nothing of its weekday.
            (LastDemand, LastEffect, _closedInARow) = (0, 0, 0);
            return default;
        }

        if (sold == 0 && isUsuallyClosed)
        {
            return PassClosedPeriod();
        }

        if (sold > 0)
        {
            // A short pause that comes at the same place in every cycle is a closing day.
            ref readonly var pause = ref _belief[Belief.Pause];
            Seasons.MarkOpen((long)_closedInARow + (pause.Chance > 0.5 ? pause.Age : 0));
        }

        _closedInARow = 0;
        var period = new PeriodSales(Seasons.Step, sold, isFloor, factor, yearFactor).InSeasonOf(Seasons.BusyFactor);
        var lesson = hasEffects
            ? LearnWithEffect(ref period, in effect, days, drivers)
            : _belief.Learn(in period, _plan.Assumed);
        LastEffect = hasEffects ? LastEffect : 1;
        LastDemand = lesson.Demand;
        if (period.IsBlind || !_belief.HasLevel)
        {
            return default;
        }

        Seasons.Learn(lesson.UsualDemand * factor / period.Factor, _belief.Noise.At(_belief.UsualLevel.Level));
        return _alarms.Follow(in _belief, in period, in lesson, _plan.AlarmThreshold);
    }

    /// <summary>Takes the sales of earlier periods that have only now been reported.</summary>
    /// <param name="lateSales">The units, by how many periods before the present one they were sold.</param>
    internal void Correct(IReadOnlyList<int> lateSales)
    {
        if (!_belief.HasLevel)
        {
            return;
        }

        new LateCorrection(ref _belief, ref _alarms, Seasons, _closedInARow).Apply(lateSales);
        _belief.Settle(_plan.Assumed.Prior);
    }

    /// <summary>
    /// Takes the news that nothing could be sold lately, so that a pause may have been no lack of demand.
    /// </summary>
    /// <returns>The chance that this has moved to the usual level.</returns>
    internal double SuspectStockOut()
    {
        // A good seller is soon stocked again. The longer the pause, the likelier that the item was given up.
        const double PeriodsOfEvenOdds = 60;
        var pause = _belief[Belief.Pause];
        var share = PeriodsOfEvenOdds / (PeriodsOfEvenOdds + pause.Age);
        _belief.Dismiss(Belief.Pause, share);
        return share * pause.Chance;
    }

    /// <summary>The courses that demand may take.</summary>
    /// <param name="periods">The periods whose total matters.</param>
    /// <param name="factors">Room for the factors of those, and of any after them that matter.</param>
    /// <param name="ahead">What a message says of them.</param>
    internal Outlook LookAhead(
        int periods,
        Span<ComingPeriod> factors,
        IReadOnlyList<IReadOnlyDictionary<string, double>>? ahead
    )
    {
        ComingPeriods.Fill(factors, Seasons, Effects, ahead);
        return Projection.Of(in _belief, _plan.Assumed, periods, factors);
    }

    internal void Clear()
    {
        _belief = default;
        _alarms = default;
        _seasonFingerprint = 0;
        _closedInARow = 0;
        Seasons.Clear();
        Effects.Clear();
    }

    internal void Save(BinaryWriter writer)
    {
        _belief.Save(writer);
        _alarms.Save(writer);
        writer.Write(_seasonFingerprint);
        writer.Write(_closedInARow);
        Seasons.Save(writer);
        Effects.Save(writer);
    }

    internal void Load(BinaryReader reader, int version)
    {
        if (version < StateVersion.Explanations)
        {
            var earlier = new EarlierBelief(reader, version);
            Seasons.Load(reader, version);
            _belief.TakeOver(earlier, Seasons, _plan.Assumed.Prior);
            _alarms.TakeOver(earlier);
            _seasonFingerprint = earlier.SeasonFingerprint;
            _closedInARow = earlier.ClosedInARow;
            return;
        }

        _belief.Load(reader);
        _alarms.Load(reader);
        _seasonFingerprint = reader.ReadDouble();
        _closedInARow = reader.ReadInt32();
        Seasons.Load(reader, version);
        Effects.Load(reader);
    }

    private string Identity => Invariant($"{SavedIdentity} {_plan.Seasonality?.Period}");

    // A period's demand over what was expected, and the variance of that ratio if its factor were known.
    private static (double, double)? Outcome(
        in Explanation expected,
        in Noise noise,
        in PeriodSales period,
        in Lesson lesson
    )
    {
        var (mean, variance) = expected.DemandIn(period with { Doubt = 0 }, in noise);
        return mean > 0 && !period.IsBlind ? (lesson.Demand / mean, variance / (mean * mean)) : null;
    }

    private Lesson LearnWithEffect(
        ref PeriodSales period,
        in PeriodEffect effect,
        DaySpan days,
        IReadOnlyDictionary<string, double>? drivers
    )
    {
        // A period that sold was open, whatever was announced.
        var shareOpen = effect.ShareOpen > 0 ? effect.ShareOpen : 1;
        var strength = Effects.Strength.MovedTo(in effect);
        LastEffect = shareOpen * Math.Exp(effect.LogFactor);
        period = period with
        {
            Factor = period.Factor * shareOpen * strength.FactorOf(in effect),
            Doubt = strength.DoubtOf(in effect),
        };
        var (expected, noise, hadLevel) = (_belief[_belief.Leader], _belief.Noise, _belief.HasLevel);
        var lesson = _belief.Learn(in period, _plan.Assumed);
        Effects.Learn(days, drivers, in effect, hadLevel ? Outcome(in expected, in noise, in period, in lesson) : null);
        return lesson;
    }

    private void Check(in Observation said, string argument)
    {
        if (_plan.Effects.Refusal(in said) is { } reason)
        {
            throw new ArgumentException(reason, argument);
        }
    }

    private Prediction Predict(
        int first,
        int last,
        IReadOnlyList<IReadOnlyDictionary<string, double>>? ahead,
        string argument
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(last, 1, argument);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(last, MaxHorizon, argument);
        Check(new Observation { Ahead = ahead }, nameof(ahead));
        Effects.Follow(_key);
        return LookAhead(last, stackalloc ComingPeriod[last], ahead).Total(first, last);
    }
}
