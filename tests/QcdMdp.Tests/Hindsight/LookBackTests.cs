using QcdMdp.Hindsight;
using QcdMdp.Inventory;
using static QcdMdp.Tests.SampleSales;

namespace QcdMdp.Tests.Hindsight;

public class LookBackTests
{
    [Fact]
    public void A_shift_a_promotion_a_bulk_order_and_a_recent_rise_are_told_apart()
    {
        var changes = Find(
            Item(0, [(100, 10), (100, 30)]),
            Item(1, [(100, 10), (7, 40), (93, 10)]),
            Item(2, [(100, 10), (1, 300), (99, 10)]),
            Item(3, [(190, 10), (10, 30)]),
            Item(4, [(200, 10)])
        );

        Assert.Equal(
            [
                ("item-0", 101, 100, Verdict.Lasting),
                ("item-2", 101, 1, Verdict.Passing),
                ("item-3", 191, 10, null),
                ("item-1", 101, 7, Verdict.Passing),
            ],
            changes
                .OrderBy(change => "0231".IndexOf(change.Key[^1]))
                .Select(change => (change.Key, change.Step, change.Periods, change.Verdict))
        );
        Assert.Equal(changes.Select(change => change.Cost).OrderDescending(), changes.Select(change => change.Cost));
    }

    [Fact]
    public void A_shift_has_its_date_its_levels_and_what_missing_it_would_cost()
    {
        var change = Assert.Single(Find(Item(0, [(100, 10), (100, 30)])));

        Assert.Equal(Day(100), change.Time);
        Assert.Equal(10, change.LevelBefore, 1.0);
        Assert.Equal(30, change.LevelAfter, 1.5);
        Assert.Equal(1, change.Confidence);

        // A stock of 14 loses 16 a day at 9 each. The best stock costs about 1.755 √30 = 9.6 a day.
        Assert.Equal(100 * (144 - 9.6), change.Cost, 1500.0);
    }

    [Fact]
    public void Noise_in_the_last_few_days_seldom_casts_doubt_on_a_clear_shift()
    {
        var changes = Find([.. Enumerable.Range(0, 100).Select(number => Item(number, [(70, 10), (70, 20)]))]);

        Assert.InRange(changes.Count(change => change.Verdict == Verdict.Lasting), 95, 100);
    }

    [Fact]
    public void A_dip_and_then_a_rise_end_in_a_lasting_shift_to_the_new_level()
    {
        var changes = Find(Item(0, [(70, 45), (3, 2), (50, 200)]));

        var lasting = Assert.Single(changes, change => change.Verdict == Verdict.Lasting);
        Assert.Equal(74, lasting.Step);
        Assert.Equal(45, lasting.LevelBefore, 3.0);
        Assert.Equal(200, lasting.LevelAfter, 8.0);
    }

    [Theory]
    [InlineData(0.1, 1)]
    [InlineData(1, 4)]
    [InlineData(5, 1)]
    [InlineData(5, 4)]
    [InlineData(200, 20)]
    public void Steady_demand_shows_next_to_no_change(double mean, double dispersion)
    {
        int[] Demand(int seed) =>
            dispersion == 1
                ? Shop.Poissons(seed, 1000, _ => mean)
                : Shop.NegativeBinomials(seed, 1000, mean, dispersion * mean);

        var changes = Find([.. Enumerable.Range(0, 50).Select(seed => Series(seed, Demand(seed), Day))]);

        Assert.InRange(changes.Count, 0, 5);
        Assert.DoesNotContain(changes, change => change.Verdict == Verdict.Lasting);
    }

    [Fact]
    public void A_season_is_no_change()
    {
        var items = Items(30, 156, Week, (item, week) => (20 + item) * Summer(week, 0.7));

        Assert.Empty(Find(items));
    }

    private static IReadOnlyList<DemandChange> Find(params DemandSeries[] items) =>
        LookBack.FindChanges(items, DemandFit.Learn(items, Scenarios.Adaptive).Scenario);

    private static DemandSeries Item(int number, (int Days, double Mean)[] stretches)
    {
        double[] means = [.. stretches.SelectMany(stretch => Enumerable.Repeat(stretch.Mean, stretch.Days))];
        return Series(number, Shop.Poissons(number, means.Length, day => means[day]), Day);
    }
}
