using QcdMdp.Effects;
using QcdMdp.Forecasting;
using static QcdMdp.Tracking.SignalTuning;

namespace QcdMdp.Tracking;

/// <summary>
/// The forecaster of demand, for any signal. It has the same <see cref="Belief"/> and the same alarms. A
/// <see cref="SignalScale"/> turns values into units, and long cycles take the place of seasons.
/// </summary>
internal sealed class SignalForecaster
{
    private static readonly Assumptions Assumed = new(prior: null, habits: null);

    private readonly SignalHistory _history;
    private readonly CycleShape _shape;
    private readonly ErrorShape _errors = new();
    private readonly double _alarmThreshold;

    // Null where the cycles were named.
    private readonly CycleSearch? _search;

    private (int Short, int Long) _cycles = (1, 1);
    private SignalScale _scale = SignalScale.OfNothing;
    private Belief _belief;
    private AlarmWatch _alarms;

    // The values in the history, which begins with the first that was not missing.
    private long _count;
    private bool _hasBeenNegative;
    private bool _hasHadFraction;

    /// <param name="cycles">None, one or two lengths. Null to have them found.</param>
    /// <param name="horizon">The steps to look ahead.</param>
    /// <param name="alarmThreshold">In nats.</param>
    public SignalForecaster(IReadOnlyList<int>? cycles, int horizon, double alarmThreshold)
    {
        _cycles = cycles is { Count: > 0 } ? (cycles.Min(), cycles.Max()) : _cycles;
        _search = cycles is null ? new CycleSearch() : null;
        var longest = cycles is null ? Cycles.LongestFound : _cycles.Long;
        var kept = Math.Max(Cycles.CyclesKept * longest, Cycles.MostRepeats * _cycles.Short);
        _history = new SignalHistory(Math.Max(kept, Scaling.Window));
        _shape = new CycleShape(horizon);
        _alarmThreshold = alarmThreshold;
    }

    /// <summary>The steps so far, with those whose value was missing.</summary>
    public long Step { get; private set; }

    /// <summary>The evidence that the level has changed, in nats.</summary>
    public double Statistic => _alarms.Statistic;

    /// <summary>The expected value of the next step.</summary>
    public double Forecast =>
        AtLeastAsSeen(_scale.ToValue(Next.Mean + (_errors.Carry * _errors.Last * Math.Sqrt(Next.Variance))));

    /// <summary>The same, and whole if all values have been.</summary>
    public double Typical => _hasHadFraction ? Forecast : Math.Round(Forecast);

    /// <summary>True once there has been a value.</summary>
    public bool HasBegun => _count > 0;

    /// <summary>In units.</summary>
    private Moments Next { get; set; }

    /// <summary>Takes the next step's value, or NaN if it is missing.</summary>
    public Findings Learn(double value)
    {
        Step++;
        if (double.IsNaN(value) && !HasBegun)
        {
            return default;
        }

        // A gap keeps its place in the cycles.
        _history.Add(double.IsNaN(value) ? Forecast : value);
        _count++;
        var findings = double.IsNaN(value) ? default : LearnValue(value);
        _history.TameLatest(_scale.Origin, Cycles.MostRecordGrowth);
        _search?.Learn(_history.All[^1], _count);
        if (_search is not null && _count % Cycles.StepsBetweenSearches == 0)
        {
            _cycles = _search.Find(_count);
        }

        LookAhead();
        return findings;
    }

    /// <summary>
    /// Writes equally likely courses of the signal, as a Latin hypercube: at each coming step they share out the
    /// surprises between them.
    /// </summary>
    /// <remarks>
    /// A path's share depends on the step's own number. So as time moves on the paths stay much as they were.
    /// </remarks>
    /// <param name="paths">For each path, room for its value at each coming step.</param>
    /// <param name="steps">How many of those to write.</param>
    public void WritePaths(double[][] paths, int steps)
    {
        Span<double> surprises = stackalloc double[paths.Length];
        Span<double> shuffled = stackalloc double[paths.Length];
        Span<double> errors = stackalloc double[paths.Length];
        Span<double> levelMoves = stackalloc double[paths.Length];
        _errors.WriteShares(surprises);
        errors.Fill(_errors.Last);
        var (carry, gain) = (_errors.Carry, _errors.Gain);
        var outlook = Project(stackalloc ComingPeriod[steps]);
        var remainder = 0.0;
        for (var ahead = 0; ahead < steps; ahead++)
        {
            var (mean, variance) = ahead == 0 ? Next : MomentsIn(in outlook, period: ahead + 1);
            var deviation = Math.Sqrt(variance);
            surprises.CopyTo(shuffled);
            SeededRandom.Shuffle(SeededRandom.Stream(seed: 0, Step + ahead), shuffled);
            for (var path = 0; path < paths.Length; path++)
            {
                errors[path] = (carry * errors[path]) + shuffled[path];
                var value = _scale.ToValue(mean + (deviation * (levelMoves[path] + errors[path])));
                paths[path][ahead] = OfTheKindSeen(value, ref remainder);
                levelMoves[path] += gain * errors[path];
            }
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(Step);
        writer.Write(_count);
        writer.Write(_hasBeenNegative);
        writer.Write(_hasHadFraction);
        writer.Write(_cycles.Short);
        writer.Write(_cycles.Long);
        writer.WriteEach([_scale.Origin, _scale.Unit]);
        _belief.Save(writer);
        _alarms.Save(writer);
        _history.Save(writer);
        _shape.Save(writer);
        _errors.Save(writer);
        _search?.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        (Step, _count) = (reader.ReadInt64(), reader.ReadInt64());
        (_hasBeenNegative, _hasHadFraction) = (reader.ReadBoolean(), reader.ReadBoolean());
        _cycles = (reader.ReadInt32(), reader.ReadInt32());
        _scale = new SignalScale(reader.ReadDouble(), reader.ReadDouble());
        _belief.Load(reader);
        _alarms.Load(reader);
        _history.Load(reader);
        _shape.Load(reader);
        _errors.Load(reader);
        _search?.Load(reader);
        if (HasBegun)
        {
            LookAhead();
        }
    }

    // Over all courses together.
    private static Moments MomentsIn(in Outlook outlook, int period)
    {
        var (mean, meanSquare) = (0.0, 0.0);
        foreach (ref readonly var course in outlook.Courses)
        {
            var ofCourse = outlook.AddedBy(in course, period, meanBefore: 0);
            mean += course.Chance * ofCourse.Mean;
            meanSquare += course.Chance * (ofCourse.Variance + (ofCourse.Mean * ofCourse.Mean));
        }

        return new Moments(mean, Math.Max(0, meanSquare - (mean * mean)));
    }

    // A user's function may rely on a count being whole and not negative. Remainders are carried, to keep the mean.
    private double OfTheKindSeen(double value, ref double remainder)
    {
        value = AtLeastAsSeen(value);
        if (_hasHadFraction)
        {
            return value;
        }

        var whole = Math.Floor(value + remainder + 0.5);
        remainder += value - whole;
        return whole;
    }

    private double AtLeastAsSeen(double value) => _hasBeenNegative ? value : Math.Max(0, value);

    private Findings LearnValue(double value)
    {
        _hasBeenNegative |= value < 0;
        _hasHadFraction |= !double.IsInteger(value);
        var isRescaled = TryRescale(value);
        var units = _scale.ToUnits(value);
        var factor = _shape.Factors[0];
        var levelBefore = _belief.Level.Mean;
        var findings = LearnUnits(Step, units, factor);
        if (!isRescaled && Next.Variance > 0)
        {
            var deviation = Math.Sqrt(Next.Variance);
            _errors.Learn((units - Next.Mean) / deviation, factor * (_belief.Level.Mean - levelBefore) / deviation);
        }

        _shape.Learn(units, _count, _cycles.Long);
        return findings.Change is not { } change
            ? findings
            : findings with
            {
                Change = new LevelChange(
                    change.FirstStep,
                    _scale.ToValue(change.LevelBefore),
                    _scale.ToValue(change.LevelAfter)
                ),
            };
    }

    private Findings LearnUnits(long step, double units, double factor)
    {
        var period = new PeriodSales(step, units, IsFloor: false, factor, YearFactor: 1);
        var lesson = _belief.Learn(in period, Assumed);
        return _alarms.Follow(in _belief, in period, in lesson, _alarmThreshold * _errors.StepsPerEvidence);
    }

    // The belief is in units, so under a new scale it is formed again, from the values before this one.
    private bool TryRescale(double value)
    {
        var mustChange = !_scale.Reaches(value);
        var isDue = mustChange || _count < Scaling.Window || _count % Scaling.Window == 0;
        var latest = _history.Latest(Scaling.Window);
        if (!isDue || SignalScale.Suiting(latest) is not { } scale || !(mustChange || scale.IsFarFrom(_scale)))
        {
            return false;
        }

        (_scale, _belief, _alarms) = (scale, default, default);
        for (var back = latest.Length - 1; back > 0; back--)
        {
            LearnUnits(Step - back, _scale.ToUnits(latest[^(back + 1)]), factor: 1);
        }

        _shape.Restate(Scaling.UsualUnits);
        return true;
    }

    private void LookAhead()
    {
        _shape.LookAhead(_history.All, _scale.Origin, _cycles);
        Next = MomentsIn(Project(stackalloc ComingPeriod[1]), period: 1);
    }

    private Outlook Project(Span<ComingPeriod> factors)
    {
        for (var ahead = 0; ahead < factors.Length; ahead++)
        {
            factors[ahead].Factor = _shape.Factors[ahead];
        }

        return Projection.Of(in _belief, Assumed, factors.Length, factors);
    }
}
