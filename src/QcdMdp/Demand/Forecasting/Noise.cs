using System.Runtime.Intrinsics;
using QcdMdp.Inventory;
using static QcdMdp.Forecasting.ForecastTuning.Dispersion;

namespace QcdMdp.Forecasting;

/// <summary>How demand scatters about a known level, as its dispersion: variance over mean.</summary>
internal struct Noise
{
    /// <summary>So that perfectly constant demand keeps a little safety stock.</summary>
    public const double LeastDispersion = 0.02;

    /// <summary>So that the assumption decides for an item that has never sold.</summary>
    private const double LeastWeight = 1e-3;

    // Discounted sums of squared forecast errors, of what they would be for Poisson demand, and of their number.
    private double _errors;
    private double _poissonErrors;
    private double _count;

    // The dispersion beyond 1, for each unit of Growth. Below 0, demand is more regular than Poisson.
    private double _excess;

    /// <summary>What real sales usually show, for a log that has taught nothing else.</summary>
    public static double UsualDispersion(double mean) => 1 + (UsualExcess * Growth(mean));

    /// <summary>
    /// Taylor's law: beyond Poisson, the variance of real sales grows with about the power 1.5 of their mean.
    /// </summary>
    public static double Growth(double mean) => Math.Sqrt(1 + mean);

    /// <summary>The dispersion of a period with some mean.</summary>
    public readonly double At(double mean) => 1 + (_excess > 0 ? _excess * Growth(mean) : _excess);

    /// <summary>The same for four means at once.</summary>
    public readonly Vector256<double> At(Vector256<double> means)
    {
        var growths = _excess > 0 ? Vector256.Sqrt(Vector256<double>.One + means) : Vector256<double>.One;
        return Vector256<double>.One + (_excess * growths);
    }

    /// <summary>The same noise, with some times as much variance beyond that of Poisson demand.</summary>
    public readonly Noise Times(double spread) => this with { _excess = _excess > 0 ? spread * _excess : _excess };

    /// <summary>
    /// A surprise counts up to the largest usual error, so that noise which was taken too low can grow.
    /// </summary>
    public static Error ErrorOfSurprise(double expected, double dispersion, double sold)
    {
        var gap = sold - expected;
        return new Error(Math.Min(gap * gap, MostDeviations * MostDeviations * expected * dispersion), expected);
    }

    /// <summary>Takes a period's error, and how far the period counts.</summary>
    public void Learn(Error error, double weight)
    {
        var keep = 1 - (weight * (1 - ErrorKeep));
        _errors = (keep * _errors) + error.Squared;
        _poissonErrors = (keep * _poissonErrors) + error.Poisson;
        _count = (keep * _count) + weight;
    }

    /// <summary>Weighs the errors against what the log's items, or real sales at large, usually show.</summary>
    public void Estimate(double level, DemandPrior? prior)
    {
        // The assumption fades twice as fast as errors from before the first period would have.
        var shareKept = Math.Max(0, 1 - (_count * (1 - ErrorKeep)));
        var periods = AssumedPeriods * shareKept * shareKept;
        var mean = (_poissonErrors + level) / (_count + 1);
        var weight = (periods * mean) + LeastWeight;
        var assumed = prior?.DispersionAt(mean) ?? UsualDispersion(mean);
        var dispersion = Math.Max(LeastDispersion, (_errors + (weight * assumed)) / (_poissonErrors + weight));
        _excess = dispersion > 1 ? (dispersion - 1) / Growth(mean) : dispersion - 1;
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(_errors);
        writer.Write(_poissonErrors);
        writer.Write(_count);
        writer.Write(_excess);
    }

    public void Load(BinaryReader reader)
    {
        _errors = reader.ReadDouble();
        _poissonErrors = reader.ReadDouble();
        _count = reader.ReadDouble();
        _excess = reader.ReadDouble();
    }

    /// <summary>A squared error, and what it would be expected to be for Poisson demand.</summary>
    internal readonly record struct Error(double Squared, double Poisson)
    {
        public static Error operator +(Error one, Error other) =>
            new(one.Squared + other.Squared, one.Poisson + other.Poisson);

        public static Error operator *(Error error, double chance) =>
            new(chance * error.Squared, chance * error.Poisson);
    }
}
