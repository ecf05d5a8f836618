namespace QcdMdp.Logs.Tests.Generated;

/// <summary>Exports from a known truth, in words that the reader has not been given.</summary>
public sealed class GeneratedExportTests(ITestOutputHelper output) : LogTest
{
    private enum Outcome
    {
        ReadUnasked,
        TruthOffered,
        SaidNoneMayBeRight,
        Forgotten,
        OnlyWrongOffered,
        Misread,
    }

    [Theory]
    [InlineData("first")]
    [InlineData("second")]
    [InlineData("third")]
    public void Few_are_misread_most_need_no_question_and_a_question_holds_the_truth(string batch)
    {
        LongTests.SkipUnlessAsked();
        var outcomes = new List<Outcome>();
        foreach (var (dialect, words) in Dialect.ReadBatch(batch).Index())
        {
            foreach (var (round, shape) in ExportGenerator.Shapes.Concat(ExportGenerator.Shapes).Index())
            {
                var export = new ExportGenerator(words, new Random((100 * dialect) + round)).Write(shape);
                outcomes.Add(Judge(export, out var detail));
                if (outcomes[^1] != Outcome.ReadUnasked)
                {
                    output.WriteLine(
                        $"{outcomes[^1]} {shape} "
                            + $"[{export.Text.Split('\n')[0][..Math.Min(150, export.Text.IndexOf('\n'))]}] {detail}"
                    );
                }
            }
        }

        double ShareOf(Outcome outcome) => (double)outcomes.Count(other => other == outcome) / outcomes.Count;
        output.WriteLine($"Of {outcomes.Count}: {string.Join(", ", outcomes.CountBy(outcome => outcome))}");
        Assert.InRange(ShareOf(Outcome.Misread), 0, 0.0099);
        Assert.InRange(ShareOf(Outcome.ReadUnasked), 0.7, 1);
        Assert.Equal(0, ShareOf(Outcome.OnlyWrongOffered) + ShareOf(Outcome.Forgotten));
    }

    private static bool IsTruth(Log log, GeneratedExport export) =>
        log.Series()
            .Select(series => string.Join(' ', series.Demand))
            .Order(StringComparer.Ordinal)
            .SequenceEqual(export.Truth);

    private Outcome Judge(GeneratedExport export, out string detail)
    {
        string[] paths = [Write(export.Text, "export.csv")];
        try
        {
            using var log = Log.Open(paths);
            detail = string.Join(
                ' ',
                log.Summary.Columns.Where(column => column.Use is not null)
                    .Select(column => $"{column.Use}={column.Name}")
            );
            return IsTruth(log, export) ? Outcome.ReadUnasked : Outcome.Misread;
        }
        catch (LogException question)
        {
            detail = question.Cause.Replace(paths[0], "").Split("The columns")[0].ReplaceLineEndings(" ");
            foreach (var reading in question.Readings)
            {
                using var log = Log.Open(paths, reading.LogOptions);
                if (IsTruth(log, export))
                {
                    return IsRemembered(log, paths, export) ? Outcome.TruthOffered : Outcome.Forgotten;
                }
            }

            return question.MayAllBeWrong || question.Readings.Count == 0
                ? Outcome.SaidNoneMayBeRight
                : Outcome.OnlyWrongOffered;
        }
    }

    private bool IsRemembered(Log answered, string[] paths, GeneratedExport export)
    {
        var profile = Write("", "profile.json");
        answered.SaveProfile(profile);
        try
        {
            using var log = Log.Open(paths, new() { Profile = profile });
            return IsTruth(log, export);
        }
        catch (LogException)
        {
            return false;
        }
    }
}
