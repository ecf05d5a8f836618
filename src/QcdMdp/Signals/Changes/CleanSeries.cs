using static QcdMdp.Changes.ReviewTuning;

namespace QcdMdp.Changes;

/// <summary>A series without its gaps and outliers, in shares of its range.</summary>
internal sealed class CleanSeries
{
    /// <param name="values">At least one must be known.</param>
    public CleanSeries(IEnumerable<double> values)
    {
        var known = values.Index().Where(point => IsKnown(point.Item)).ToList();
        var cleaned = WithoutOutliers([.. known.Select(point => point.Item)]);
        Least = cleaned.Min();
        Range = cleaned.Max() - Least;
        Points = [.. known.Zip(cleaned, (point, value) => (point.Index, Range > 0 ? (value - Least) / Range : 0))];
        var moves = Points.Skip(1).Zip(Points, (point, before) => point.Value - before.Value);
        Variance = Math.Pow(Quantiles.Deviation([.. moves.DefaultIfEmpty()]), 2) / 2;
    }

    public (int Time, double Value)[] Points { get; }

    public double Least { get; }

    public double Range { get; }

    /// <summary>Of the noise, from the moves between neighbours, which changes hardly touch.</summary>
    public double Variance { get; }

    public static bool IsKnown(double value) => Math.Abs(value) <= ChangeTuning.LargestValue;

    // Hampel's filter. A median keeps the edge of a jump.
    private static double[] WithoutOutliers(double[] values)
    {
        double[] medians = [.. values.Select((_, place) => MedianAround(values, place, Neighbours))];
        double[] moves = [.. values.Select((value, place) => Math.Abs(value - values[place == 0 ? ^1 : place - 1]))];
        var usualMove = Quantiles.Median(moves);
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
