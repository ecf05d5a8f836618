using System.Runtime.Intrinsics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace QcdMdp.Forecasting;

/// <summary>
/// One period's demand, from its mean and its dispersion φ = variance / mean. Small counts are negative binomial. Large
/// or very regular ones are gamma, which has the same tail formulas and needs no sum over units.
/// </summary>
/// <remarks>The constants here are limits of the numerical methods. None was tuned for cost.</remarks>
internal readonly struct CountDistribution
{
    /// <summary>
    /// Below this mean, whole units matter so much that demand is counted even if it is very regular.
    /// </summary>
    private const double SlowMean = 3;

    /// <summary>
    /// From this mean on, or this dispersion, a sum over units is slow and the gamma is close enough.
    /// </summary>
    private const double LargestCountedMean = 30;
    private const double LargestCountedDispersion = 100;

    /// <summary>Beyond any total that is forecast, and small enough for whole units to be exact.</summary>
    public const double GreatestMean = 1e14;

    /// <summary>The formulas divide by the mean and the dispersion, and for counts by the dispersion less 1.</summary>
    private const double LeastMean = 1e-6;
    private const double LeastDispersion = 1e-4;
    private const double LeastCountedDispersion = 1.0001;

    /// <summary>A tail below this is lost in the rounding of 1 − the sum before it.</summary>
    private const double LeastTail = 1e-10;

    /// <summary>A tail must be this large to divide by.</summary>
    private const double LeastReliableTail = 1e3 * LeastTail;

    /// <summary>The gamma shape from which Wilson and Hilferty's cube root is close enough to normal.</summary>
    private const double LeastShapeForCubeRoot = 2;

    /// <summary>A whole number of units stands for the half unit either side of it.</summary>
    private const double HalfUnit = 0.5;

    /// <summary>Stock below this counts as none, which demand always reaches.</summary>
    private const double LeastStock = 0.75;

    private readonly bool _isCounted;
    private readonly double _chanceOfZero;

    public CountDistribution(double mean, double dispersion)
    {
        Mean = Math.Clamp(mean, LeastMean, GreatestMean);
        var suitsCounts = Mean < SlowMean || (Mean < LargestCountedMean && dispersion >= 1);
        _isCounted = suitsCounts && dispersion < LargestCountedDispersion;
        Dispersion = Math.Max(dispersion, _isCounted ? LeastCountedDispersion : LeastDispersion);
        _chanceOfZero = _isCounted ? Math.Exp(-Mean * Math.Log(Dispersion) / (Dispersion - 1)) : 0;
    }

    public double Mean { get; }

    public double Dispersion { get; }

    public double Variance => Mean * Dispersion;

    private double GammaShape => Mean / Dispersion;

    /// <summary>
    /// Four negative binomials' chances of exactly some units, to within 2% as a rule, and with no sum over units.
    /// </summary>
    public static Vector256<double> RoughChances(double units, Vector256<double> means, Vector256<double> variances)
    {
        var excesses = Vector256.MaxNative(variances - means, (LeastCountedDispersion - 1) * means);
        var shapes = means * means / excesses;
        var both = shapes + Vector256.Create(units);
        var ratios = both / (means + shapes);
        var exponents = shapes * Vector256.Log(ratios);
        if (units == 0)
        {
            return Vector256.Exp(exponents);
        }

        // Gosper's form of Stirling's formula holds down to 0: x! ≈ √(2π(x + 1/6)) (x/e)^x.
        const double Sixth = 1.0 / 6;
        var sixths = Vector256.Create(Sixth);
        exponents += units * Vector256.Log(ratios * means * (1 / units));
        var roots = Vector256.Sqrt((both + sixths) / (Math.Tau * (units + Sixth) * (shapes + sixths)));
        return Vector256.Exp(exponents) * roots * shapes / both;
    }

    /// <summary>P(demand ≥ <paramref name="units"/>).</summary>
    public double Tail(double units) => TailAndEdge(units).Tail;

    /// <summary>The expected demand lost from a stock of <paramref name="units"/>.</summary>
    public double Loss(double units)
    {
        var (tail, edge) = TailAndEdge(units);
        return Math.Max(0, ((Mean - units) * tail) + (Dispersion * edge));
    }

    /// <summary>The chance that demand is at least <paramref name="units"/>, and demand given that it is.</summary>
    public (double Chance, Moments Demand) AtLeast(double units)
    {
        var (tail, edge) = TailAndEdge(units);
        if (tail < LeastReliableTail)
        {
            // Far out, the tail is exponential with the dispersion as its scale.
            return (tail, new Moments(units + Dispersion, Dispersion * Dispersion));
        }

        var meanExcess = Dispersion * edge / tail;
        var continuityCorrection = _isCounted ? 1 : HalfUnit;
        var meanSquareExcess = Variance + (meanExcess * (units - Mean + Dispersion - continuityCorrection));
        var variance = Math.Max(0, meanSquareExcess - (meanExcess * meanExcess));
        return (tail, new Moments(Math.Max(units, Mean + meanExcess), variance));
    }

    // The tail is P(demand ≥ y). The edge is y times the probability at y: E[demand − mean; demand ≥ y] is φ times it.
    private (double Tail, double Edge) TailAndEdge(double units)
    {
        if (units < LeastStock)
        {
            return (Tail: 1, Edge: 0);
        }

        return _isCounted ? CountedTailAndEdge(Math.Round(units)) : GammaTailAndEdge(units - HalfUnit);
    }

    private (double Tail, double Edge) CountedTailAndEdge(double wholeUnits)
    {
        var tail = 1.0;
        var chance = _chanceOfZero;
        for (var units = 0.0; units < wholeUnits && tail > LeastTail; units++)
        {
            // The negative binomial's recurrence, from the chance of these units to that of one more.
            tail -= chance;
            chance *= (Mean + (units * (Dispersion - 1))) / (Dispersion * (units + 1));
        }

        return tail > LeastTail ? (tail, wholeUnits * chance) : default;
    }

    private (double Tail, double Edge) GammaTailAndEdge(double units)
    {
        var shape = GammaShape;
        var scaled = units / Dispersion;
        if (shape < LeastShapeForCubeRoot)
        {
            var edge = Math.Exp((shape * Math.Log(scaled)) - scaled - SpecialFunctions.GammaLn(shape));
            return (SpecialFunctions.GammaUpperRegularized(shape, scaled), edge);
        }

        // Wilson and Hilferty: the cube root of demand over its mean has mean 1 − 1/(9k) and variance 1/(9k).
        var root = Math.Cbrt(scaled / shape);
        var standardScore = (root - 1 + (1 / (9 * shape))) * 3 * Math.Sqrt(shape);
        return (Normal.CDF(0, 1, -standardScore), Normal.PDF(0, 1, standardScore) * Math.Sqrt(shape) * root);
    }
}
