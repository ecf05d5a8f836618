using MathNet.Numerics.Distributions;
using QcdMdp.Tracking;
using static QcdMdp.Changes.ChangeTuning.Noises;

namespace QcdMdp.Changes;

/// <summary>
/// Turns a series' errors into scores that are independent and standard normal while nothing changes. What carries over
/// from the last error is taken out. The surprise that is left is scored by its rank, unless surprises are normal.
/// </summary>
internal sealed class NoiseModel
{
    private readonly SortedWindow _surprises = new(Window);

    // The last error as it was, and as it would have been with a surprise within the fences.
    private double _last;
    private double _lastTamed;

    /// <param name="errors">Those of a first few values.</param>
    public NoiseModel(double[] errors)
    {
        foreach (var error in errors)
        {
            _surprises.Add(error);
        }

        foreach (var error in errors)
        {
            (_last, _lastTamed) = (error, Fenced(error));
            Habits.Learn(new Surprise(error, Score: 0, _lastTamed));
        }
    }

    public NoiseHabits Habits { get; } = new();

    /// <summary>The last error, with a wild surprise cut down.</summary>
    public double Tamed => _lastTamed;

    /// <summary>The deviation of independent noise that would leave a long mean as uncertain.</summary>
    public double LongRunDeviation => (High - Low) / DeviationsBetweenDeciles / (1 - Carry);

    private double Low => Quantiles.Of(_surprises.Sorted, 0.1);

    private double High => Quantiles.Of(_surprises.Sorted, 0.9);

    private double Carry => Habits.Carry;

    /// <param name="error">A value less its baseline.</param>
    /// <param name="steps">Since the last value.</param>
    /// <param name="resolution">
    /// The least difference between two values. Surprises that are nearer count as tied.
    /// </param>
    /// <param name="isSuspect">True while a change may be under way.</param>
    /// <returns>Its score, and whether it is so far out that it may be a wrong reading.</returns>
    public (double Score, bool IsWild) Learn(double error, double steps, double resolution, bool isSuspect)
    {
        // A wild error may have been the series' own, which carries over, or the reading's, which does not.
        var carry = Math.Pow(Carry, Math.Round(steps));
        var carried =
            carry * (Math.Abs(error - (carry * _last)) < Math.Abs(error - (carry * _lastTamed)) ? _last : _lastTamed);
        var widening = Math.Sqrt((1 - (carry * carry)) / (1 - (Carry * Carry)));
        var surprise = (error - carried) / widening;

        var deviations = surprise / Habits.Deviation;
        var score = Habits.IsNormal ? deviations : RankScore(surprise, resolution / 2);
        (_last, _lastTamed) = (error, carried + (widening * Fenced(surprise)));
        Habits.Add(new Surprise(surprise, score, _lastTamed), isSuspect);
        _surprises.Add(surprise);
        return (score, Math.Abs(score) > ChangeTuning.WildDeviations);
    }

    /// <summary>Begins a stretch, if the errors of its first values are about as large as those before.</summary>
    public bool TryCarryOn(double[] errors)
    {
        double[] surprises = [.. errors.Skip(1).Zip(errors, (error, before) => error - (Carry * before)).Order()];
        var spread = Quantiles.Of(surprises, 0.9) - Quantiles.Of(surprises, 0.1);
        _last = _lastTamed = errors[^1];
        return spread <= MostSpreadRatio * (High - Low) && High - Low <= MostSpreadRatio * spread;
    }

    private static double DensityAt(double share) =>
        share is > 0 and < 1 ? Normal.PDF(0, 1, Normal.InvCDF(0, 1, share)) : 0;

    // The mean of a normal over the ranks that the surprise ties with.
    private double RankScore(double surprise, double tie)
    {
        var ranks = _surprises.Sorted.Length + 1.0;
        var least = _surprises.CountBelow(surprise - tie) / ranks;
        var most = (_surprises.CountBelow(Math.BitIncrement(surprise + tie)) + 1) / ranks;
        return (DensityAt(least) - DensityAt(most)) / (most - least);
    }

    private double Fenced(double surprise)
    {
        var (low, high) = (Low, High);
        var margin = FenceMargin * (high - low);
        return Math.Clamp(surprise, low - margin, high + margin);
    }
}
