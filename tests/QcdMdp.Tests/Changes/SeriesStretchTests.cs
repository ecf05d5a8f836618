using QcdMdp.Changes;

namespace QcdMdp.Tests.Changes;

public class SeriesStretchTests(ITestOutputHelper output)
{
    /// <summary>
    /// The constants were chosen on seeds below 100. The rival gets the best of its penalties in hindsight.
    /// </summary>
    [Theory]
    [InlineData("trend", 0.1)]
    [InlineData("outliers", 0.02)]
    [InlineData("trend and outliers", 0.1)]
    [InlineData("trend, outliers and carry", 0.02)]
    [InlineData("slopes", 0.4)]
    [InlineData("spreads", 0.3)]
    [InlineData("plain", -0.01)]
    [InlineData("heavy", -0.03)]
    [InlineData("carry", -0.07)]
    public void Its_f1_leads_binary_segmentation_by(string traits, double leastLead)
    {
        var series = Enumerable.Range(1000, 100).Select(seed => MarkedSeries.Of(traits, seed)).ToList();

        var ours = series.Average(one =>
            one.F1(SeriesStretch.FindAll(one.Values).Skip(1).Select(stretch => stretch.First))
        );

        var rival = new[] { 2, 3, 5, 8, 12, 20, 40, 100 }.Max(multiple =>
            series.Average(one => one.F1(one.BinarySegmentation(multiple)))
        );
        output.WriteLine($"{ours:F2} against {rival:F2}");
        Assert.InRange(ours - rival, leastLead, 1);
    }

    [Fact]
    public void Each_kind_of_change_is_named_with_its_figures()
    {
        static double Value(double noise, int step) =>
            step switch
            {
                < 200 => 50 + noise,
                < 400 => 60 + noise,
                < 600 => 60 + (4 * noise),
                < 800 => 30 + noise,
                _ => step % 9 == 0 ? double.NaN : 30 + (0.2 * (step - 800)) + noise,
            };

        var stretches = SeriesStretch.FindAll([.. Noises.Of("normal", new Random(1)).Take(1000).Select(Value)]);

        Assert.Equal(
            [null, ChangeKind.Level, ChangeKind.Spread, ChangeKind.Level, ChangeKind.Slope],
            stretches.Select(stretch => stretch.Change)
        );
        Assert.All(stretches.Index(), stretch => Assert.Equal(200 * stretch.Index, stretch.Item.First, tolerance: 5.0));
        Assert.Equal(60, stretches[1].FirstLevel, tolerance: 0.3);
        Assert.Equal(4, stretches[2].Spread, tolerance: 0.5);
        Assert.Equal(0.2, stretches[4].Slope, tolerance: 0.01);
    }

    [Theory]
    [InlineData("normal")]
    [InlineData("t3")]
    [InlineData("counts")]
    [InlineData("sparse")]
    [InlineData("rounded")]
    [InlineData("carry 0.9")]
    [InlineData("steep trend")]
    [InlineData("trend with gaps")]
    public void Noise_alone_is_seldom_marked(string noise)
    {
        var random = new Random(2);

        var marked = Enumerable
            .Range(0, 50)
            .Count(_ => SeriesStretch.FindAll([.. Noises.Of(noise, random).Take(600)]).Count > 1);

        Assert.InRange(marked, 0, 5);
    }

    [Fact]
    public void Few_values_are_one_stretch_or_none()
    {
        Assert.Empty(SeriesStretch.FindAll([double.NaN]));
        Assert.Equal([new SeriesStretch(1, 1, 5, 5, 0, null)], SeriesStretch.FindAll([double.NaN, 5]));
    }
}
