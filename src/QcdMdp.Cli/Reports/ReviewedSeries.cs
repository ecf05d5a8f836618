using QcdMdp.Changes;
using QcdMdp.Logs.Numbers;

namespace QcdMdp.Cli.Reports;

/// <summary>A series of a file, with the stretches that looking back finds in it.</summary>
internal sealed class ReviewedSeries
{
    /// <summary>Rows that are missing are filled with gaps, until the series is this many times as long.</summary>
    private const int MostFilling = 4;

    public ReviewedSeries(NumberSeries series)
    {
        Key = series.Key;
        Points = EvenlySpaced(series.Points);
        Stretches = SeriesStretch.FindAll([.. Points.Select(point => point.Value)]);
        Changes = [.. Stretches.Zip(Stretches.Skip(1), Between)];
    }

    public string Key { get; }

    public IReadOnlyList<NumberPoint> Points { get; }

    public IReadOnlyList<SeriesStretch> Stretches { get; }

    public IReadOnlyList<MarkedChange> Changes { get; }

    // Otherwise a trend would jump wherever rows are missing.
    private static List<NumberPoint> EvenlySpaced(IReadOnlyList<NumberPoint> points)
    {
        static double Place(NumberPoint point) => point.Time?.Ticks ?? point.Step;
        double[] intervals = [0, .. points.Skip(1).Zip(points, (point, before) => Place(point) - Place(before))];
        var usual = intervals.Order().ElementAt(intervals.Length / 2);
        double[] missing =
        [
            .. intervals.Select(interval => usual > 0 ? Math.Max(0, Math.Round(interval / usual) - 1) : 0),
        ];
        var share = Math.Min(1, (MostFilling - 1) * points.Count / missing.Sum());
        return
        [
            .. points
                .Zip(missing)
                .SelectMany(one =>
                    Enumerable
                        .Repeat(one.First with { Value = double.NaN }, (int)(share * one.Second))
                        .Append(one.First)
                ),
        ];
    }

    private MarkedChange Between(SeriesStretch before, SeriesStretch after) =>
        new(
            Key,
            Points[after.First].Step,
            Points[after.First].Time,
            after.Change!.Value,
            before.LastLevel,
            after.FirstLevel,
            before.Slope,
            after.Slope,
            before.Spread,
            after.Spread
        );
}
