namespace QcdMdp.Changes;

/// <summary>What least squares needs of some points: their means, and their sums of squares about those.</summary>
internal readonly record struct LineFit(
    int Count,
    double MeanTime,
    double MeanValue,
    double TimeSquares,
    double Products,
    double ValueSquares
)
{
    public double Slope => TimeSquares > 0 ? Products / TimeSquares : 0;

    public static LineFit Of((int Time, double Value) point) => new(Count: 1, point.Time, point.Value, 0, 0, 0);

    public static LineFit Of(ReadOnlySpan<(int Time, double Value)> points)
    {
        var fit = default(LineFit);
        foreach (var point in points)
        {
            fit = fit.With(Of(point));
        }

        return fit;
    }

    /// <summary>The two sets of points together, by Chan's formulas, which lose no precision.</summary>
    public LineFit With(in LineFit other)
    {
        var share = (double)other.Count / (Count + other.Count);
        var (time, value) = (other.MeanTime - MeanTime, other.MeanValue - MeanValue);
        var weight = Count * share;
        return new(
            Count + other.Count,
            MeanTime + (share * time),
            MeanValue + (share * value),
            TimeSquares + other.TimeSquares + (weight * time * time),
            Products + other.Products + (weight * time * value),
            ValueSquares + other.ValueSquares + (weight * value * value)
        );
    }

    public double At(double time, bool isSloped) => MeanValue + (isSloped ? Slope * (time - MeanTime) : 0);

    public double SquaredErrors(bool isSloped) => Math.Max(0, ValueSquares - (isSloped ? Slope * Products : 0));

    /// <summary>The variance of <see cref="At"/>, as a share of the noise's.</summary>
    public double DoubtAt(double time, bool isSloped) =>
        (1.0 / Count) + (isSloped ? Math.Pow(time - MeanTime, 2) / TimeSquares : 0);
}
