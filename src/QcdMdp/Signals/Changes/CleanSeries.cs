using static QcdMdp.Changes.ReviewTuning;

namespace QcdMdp.Changes;

/// <summary>A series without its gaps and outliers, in shares of its range.</summary>
internal sealed class CleanSeries
{
    /// <param name="values">At least one must be known.</param>
    public CleanSeries(IEnumerable<double> values)
    {
        var known = values.Index().Where(point => IsKnown(point.Item)).ToList();
        double[] read = [.. known.Select(point => point.Item)];
        var resolution = ResolutionOf(read);
        var cleaned = WithoutOutliers(read, resolution);
        Least = cleaned.Min();
        Range = cleaned.Max() - Least;
        Points = [.. known.Zip(cleaned, (point, value) => (point.Index, Range > 0 ? (value - Least) / Range : 0))];
        LeastVariance =
            (VisibleShare * VisibleShare) + (Range > 0 ? Math.Pow(resolution / Range, 2) / RoundingDivisor : 0);
        var moves = Points.Skip(1).Zip(Points, (point, before) => point.Value - before.Value);
        Variance = Math.Pow(Quantiles.Deviation([.. moves.DefaultIfEmpty()]), 2) / 2;
    }

    public (int Time, double Value)[] Points { get; }

    public double Least { get; }

    public double Range { get; }

    /// <summary>Of the noise, from the moves between neighbours, which changes hardly touch.</summary>
    public double Variance { get; }

    /// <summary>What no stretch's variance is below: what a chart cannot show, and what rounding may hide.</summary>
    public double LeastVariance { get; }

    public static bool IsKnown(double value) => Math.Abs(value) <= ChangeTuning.LargestValue;

    // The least difference between two values, such as 1 for counts.
    private static double ResolutionOf(double[] values)
    {
        double[] distinct = [.. values.Distinct().Order()];
        return distinct.Skip(1).Zip(distinct, (value, below) => value - below).DefaultIfEmpty().Min();
    }

    // Hampel's filter. A median keeps the edge of a jump.
    private static double[] WithoutOutliers(double[] values, double resolution)
    {
        double[] medians = [.. values.Select((_, place) => MedianAround(values, place, Neighbours))];
        double[] moves = [.. values.Select((value, place) => Math.Abs(value - values[place == 0 ? ^1 : place - 1]))];
        var usualMove = Math.Max(resolution, Quantiles.Median(moves));
        return
        [
            .. values.Select(
                (value, place) =>
                {
                    // The median move between two normal values is about one deviation of either.
                    var deviation = Math.Max(usualMove, MedianAround(moves, place, SpreadNeighbours));
                    return Math.Abs(value - medians[place]) > OutlierDeviations * deviation ? medians[place] : value;
                }
            ),
        ];
    }

    private static double MedianAround(double[] values, int place, int reach)
    {
        var near = values.AsSpan(Math.Max(0, place - reach)..Math.Min(values.Length, place + reach + 1));
        Span<double> sorted = stackalloc double[near.Length];
        near.CopyTo(sorted);
        sorted.Sort();
        return Quantiles.Of(sorted, 0.5);
    }
}
