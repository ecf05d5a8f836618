using QcdMdp.Calendars;
using static QcdMdp.Fitting.FitTuning.Effects;

namespace QcdMdp.Fitting;

/// <summary>From what was measured of effects to what is to be believed of them.</summary>
internal static class Shrinkage
{
    /// <summary>
    /// An effect that is there at all is taken to be about this large, or else as large as it was measured.
    /// </summary>
    private const double UsualSize = 0.3;

    /// <summary>Items count as differing once their chi-square is this many of its deviations above its mean.</summary>
    private const double SignificantDeviations = 3;

    /// <summary>An item this many deviations from the rest is left out of their spread.</summary>
    private const double OutlierDeviations = 3.5;

    /// <summary>
    /// An effect is either absent or of some size: a spike and a slab. It is 0 unless that is the less likely.
    /// </summary>
    /// <param name="measured">What was measured.</param>
    /// <param name="chance">The chance beforehand that it is there.</param>
    public static Estimate Believed(Estimate measured, double chance)
    {
        var square = measured.Size * measured.Size;
        var slab = Math.Max(UsualSize * UsualSize, square);
        var trust = slab / (slab + measured.Variance);
        var oddsOfAbsent =
            (1 - chance) / chance * Math.Exp(-trust * square / measured.Variance / 2) / Math.Sqrt(1 - trust);
        if (!(oddsOfAbsent < 1))
        {
            return default;
        }

        var present = 1 / (1 + oddsOfAbsent);
        var size = trust * measured.Size;
        return new Estimate(
            present * size,
            Math.Sqrt(present * ((trust * measured.Variance) + ((1 - present) * size * size)))
        );
    }

    /// <summary>The deviation of the items' true effects about their common one, by the method of moments.</summary>
    /// <param name="departures">How far each item was measured to be from the common effect.</param>
    /// <param name="common">That effect.</param>
    public static double Spread(ReadOnlySpan<Estimate> departures, double common)
    {
        var ofAll = ExcessVariance(departures, soFar: double.PositiveInfinity);
        return Math.Max(LeastSpread * Math.Abs(common), Math.Sqrt(ofAll == 0 ? 0 : ExcessVariance(departures, ofAll)));
    }

    /// <summary>One item's effect.</summary>
    /// <param name="departure">How far it was measured to be from the common effect.</param>
    /// <param name="common">That effect.</param>
    /// <param name="spread">What <see cref="Spread"/> gave.</param>
    public static Estimate OfItem(Estimate departure, Estimate common, double spread)
    {
        var variance = departure.Variance + (spread * spread);
        var isFar = departure.Size * departure.Size > SignificantDeviations * SignificantDeviations * variance;
        var own = isFar ? Believed(departure with { Error = Math.Sqrt(variance) }, ChanceOfOwnEffect).Size : 0;
        var trust = spread * spread / variance;
        var doubt =
            own == 0
                ? (trust * departure.Variance) + Math.Min(common.Variance, departure.Variance)
                : departure.Variance;
        return new Estimate(common.Size + own + (trust * (departure.Size - own)), Math.Sqrt(doubt));
    }

    /// <summary>The effect on an item that has shown nothing.</summary>
    public static Estimate OfUnseenItem(Estimate common, double spread) =>
        common with
        {
            Error = double.Hypot(common.Error, spread),
        };

    private static double ExcessVariance(ReadOnlySpan<Estimate> departures, double soFar)
    {
        var (count, chiSquare, precision) = (0, 0.0, 0.0);
        foreach (var departure in departures)
        {
            var square = departure.Size * departure.Size;
            if (square < OutlierDeviations * OutlierDeviations * (departure.Variance + soFar))
            {
                count++;
                chiSquare += square / departure.Variance;
                precision += 1 / departure.Variance;
            }
        }

        return chiSquare > count + (SignificantDeviations * Math.Sqrt(2 * count)) ? (chiSquare - count) / precision : 0;
    }
}
