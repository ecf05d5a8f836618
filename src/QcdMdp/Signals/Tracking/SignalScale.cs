using static QcdMdp.Tracking.SignalTuning.Scaling;

namespace QcdMdp.Tracking;

/// <summary>How a signal of any size and sign is counted as units, which is what the forecaster learns.</summary>
/// <param name="Origin">The value that is no units.</param>
/// <param name="Unit">What one unit adds to it.</param>
internal readonly record struct SignalScale(double Origin, double Unit)
{
    /// <summary>For a signal that has only ever been 0. Any other value will outgrow it.</summary>
    public static SignalScale OfNothing => new(Origin: 0, Unit: 1e-200);

    /// <summary>The scale that suits some values. Null if they are all 0, which any scale suits.</summary>
    public static SignalScale? Suiting(ReadOnlySpan<double> values)
    {
        var (least, most) = (double.MaxValue, double.MinValue);
        foreach (var value in values)
        {
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        }

        var range = most > least ? most - least : Math.Abs(least);
        var isNearZero = least >= 0 && least <= MostRangesAboveZero * range;
        var origin = isNearZero ? 0 : least - (RangesBelow * range);
        var unit = ((Sums.Of(values) / values.Length) - origin) / UsualUnits;
        return unit > OfNothing.Unit ? new SignalScale(origin, unit) : null;
    }

    public double ToUnits(double value) => Math.Clamp((value - Origin) / Unit, 0, MostUnits);

    public double ToValue(double units) => Origin + (units * Unit);

    /// <summary>False if a value would be cut off.</summary>
    public bool Reaches(double value) => value >= Origin && (value - Origin) / Unit <= MostUnits;

    public bool IsFarFrom(SignalScale other) => Math.Max(Unit / other.Unit, other.Unit / Unit) > MostMisfit;
}
