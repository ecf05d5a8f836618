using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace QcdMdp.Adaptive;

/// <summary>
/// One period's demand, from its mean and its dispersion φ = variance / mean. Small counts are negative binomial. Large or very
/// regular ones are gamma, which has the same tail formulas and needs no sum over units.
/// </summary>
internal readonly struct Forecast
{
    private const double Faint = 1e-10;

    private readonly bool _counts;

    public Forecast(double mean, double dispersion)
    {
        Mean = Math.Clamp(mean, 1e-6, ObservationRules.MaxUnits);
        _counts = Mean < 3 ? dispersion < 100 : Mean < 30 && dispersion is >= 1 and < 100;
        Dispersion = Math.Max(dispersion, _counts ? 1.0001 : 1e-4);
    }

    public double Mean { get; }

    public double Dispersion { get; }

    public double Variance => Mean * Dispersion;

    public double Deviation => Math.Sqrt(Variance);

    private double Zero => Math.Exp(-Mean * Math.Log(Dispersion) / (Dispersion - 1));

    /// <summary>P(demand ≥ <paramref name="units"/>), never quite 0.</summary>
    public double Tail(double units) => Math.Max(At(units).Tail, Faint);

    /// <summary>The least stock that covers demand with probability <paramref name="share"/>.</summary>
    public double Quantile(double share)
    {
        if (!_counts)
        {
            return Math.Max(0, Math.Ceiling(SmoothQuantile(share) - 0.5));
        }
        var units = 0;
        var probability = Zero;
        for (var covered = probability; covered < share && units < 5000; covered += probability)
        {
            probability = Next(probability, units++);
        }
        return units;
    }

    /// <summary>The gamma quantile, which is not rounded to whole units.</summary>
    public double SmoothQuantile(double share)
    {
        var shape = Mean / Dispersion;
        share = Math.Clamp(share, 1e-9, 1 - 1e-9);
        if (shape < 2)
        {
            // Bisection of the logarithm, since Math.NET's inverse fails for some small shapes.
            var low = 0.01;
            var high = 30 * Dispersion;
            for (var round = 0; round < 14; round++)
            {
                var middle = Math.Sqrt(low * high);
                (low, high) =
                    SpecialFunctions.GammaLowerRegularized(shape, middle / Dispersion) < share
                        ? (middle, high)
                        : (low, middle);
            }

            return high;
        }

        var root = Math.Max(0, 1 - (1 / (9 * shape)) + (Normal.InvCDF(0, 1, share) / (3 * Math.Sqrt(shape))));
        return Mean * root * root * root;
    }

    /// <summary>The expected demand lost from a stock of <paramref name="units"/>.</summary>
    public double Loss(double units)
    {
        var (tail, edge) = At(units);
        return Math.Max(0, ((Mean - units) * tail) + (Dispersion * edge));
    }

    /// <summary>The mean and variance of demand, given that it was at least <paramref name="units"/>.</summary>
    public (double Mean, double Variance) AtLeast(double units)
    {
        var (tail, edge) = At(units);
        if (tail < 1e3 * Faint)
        {
            return (units + Dispersion, Dispersion * Dispersion);
        }
        var excess = Dispersion * edge / tail;
        var square = Variance + (excess * (units - Mean + Dispersion - (_counts ? 1 : 0.5)));
        return (Math.Max(units, Mean + excess), Math.Max(0, square - (excess * excess)));
    }

    /// <summary>ln of how much likelier <paramref name="demand"/> is if the mean is <paramref name="ratio"/> times as large, at equal shape.</summary>
    public double LogRatio(double demand, double ratio)
    {
        var shape = Mean / Math.Max(Dispersion - 1, 1e-4);
        return (demand * Math.Log(ratio)) - ((demand + shape) * Math.Log((shape + (ratio * Mean)) / (shape + Mean)));
    }

    /// <summary>The same shape with <paramref name="ratio"/> times the mean.</summary>
    public Forecast Times(double ratio) =>
        new(Mean * ratio, Dispersion < 1 ? Dispersion : 1 + ((Dispersion - 1) * ratio));

    private double Next(double probability, int units) =>
        probability * (Mean + (units * (Dispersion - 1))) / (Dispersion * (units + 1));

    // P(demand ≥ y), and y times the probability at y: E[demand − mean; demand ≥ y] is φ times that.
    private (double Tail, double Edge) At(double units)
    {
        if (units < 0.75)
        {
            return (1, 0);
        }
        if (_counts)
        {
            var tail = 1.0;
            var probability = Zero;
            var last = Math.Round(units);
            for (var k = 0; k < last && tail > Faint; k++)
            {
                tail = tail - probability;
                probability = Next(probability, k);
            }
            return tail > Faint ? (tail, last * probability) : default;
        }

        var shape = Mean / Dispersion;
        var x = (units - 0.5) / Dispersion;
        if (shape < 2)
        {
            return (
                SpecialFunctions.GammaUpperRegularized(shape, x),
                Math.Exp((shape * Math.Log(x)) - x - SpecialFunctions.GammaLn(shape))
            );
        }

        // Wilson and Hilferty: the cube root of a gamma variable is nearly normal.
        var root = Math.Cbrt(x / shape);
        var z = (root - 1 + (1 / (9 * shape))) * 3 * Math.Sqrt(shape);
        return (Normal.CDF(0, 1, -z), Normal.PDF(0, 1, z) * Math.Sqrt(shape) * root);
    }
}
