using static QcdMdp.Changes.ChangeTuning;

namespace QcdMdp.Changes;

/// <summary>
/// Watches one series of numbers for a change of level. It needs no scale, and allows for outliers, gaps, a trend and
/// noise that carries over. It has no clock and no randomness, and an instance is not thread-safe.
/// </summary>
/// <remarks>Its first 24 values, and the 24 after an alarm, only give it the level.</remarks>
public sealed class ChangeDetector
{
    /// <summary>A change is dated no further back than this many values.</summary>
    public const int LongestLookBack = 512;

    private readonly double _threshold;
    private readonly int _shortest;
    private readonly List<(double Time, double Value)> _settling = new(SettlingValues);
    private readonly Queue<Reading> _latest = new();
    private (RiseSearch Up, RiseSearch Down) _searches = (new(), new());
    private Baseline _baseline = new(firstSlope: 0);
    private NoiseModel? _noise;
    private long _index = -1;
    private double _stepsPassed;
    private double _previous = double.NaN;
    private double _resolution = double.NaN;

    /// <summary>Creates a detector that has seen nothing.</summary>
    /// <param name="options">Left out, it raises about one false alarm in 10,000 values.</param>
    /// <exception cref="ScenarioException">An option is out of range.</exception>
    public ChangeDetector(ChangeOptions? options = null)
    {
        options ??= new();
        options.Check();
        _threshold = Math.Log(options.StepsPerFalseAlarm) + ThresholdMargin;
        _shortest = options.ShortestChange;
    }

    /// <summary>The evidence for a change after the last value, in nats.</summary>
    public double Statistic { get; private set; }

    /// <summary>Takes the next value, and gives the change if it is now sure of one.</summary>
    /// <param name="value">NaN, or anything beyond ±10⁷⁰, is a gap.</param>
    /// <param name="steps">The time since the last call, in steps. More than 1 after values that never came.</param>
    /// <exception cref="ArgumentOutOfRangeException">The steps are below 1, or not finite.</exception>
    public SeriesChange? Next(double value, double steps = 1)
    {
        if (!(steps >= 1 && double.IsFinite(steps)))
        {
            throw new ArgumentOutOfRangeException(nameof(steps), steps, "It must be a finite number from 1.");
        }

        _index++;
        _stepsPassed += steps;
        if (!(Math.Abs(value) <= LargestValue))
        {
            return null;
        }

        (steps, _stepsPassed) = (_stepsPassed, 0);
        _resolution = value == _previous ? _resolution : double.MinNumber(_resolution, Math.Abs(value - _previous));
        _previous = value;
        if (_settling.Count < SettlingValues)
        {
            Settle(value, steps);
            return null;
        }

        return Watch(value, steps, _noise!);
    }

    private SeriesChange? Watch(double value, double steps, NoiseModel noise)
    {
        _baseline.Advance(steps);
        var (level, widening) = (_baseline.Level, _baseline.Widening);
        Remember(new Reading(_index, level, value));
        var isSuspect = Statistic > SuspectEvidence;
        var (score, isWild) = noise.Learn(
            (value - level) / widening,
            steps,
            double.IsNaN(_resolution) ? 0 : _resolution,
            isSuspect
        );
        _baseline.Learn(level + (widening * noise.Tamed), noise.LongRunDeviation);

        // No score is so large that fewer values than the shortest change could raise an alarm.
        var shortest = Math.Max(_shortest, isWild ? 2 : 1);
        var mostScore = shortest > 1 ? Math.Sqrt(2 * _threshold / (shortest - 0.5)) : double.MaxValue;
        score = Math.Clamp(score, -mostScore, mostScore);
        _searches.Up.Add(score);
        _searches.Down.Add(-score);
        var up = _searches.Up.Likeliest(noise.Habits, _shortest);
        var down = _searches.Down.Likeliest(noise.Habits, _shortest);
        var (evidence, length) = up.Evidence > down.Evidence ? up : down;

        // As Student's t is to the normal, since the noise is only an estimate.
        var freedom = noise.Habits.Freedom;
        Statistic = freedom / 2 * Math.Log(1 + (2 * evidence / freedom));
        return Statistic > _threshold ? Declare(length, noise) : null;
    }

    private void Remember(Reading reading)
    {
        if (_latest.Count == LongestLookBack)
        {
            _latest.Dequeue();
        }

        _latest.Enqueue(reading);
    }

    private SeriesChange Declare(int length, NoiseModel noise)
    {
        Reading[] since = [.. _latest.TakeLast(length)];
        since = since[SharpStart(since)..];
        var before = since[0].Level;
        var shift = Quantiles.Median(since.Select(reading => reading.Value - reading.Level));
        noise.Habits.Forget(length);
        _searches = (new(), new());
        _latest.Clear();
        _settling.Clear();
        return new SeriesChange(since[0].Index, before, before + shift);
    }

    // Ranks make a great jump look like a small one, and so date it early. By the values, it began where most of them
    // have come at least half of the way that the latest have.
    private static int SharpStart(Reading[] since)
    {
        var shift = Quantiles.Median(
            since.TakeLast((since.Length + 1) / 2).Select(reading => reading.Value - reading.Level)
        );
        var (lead, mostLead, start) = (0.0, 0.0, 0);
        for (var place = since.Length - 1; place >= 0; place--)
        {
            lead += Math.Clamp((since[place].Value - since[place].Level) / shift, -1, 2) - 0.5;
            (mostLead, start) = lead > mostLead ? (lead, place) : (mostLead, start);
        }

        return start;
    }

    private void Settle(double value, double steps)
    {
        Statistic = 0;
        _settling.Add((_settling.Count == 0 ? 0 : _settling[^1].Time + steps, value));
        if (_settling.Count < SettlingValues)
        {
            return;
        }

        var slope = SettlingSlope();
        var level = Quantiles.Median(Levels(slope));
        double[] errors = [.. Levels(slope).Select(one => one - level)];
        _noise = _noise?.TryCarryOn(errors) == true ? _noise : new NoiseModel(errors);
        _baseline = new Baseline(slope);
        var most = Baselines.MostSettlingDeviations * Quantiles.Deviation(errors);
        foreach (var (place, (time, _)) in _settling.Index())
        {
            _baseline.Advance(place == 0 ? 0 : time - _settling[place - 1].Time);
            _baseline.Learn(level + (slope * time) + Math.Clamp(errors[place], -most, most), _noise.LongRunDeviation);
        }
    }

    // The slope before the alarm, unless the settling values plainly have another.
    private double SettlingSlope()
    {
        var pairs = _settling.Skip(SettlingValues / 2).Zip(_settling);
        var own = Quantiles.Median(
            pairs.Select(pair => (pair.First.Value - pair.Second.Value) / (pair.First.Time - pair.Second.Time))
        );
        var moved = Math.Abs(own - _baseline.Slope) * _settling[^1].Time;
        return moved > Baselines.SteepDeviations * Quantiles.Deviation(Levels(own)) ? own : _baseline.Slope;
    }

    private double[] Levels(double slope) => [.. _settling.Select(one => one.Value - (slope * one.Time))];

    private readonly record struct Reading(long Index, double Level, double Value);
}
