using QcdMdp.Cli.Terminal;
using QcdMdp.Logs.Numbers;
using Spectre.Console;

namespace QcdMdp.Cli.Reports;

/// <summary>The changes in plain numbers, on a screen and as a page.</summary>
internal static class DetectionReport
{
    public static void Show(IAnsiConsole screen, IReadOnlyList<ReviewedSeries> reviewed)
    {
        screen.WriteLine(Headline(reviewed));
        var changes = reviewed.SelectMany(series => series.Changes).ToList();
        if (changes.Count > 0)
        {
            screen.Table(
                ["Series", "From", "Change"],
                changes.Select(change => new[] { change.Key, change.When(), change.Words() })
            );
        }
    }

    public static void Write(
        Stream stream,
        IEnumerable<string> paths,
        SeriesFile file,
        IReadOnlyList<ReviewedSeries> reviewed
    )
    {
        var mostPoints = ReportPage.PointsEach(reviewed.Count);
        var data = new
        {
            Source = ReportPage.Names(paths),
            Headline = Headline(reviewed),
            Notes = file.Notes.Concat(file.Warnings),
            Items = reviewed.Select(series => new
            {
                series.Key,
                Points = Drawn(series, mostPoints),
                series.Stretches,
                Changes = series.Changes.Select(change => new[] { change.When(), change.Words() }),
            }),
        };
        ReportPage.Write(stream, "What changed", data, "items.js", "detection.js");
    }

    private static string Headline(IReadOnlyList<ReviewedSeries> reviewed)
    {
        var changes = reviewed.Sum(series => series.Changes.Count);
        var values = Screen.Counted(
            reviewed.Sum(series => series.Points.Count(point => !double.IsNaN(point.Value))),
            "value"
        );
        return Invariant(
            $"{(changes == 0 ? "No change" : Screen.Counted(changes, "change"))} in {reviewed.Count:N0} series of "
                + $"{values} in all."
        );
    }

    // A long series is drawn by the least and the greatest of each group of values, so that it keeps its look.
    private static IEnumerable<object[]> Drawn(ReviewedSeries series, int mostPoints)
    {
        var known = series.Points.Index().Where(point => double.IsFinite(point.Item.Value)).ToList();
        var groups = known.Chunk(known.Count <= mostPoints ? 1 : (2 * known.Count / mostPoints) + 1);
        return from chunk in groups
            from point in new[] { chunk.MinBy(one => one.Item.Value), chunk.MaxBy(one => one.Item.Value) }
                .Distinct()
                .OrderBy(one => one.Index)
            select new object[] { point.Index, point.Item.Value, point.Item.Time ?? (object)point.Item.Step };
    }
}
