using CsCheck;
using QcdMdp.Inventory;
using QcdMdp.Ordering;
using static QcdMdp.Tests.SampleSales;

namespace QcdMdp.Tests.Adaptive;

/// <summary>Today's order after odd sales, against what a planner would accept. Orders are weekly, for 95%.</summary>
public class SensibleOrderTests
{
    private static readonly InventorySettings Weekly = new()
    {
        FillRate = 0.95,
        ReviewPeriod = 7,
        LeadTime = 3,
    };

    [Fact]
    public void Three_sold_out_days_of_ten_times_the_usual_get_a_bounded_order_and_a_question()
    {
        var item = Item([.. Steady(4), 40, 40, 40]);
        var advice = Advise(item with { InStock = [.. item.Demand.Select(units => units < 40)] }, onHand: 0);

        Assert.InRange(advice.Order, 100, 500);
        Assert.Contains(advice.Check, doubt => doubt.Contains("too soon to tell", StringComparison.Ordinal));
    }

    [Fact]
    public void Two_bulk_days_get_a_little_and_a_question()
    {
        var advice = Advise(Item([.. Steady(2), 300, 300]), onHand: 30);

        Assert.InRange(advice.Order, 0, 600);
        Assert.NotEmpty(advice.Check);
    }

    [Fact]
    public void A_promotion_that_has_ended_is_not_ordered_for()
    {
        var advice = Advise(Item([.. Steady(10), .. Enumerable.Repeat(80, 7), 10, 9, 12, 8, 11]), onHand: 30);

        Assert.InRange(advice.Order, 50, 150);
        Assert.Empty(advice.Check);
    }

    [Fact]
    public void Zeros_that_end_with_an_empty_shelf_were_a_stock_out_and_with_a_full_one_were_not()
    {
        var item = Item([.. Steady(10), .. new int[21]]);

        Assert.InRange(Advise(item, onHand: 0).Order, 55, 130);
        Assert.Contains("stock-out", Assert.Single(Advise(item, onHand: 0).Check));
        Assert.Equal(0, Advise(item, onHand: 40).Order);
    }

    [Fact]
    public void An_item_that_has_not_sold_for_a_year_is_not_stocked_as_if_it_had() =>
        Assert.InRange(Advise(Item([.. Steady(10), .. new int[365]]), onHand: 0).Order, 0, 10);

    [Fact]
    public void One_item_that_sells_only_in_summer_is_ordered_for_it()
    {
        // The log ends on 30 April of its fourth year.
        var items = Items(40, 1214, Day, (item, day) => item > 0 ? 10
            : day.Month is >= 5 and <= 8 ? 20
            : 0);

        Assert.Equal(200, Advise(items, Weekly, onHand: 0).CoveredDemand, 45.0);
    }

    [Fact]
    public void A_minimum_that_blocks_the_order_is_named()
    {
        var shelf = new InventorySettings
        {
            HoldingCost = 1,
            ShortageCost = 9,
            ReviewPeriod = 7,
            MinimumOrder = 5000,
        };

        var advice = Advise([Item(Steady(10))], shelf, onHand: 20);

        Assert.Equal(0, advice.Order);
        Assert.Contains("minimum", advice.Reason);
        Assert.Contains("minimum order of 5,000", Assert.Single(advice.Check));

        // Here no order would pay, whatever its size.
        Assert.Empty(Advise([Item(Steady(10))], shelf with { UnitCost = 10 }, onHand: 20).Check);
    }

    [Fact]
    public void One_odd_period_moves_an_order_by_a_bounded_share()
    {
        var cases = Gen.Select(
            Gen.OneOf(5.0, 20, 100, 1000),
            Gen.OneOf(0, 0.05, 0.5, 2, 3, 10, 100),
            Gen.Int[0, 20],
            Gen.Int[0, 99]
        );
        cases.Seeded().Sample(AssertBounded, iter: 300, threads: 1);

        static void AssertBounded(double level, double times, int daysAgo, int seed)
        {
            var sales = Shop.Poissons(seed, periods: 90, _ => level);
            var plain = Advise(Item(sales), onHand: 0).Order;
            sales[^(daysAgo + 1)] = (int)(times * level);

            var advice = Advise(Item(sales), onHand: 0);

            // If it was the very last period, nobody can tell yet whether it will last. So the line is marked.
            Assert.InRange((double)advice.Order / plain, 0.75, advice.Check.Count > 0 ? 2 : 1.5);
        }
    }

    [Fact]
    public void No_order_that_is_unmarked_exceeds_twice_the_best_such_stretch_and_no_reason_contradicts_itself()
    {
        var stretches = Gen.Select(Gen.OneOf(0, 0.2, 2, 10, 40, 300), Gen.OneOf(1, 2, 5, 30)).Array[1, 8];
        var shelves = Gen.OneOf(
            Weekly,
            Weekly with
            {
                MinimumOrder = 50,
            },
            Scenarios.Adaptive.Inventory with
            {
                LeadTime = 3,
            }
        );
        Gen.Select(stretches, shelves, Gen.OneOf(0, 10, 200), Gen.OneOf(0, 300))
            .Seeded()
            .Sample(AssertSensible, iter: 400, threads: 1);

        static void AssertSensible(
            (double Mean, int Days)[] stretches,
            InventorySettings shelf,
            int onHand,
            int onOrder
        )
        {
            double[] means = [.. stretches.SelectMany(stretch => Enumerable.Repeat(stretch.Mean, stretch.Days))];
            int[] sales = [1, .. Shop.Poissons(onHand, means.Length, day => means[day])];

            var advice = Advise([Item(sales)], shelf, onHand, onOrder);

            var best = sales.Select((_, first) => sales.Skip(first).Take(advice.PeriodsCovered).Sum()).Max();
            Assert.True(advice.Check.Count > 0 || advice.Order <= 2 * best, $"{advice.Order} against {best}");
            var mayRunOut = Math.Max(advice.StockOutChance, advice.EarlyStockOutChance) > 0.5;
            Assert.False(mayRunOut && advice.Reason.Contains("enough", StringComparison.Ordinal), advice.Reason);
        }
    }

    private static int[] Steady(double mean) => Shop.Poissons(seed: 1, periods: 84, _ => mean);

    private static DemandSeries Item(int[] sales) => Series(0, sales, Day);

    private static OrderAdvice Advise(DemandSeries item, int onHand) => Advise([item], Weekly, onHand);

    private static OrderAdvice Advise(DemandSeries[] items, InventorySettings shelf, int onHand, int onOrder = 0)
    {
        var plan = DemandFit.Learn(items, Scenarios.Adaptive with { Inventory = shelf }).Scenario.Plan();
        return History.Learn(plan, items).Advise(new StockLevel(items[0].Key, onHand) { OnOrder = onOrder });
    }
}
