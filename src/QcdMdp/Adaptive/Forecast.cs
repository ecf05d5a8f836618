using System.Runtime.Intrinsics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace QcdMdp.Adaptive;

/// <summary>
/// One period's demand, from its mean and its dispersion φ = variance / mean. Small counts are negative binomial. Large
/// or very regular ones are gamma, which has the same tail formulas and needs no sum over units.
/// </summary>
/// <remarks>The constants here are limits of the numerical methods. None was tuned for cost.</remarks>
internal readonly struct Forecast
{
    /// <summary>
    /// Below this mean, whole units matter so much that demand is counted even if it is very regular.
    /// </summary>
    public const double SlowMean = 3;

    /// <summary>
    /// From this mean on, or this dispersion, a sum over units is slow and the gamma is close enough.
    /// </summary>
    private const double LargestCountedMean = 30;
    private const double LargestCountedDispersion = 100;

    /// <summary>The formulas divide by the mean and the dispersion, and for counts by the dispersion less 1.</summary>
    private const double LeastMean = 1e-6;
    private const double LeastDispersion = 1e-4;
    private const double LeastCountedDispersion = 1.0001;

    /// <summary>A tail below this is lost in the rounding of 1 − the sum before it.</summary>
    private const double LeastTail = 1e-10;

    /// <summary>A tail must be this large to divide by.</summary>
    private const double LeastReliableTail = 1e3 * LeastTail;

    /// <summary>Ends the sum for a quantile that rounding keeps it from reaching.</summary>
    private const int MostCountedUnits = 5000;

    /// <summary>Keeps a quantile's probability off 0 and 1, where the normal's is infinite.</summary>
    private const double ShareMargin = 1e-9;

    /// <summary>The gamma shape from which Wilson and Hilferty's cube root is close enough to normal.</summary>
    private const double LeastShapeForCubeRoot = 2;

    /// <summary>A whole number of units stands for the half unit either side of it.</summary>
    private const double HalfUnit = 0.5;

    /// <summary>Stock below this counts as none, which demand always reaches.</summary>
    private const double LeastStock = 0.75;

    private readonly bool _isCounted;

    public Forecast(double mean, double dispersion)
    {
        Mean = Math.Clamp(mean, LeastMean, ObservationRules.MaxUnits);
        var suitsCounts = Mean < SlowMean || (Mean < LargestCountedMean && dispersion >= 1);
        _isCounted = suitsCounts && dispersion < LargestCountedDispersion;
        Dispersion = Math.Max(dispersion, _isCounted ? LeastCountedDispersion : LeastDispersion);
    }

    public double Mean { get; }

    public double Dispersion { get; }

    public double Variance => Mean * Dispersion;

    public double Deviation => Math.Sqrt(Variance);

    private double GammaShape => Mean / Dispersion;

    private double ChanceOfZero => Math.Exp(-Mean * Math.Log(Dispersion) / (Dispersion - 1));

    /// <summary>
    /// For four forecasts at once: ln of how much likelier a demand is if the mean is some times as large, at equal
    /// shape.
    /// </summary>
    public static Vector256<double> LogRatios(
        double demand,
        Vector256<double> means,
        Vector256<double> dispersions,
        Vector256<double> logsOfTimes
    )
    {
        means = Vector256.ClampNative(
            means,
            Vector256.Create(LeastMean),
            Vector256.Create<double>(ObservationRules.MaxUnits)
        );
        var shiftedMeans = means * Vector256.Exp(logsOfTimes);
        var shapes =
            means / Vector256.MaxNative(dispersions - Vector256<double>.One, Vector256.Create(LeastDispersion));
        var logsOfScale = Vector256.Log((shapes + shiftedMeans) / (shapes + means));
        return (demand * logsOfTimes) - ((Vector256.Create(demand) + shapes) * logsOfScale);
    }

    /// <summary>Some deviations above the mean, each widened by the dispersion, since the upper tail is long.</summary>
    public double UpperLimit(double deviations) => Mean + (deviations * (Deviation + Dispersion));

    /// <summary>P(demand ≥ <paramref name="units"/>), never quite 0.</summary>
    public double Tail(double units) => Math.Max(TailAndEdge(units).Tail, LeastTail);

    /// <summary>The least stock that covers demand with probability <paramref name="share"/>.</summary>
    public double Quantile(double share)
    {
        if (!_isCounted)
        {
            return Math.Max(0, Math.Ceiling(SmoothQuantile(share) - HalfUnit));
        }

        var units = 0;
        var chance = ChanceOfZero;
        var covered = chance;
        while (covered < share && units < MostCountedUnits)
        {
            chance = ChanceOfOneMore(chance, units);
            covered += chance;
            units++;
        }

        return units;
    }

    /// <summary>The gamma quantile, which is not rounded to whole units.</summary>
    public double SmoothQuantile(double share)
    {
        share = Math.Clamp(share, ShareMargin, 1 - ShareMargin);
        var shape = GammaShape;
        if (shape < LeastShapeForCubeRoot)
        {
            return QuantileByBisection(share);
        }

        var root = Math.Max(0, 1 - (1 / (9 * shape)) + (Normal.InvCDF(0, 1, share) / (3 * Math.Sqrt(shape))));
        return Mean * root * root * root;
    }

    /// <summary>The expected demand lost from a stock of <paramref name="units"/>.</summary>
    public double Loss(double units)
    {
        var walk = default(Walk);
        return Loss(units, ref walk);
    }

    /// <summary>The same for rising stocks, each of whose sums carries on from the one before.</summary>
    public double Loss(double units, ref Walk walk)
    {
        var (tail, edge) = TailAndEdge(units, ref walk);
        return Math.Max(0, ((Mean - units) * tail) + (Dispersion * edge));
    }

    /// <summary>Demand, given that it was at least <paramref name="units"/>.</summary>
    public Moments AtLeast(double units)
    {
        var (tail, edge) = TailAndEdge(units);
        if (tail < LeastReliableTail)
        {
            // Far out, the tail is exponential with the dispersion as its scale.
            return new Moments(units + Dispersion, Dispersion * Dispersion);
        }

        var meanExcess = Dispersion * edge / tail;
        var continuityCorrection = _isCounted ? 1 : HalfUnit;
        var meanSquareExcess = Variance + (meanExcess * (units - Mean + Dispersion - continuityCorrection));
        return new Moments(
            Math.Max(units, Mean + meanExcess),
            Math.Max(0, meanSquareExcess - (meanExcess * meanExcess))
        );
    }

    /// <summary>The same shape with <paramref name="ratio"/> times the mean.</summary>
    public Forecast Times(double ratio) =>
        new(Mean * ratio, Dispersion < 1 ? Dispersion : 1 + ((Dispersion - 1) * ratio));

    // The negative binomial's recurrence, from P(demand = units) to P(demand = units + 1).
    private double ChanceOfOneMore(double chance, int units) =>
        chance * (Mean + (units * (Dispersion - 1))) / (Dispersion * (units + 1));

    // Bisects the logarithm, since Math.NET's inverse fails for some small shapes. The result is within 0.1%.
    private double QuantileByBisection(double share)
    {
        const double LeastQuantile = 0.01;
        const double MostScales = 30;
        const int Rounds = 14;

        var low = LeastQuantile;
        var high = MostScales * Dispersion;
        for (var round = 0; round < Rounds; round++)
        {
            var middle = Math.Sqrt(low * high);
            if (SpecialFunctions.GammaLowerRegularized(GammaShape, middle / Dispersion) < share)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return high;
    }

    // The tail is P(demand ≥ y). The edge is y times the probability at y: E[demand − mean; demand ≥ y] is φ times it.
    private (double Tail, double Edge) TailAndEdge(double units)
    {
        var walk = default(Walk);
        return TailAndEdge(units, ref walk);
    }

    private (double Tail, double Edge) TailAndEdge(double units, ref Walk walk)
    {
        if (units < LeastStock)
        {
            return (Tail: 1, Edge: 0);
        }

        return _isCounted ? CountedTailAndEdge(Math.Round(units), ref walk) : GammaTailAndEdge(units - HalfUnit);
    }

    private (double Tail, double Edge) CountedTailAndEdge(double wholeUnits, ref Walk walk)
    {
        var (units, tail, chance) = walk.Units == 0 ? new Walk(0, Tail: 1, ChanceOfZero) : walk;
        for (; units < wholeUnits && tail > LeastTail; units++)
        {
            tail -= chance;
            chance = ChanceOfOneMore(chance, units);
        }

        walk = new Walk(units, tail, chance);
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

    /// <summary>
    /// How far a sum over counted units has come: the chance of at least so many, and of just so many.
    /// </summary>
    internal readonly record struct Walk(int Units, double Tail, double Chance);
}
