using QcdMdp.Calendars;
using static QcdMdp.Effects.EffectTuning;

namespace QcdMdp.Effects;

/// <summary>Turns what is known of one key's periods into factors on their demand.</summary>
/// <remarks>What a message says of a period comes before what the calendar does.</remarks>
internal sealed class EffectTracker(EffectPlan plan)
{
    private readonly DriverMemory[] _drivers = plan.Drivers.Length == 0 ? [] : new DriverMemory[plan.Drivers.Length];
    private readonly FittedEffect[] _fitted = plan.Drivers.Length == 0 ? [] : new FittedEffect[plan.Drivers.Length];
    private string _key = "";

    // Null until the key is known.
    private int[]? _scopes;

    public EffectPlan Plan => plan;

    /// <summary>That of the latest period.</summary>
    public Strength Strength { get; private set; }

    /// <summary>Looks up what the plan holds for a key, the first time that it is called.</summary>
    public void Follow(string key)
    {
        if (_scopes is not null)
        {
            return;
        }

        _key = key;
        _scopes = plan.Calendar?.Scopes.Of(key) ?? CalendarScopes.OnlyAll;
        for (var index = 0; index < _drivers.Length; index++)
        {
            _fitted[index] = plan.Drivers[index].Learned is { } learned ? new FittedEffect(learned, key) : default;
        }
    }

    /// <param name="days">A period's days.</param>
    /// <param name="said">What a message says of it.</param>
    /// <param name="causes">If given, receives each thing that has an effect.</param>
    public PeriodEffect Of(DaySpan days, IReadOnlyDictionary<string, double>? said, List<EffectCause>? causes = null)
    {
        var (logFactor, variance, ignorance) = (0.0, 0.0, 0.0);
        for (var index = 0; index < _drivers.Length; index++)
        {
            var driver = plan.Drivers[index];
            var distance = driver.Scale.Distance(ValueOf(index, days, said), PriceOf(index, days));
            if (distance == 0)
            {
                continue;
            }

            var effect = driver.Learned is null
                ? _drivers[index].OwnEffect(driver.Scale, distance)
                : _fitted[index].At(distance);
            logFactor += effect.Size * distance;
            (driver.Learned is null ? ref ignorance : ref variance) += effect.Variance * distance * distance;
            causes?.Add(
                new(
                    driver.Scale.IsPrice ? CauseKind.Price : CauseKind.Driver,
                    driver.Name,
                    Math.Exp(effect.Size * distance),
                    distance
                )
            );
        }

        if (plan.Occasions?.In(_key, _scopes!, days) is (var share, { } strongest))
        {
            var factor = Math.Max(LearnedOccasion.LeastFactor, 1 + share.Size);
            logFactor += Math.Log(factor);
            variance += share.Variance / (factor * factor);
            causes?.Add(new(CauseKind.Occasion, strongest.Feast, factor));
        }

        logFactor = Math.Clamp(logFactor, -MostLogFactor, MostLogFactor);
        variance += Square(plan.Variation * logFactor);
        var (guess, shareOpen) = PlannersWord(days, said);
        if (guess != 1)
        {
            logFactor += Math.Log(guess);
            variance += Square(VariationOfGuess * Math.Log(guess));
            causes?.Add(new(CauseKind.Planner, DriverNames.Factor, guess));
        }

        if (shareOpen < 1)
        {
            causes?.Add(new(CauseKind.Closure, DriverNames.Closed, shareOpen));
        }

        return new PeriodEffect(logFactor, Math.Sqrt(Math.Min(MostDoubt, variance)), ignorance, shareOpen);
    }

    /// <summary>What the learned occasions alone multiply a period's demand by.</summary>
    public double OccasionFactor(DaySpan days) =>
        Math.Max(LearnedOccasion.LeastFactor, 1 + plan.Occasions?.In(_key, _scopes!, days).Share.Size ?? 1);

    /// <summary>Takes an open period.</summary>
    /// <param name="days">Its days.</param>
    /// <param name="said">What a message said of it.</param>
    /// <param name="effect">What <see cref="Of"/> gave for those.</param>
    /// <param name="outcome">
    /// Its demand over what was expected, and that ratio's own variance. Null if it showed none.
    /// </param>
    public void Learn(
        DaySpan days,
        IReadOnlyDictionary<string, double>? said,
        in PeriodEffect effect,
        (double Ratio, double Noise)? outcome
    )
    {
        Strength = Strength.MovedTo(in effect);
        var doubt = (Square(effect.Deviation) * (1 - Strength.ShareKnown)) + effect.Ignorance;
        var lesson = outcome is var (ratio, noise) && doubt > 0 ? EffectLesson.Of(ratio, noise, doubt) : default;
        Strength = Strength.After(in effect, lesson);
        for (var index = 0; index < _drivers.Length; index++)
        {
            var scale = plan.Drivers[index].Scale;
            var value = ValueOf(index, days, said);
            _drivers[index].Price = PriceOf(index, days);
            if (
                plan.Drivers[index].Learned is null
                && scale.Distance(value, _drivers[index].Price) is var distance and not 0
            )
            {
                _drivers[index].Learn(scale, distance, lesson);
            }

            _drivers[index].Price.Learn(value, days);
        }
    }

    public void Clear()
    {
        Array.Clear(_drivers);
        Strength = default;
    }

    public void Save(BinaryWriter writer)
    {
        Strength.Save(writer);
        writer.Write((byte)_drivers.Length);
        for (var index = 0; index < _drivers.Length; index++)
        {
            writer.Write(plan.Drivers[index].Tag);
            _drivers[index].Save(writer);
        }
    }

    /// <summary>Reads what was saved under any drivers. Those that the plan no longer has are passed over.</summary>
    public void Load(BinaryReader reader)
    {
        Clear();
        Strength = Strength.Load(reader);
        for (int left = reader.ReadByte(); left > 0; left--)
        {
            var tag = reader.ReadUInt32();
            var memory = default(DriverMemory);
            memory.Load(reader);
            if (Array.FindIndex(plan.Drivers, driver => driver.Tag == tag) is var index and >= 0)
            {
                _drivers[index] = memory;
            }
        }
    }

    private static double Square(double number) => number * number;

    private UsualPrice PriceOf(int index, DaySpan days)
    {
        var own = _drivers[index].Price;
        return double.IsNaN(own.Value)
            ? _fitted[index].UsualPrice(isReplay: days.Count > 0 && days.First < plan.LastDayFitted)
            : own;
    }

    // NaN where nothing is said.
    private double ValueOf(int index, DaySpan days, IReadOnlyDictionary<string, double>? said)
    {
        var driver = plan.Drivers[index];
        if (said is not null && said.TryGetValue(driver.Name, out var value))
        {
            return value;
        }

        var usual = driver.Scale.UsualValue(PriceOf(index, days));
        return driver.Column is { } column ? plan.Calendar!.MeanOf(_scopes!, column, days, usual) : double.NaN;
    }

    // A factor of 0 is a closure.
    private (double Factor, double ShareOpen) PlannersWord(DaySpan days, IReadOnlyDictionary<string, double>? said)
    {
        said ??= DriverValues.None;
        var factor = said.TryGetValue(DriverNames.Factor, out var given)
            ? given
            : plan.Calendar?.FactorOf(_scopes!, days);
        var shareClosed = said.TryGetValue(DriverNames.Closed, out var isClosed)
            ? (isClosed > 0 ? 1 : 0)
            : plan.Calendar?.ShareClosed(_scopes!, days) ?? 0;
        return (
            factor > 0 ? Math.Clamp(factor.Value, 1 / DriverNames.MaxFactor, DriverNames.MaxFactor) : 1,
            factor == 0 ? 0 : 1 - shareClosed
        );
    }
}
