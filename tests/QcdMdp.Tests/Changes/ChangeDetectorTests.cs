using System.Globalization;
using CsCheck;
using QcdMdp.Changes;

namespace QcdMdp.Tests.Changes;

public class ChangeDetectorTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("normal", 1000)]
    [InlineData("normal", 10_000)]
    [InlineData("t3", 1000)]
    [InlineData("t3", 10_000)]
    [InlineData("carry 0.9", 1000)]
    [InlineData("carry 0.9", 10_000)]
    [InlineData("t5", 10_000)]
    [InlineData("cauchy", 10_000)]
    [InlineData("log-normal", 10_000)]
    [InlineData("outliers", 10_000)]
    [InlineData("counts", 10_000)]
    [InlineData("rare", 10_000)]
    [InlineData("carry 0.5", 10_000)]
    [InlineData("heavy carry", 10_000)]
    [InlineData("slow under fast", 10_000)]
    [InlineData("moving average", 10_000)]
    [InlineData("faint trend", 10_000)]
    [InlineData("steep trend", 10_000)]
    [InlineData("trend with gaps", 10_000)]
    public void False_alarms_are_no_more_frequent_than_stated(string noise, int stepsPerFalseAlarm)
    {
        const int Runs = 20;
        const int Steps = 50_000;
        var random = new Random(11);

        var alarms = Enumerable
            .Range(0, Runs)
            .Sum(_ =>
                Changes(Noises.Of(noise, random).Take(Steps), new() { StepsPerFalseAlarm = stepsPerFalseAlarm }).Count
            );

        output.WriteLine($"{(double)alarms * stepsPerFalseAlarm / (Runs * Steps):F2}");
        Assert.InRange(alarms, 0, Runs * Steps / stepsPerFalseAlarm);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-2)]
    [InlineData(3)]
    [InlineData(-4)]
    [InlineData(5)]
    public void It_is_at_most_half_again_as_slow_as_a_cusum_that_is_told_both_levels(double shift)
    {
        const int Before = 1000;
        var random = new Random(12);
        int Delay()
        {
            var detector = new ChangeDetector();
            var values = Noises.Of("normal", random).Select((noise, step) => noise + (step < Before ? 0 : shift));
            return values.TakeWhile(value => detector.Next(value) is null).Count() + 1 - Before;
        }

        var delay = Enumerable.Range(0, 500).Select(_ => Delay()).Where(steps => steps > 0).Average();

        var ratio = delay / Noises.DelayOfToldCusum(Math.Abs(shift), 10_000);
        output.WriteLine($"{ratio:F2}");
        Assert.InRange(ratio, 1, 1.5);
    }

    /// <summary>
    /// Montgomery's table: with k = 0.5 and h = 5, a one-sided chart runs 930 steps, and 10.4 after the shift.
    /// </summary>
    [Fact]
    public void The_rival_gives_the_textbook_delay() =>
        Assert.Equal(10.4, Noises.DelayOfToldCusum(1, 930), tolerance: 0.1);

    [Theory]
    [InlineData("normal", 1e-20, 0)]
    [InlineData("outliers", 1, -1e6)]
    [InlineData("heavy carry", 1e20, 0)]
    [InlineData("trend", 1, 0)]
    [InlineData("counts", 1, 0)]
    public void A_jump_gets_its_date_and_levels_at_any_scale(string noise, double scale, double origin)
    {
        var values = Noises
            .Of(noise, new Random(13))
            .Take(600)
            .Select((value, step) => origin + (scale * (value + (step < 400 ? 0 : 40))));

        var change = Assert.Single(Changes(values));

        Assert.Equal(400, change.Index);
        Assert.Equal(
            noise switch
            {
                "trend" => 4,
                "counts" => 2,
                _ => 0,
            },
            (change.Before - origin) / scale,
            tolerance: 1
        );
        Assert.Equal(40, (change.After - change.Before) / scale, tolerance: 4);
    }

    [Fact]
    public void A_constant_series_changes_when_it_stays_elsewhere_and_not_for_one_reading()
    {
        var values = Enumerable
            .Range(0, 900)
            .Select(step =>
                step == 200 ? 50.0
                : step is >= 400 and < 700 ? 7
                : 3
            );

        Assert.Equal(
            [(400, 3, 7), (700, 7, 3)],
            Changes(values).Select(change => (change.Index, Math.Round(change.Before, 2), Math.Round(change.After, 2)))
        );
    }

    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(4, 1, 1)]
    [InlineData(4, 12, 0)]
    [InlineData(15, 12, 1)]
    public void A_burst_is_a_change_only_if_it_lasts(int length, int shortest, int alarms)
    {
        var values = Noises
            .Of("normal", new Random(14))
            .Take(600)
            .Select((value, step) => value + (step >= 500 && step < 500 + length ? 30 : 0));

        Assert.Equal(alarms, Changes(values, new() { ShortestChange = shortest }).Count);
    }

    /// <summary>The benchmark's authors count 100 steps either side of a label of cpu-a as finding it.</summary>
    [Theory]
    [InlineData("cpu-a", "2014-02-25 07:15", 0)]
    [InlineData("cpu-a", "2014-02-27 00:50", 100)]
    [InlineData("cpu-b", "2014-04-15 00:49", 0)]
    public void The_labelled_changes_of_real_traces_are_found(string trace, string label, int margin)
    {
        var rows = File.ReadLines(Repository.RealData($"../traces/{trace}.csv")).Skip(1).ToList();
        var labelled = rows.FindIndex(row => row.StartsWith(label, StringComparison.Ordinal));

        var changes = Changes(rows.Select(row => double.Parse(row.Split(',')[1], CultureInfo.InvariantCulture)));

        Assert.Contains(changes, change => Math.Abs(change.Index - labelled) <= margin);
        Assert.InRange(changes.Count, 1, 6);
    }

    [Fact]
    public void Any_values_give_finite_figures()
    {
        var values = Gen.OneOf(
            0,
            0,
            0,
            1,
            -1,
            1e-300,
            1e69,
            -1e69,
            double.MaxValue,
            double.NaN,
            double.NegativeInfinity
        );
        var runs = Gen.Select(values, Gen.Int[1, 40], Enumerable.Repeat).Array[1, 30];

        runs.Seeded()
            .Sample(parts =>
            {
                var detector = new ChangeDetector();
                double[] series = [.. parts.SelectMany(part => part)];
                foreach (var change in series.Select(value => detector.Next(value).GetValueOrDefault()))
                {
                    Assert.True(double.IsFinite(detector.Statistic + change.Before + change.After));
                }

                Assert.All(SeriesStretch.FindAll(series), stretch =>
                    Assert.True(double.IsFinite(stretch.FirstLevel + stretch.Slope + stretch.Spread))
                );
            });
    }

    [Fact]
    public void Wrong_options_are_refused() =>
        Assert.Contains(
            "StepsPerFalseAlarm is NaN",
            Assert
                .Throws<ScenarioException>(() => new ChangeDetector(new() { StepsPerFalseAlarm = double.NaN }))
                .Message
        );

    private static List<SeriesChange> Changes(IEnumerable<double> values, ChangeOptions options = null)
    {
        var detector = new ChangeDetector(options);
        return [.. values.Select(value => detector.Next(value)).OfType<SeriesChange>()];
    }
}
