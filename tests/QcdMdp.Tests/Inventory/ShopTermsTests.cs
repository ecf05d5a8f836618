using CsCheck;
using MathNet.Numerics.Distributions;
using QcdMdp.Backtesting;
using QcdMdp.Inventory;

namespace QcdMdp.Tests.Inventory;

/// <summary>Review periods, fill rates and shelf lives.</summary>
public class ShopTermsTests(ITestOutputHelper output)
{
    public static TheoryData<string, int> DemandsAndReviews =>
        new MatrixTheoryData<string, int>(["slow", "usual", "fast", "lumpy", "weekly"], [1, 7]);

    [Theory]
    [MemberData(nameof(DemandsAndReviews))]
    public void A_fill_rate_is_met_to_within_two_points(string kind, int reviewPeriod)
    {
        LongTests.SkipUnlessAsked();
        var misses =
            from target in (double[])[0.9, 0.95, 0.99]
            from leadTime in Enumerable.Range(0, 5)
            let shelf = new InventorySettings
            {
                FillRate = target,
                LeadTime = leadTime,
                ReviewPeriod = reviewPeriod,
            }
            select new TermsShop(PlanFor(shelf), Demands(kind, seed: leadTime)).FillRate - target;

        var points = misses.Select(miss => Math.Round(100 * miss, 1)).ToList();

        output.WriteLine($"{kind} {reviewPeriod}: {string.Join(' ', points)}");
        Assert.All(points, miss => Assert.InRange(miss, -2, 2));
    }

    [Theory]
    [InlineData(24, 0, null, 0)]
    [InlineData(1, 60, null, 0)]
    [InlineData(1, 0, 3, 0)]
    [InlineData(6, 0, 5, 0)]
    [InlineData(1, 0, null, 200)]
    public void So_it_is_with_packs_minimums_shelf_lives_and_order_costs(int pack, int minimum, int? life, double fee)
    {
        var shelf = new InventorySettings
        {
            FillRate = 0.95,
            LeadTime = 2,
            PackSize = pack,
            MinimumOrder = minimum,
            ShelfLife = life,
            OrderCost = fee,
            HoldingCost = 1,
        };

        var shop = new TermsShop(PlanFor(shelf), Demands("usual", seed: 1));

        Assert.Equal(0.95, shop.FillRate, 0.02);
        Assert.All(shop.Decisions, decision => Assert.Equal(0, decision.Action % pack));
        Assert.All(shop.Decisions, decision => Assert.True(decision.Action == 0 || decision.Action >= minimum));
    }

    [Theory]
    [InlineData(4, 9, 3, 0)]
    [InlineData(20, 9, 3, 0)]
    [InlineData(20, 2, 6, 3)]
    [InlineData(200, 9, 1, 1)]
    public void With_a_shelf_life_of_one_the_order_is_the_newsvendors(int mean, int shortage, int waste, int leadTime)
    {
        var shelf = Costs(holding: 1, shortage) with { ShelfLife = 1, WasteCost = waste, LeadTime = leadTime };
        var share = (double)shortage / (shortage + waste);
        var best = Enumerable.Range(0, 1000).First(units => Poisson.CDF(mean, units) >= share);

        var shop = new TermsShop(PlanFor(shelf), Shop.Poissons(seed: 3, periods: 1500, _ => mean));

        var orders = shop.Decisions.Skip(500).Select(decision => decision.Action).Order().ToList();
        output.WriteLine($"newsvendor {best}: median {orders[orders.Count / 2]}, mean {orders.Average():F2}");

        // The controller learns the distribution from its own sales, so it cannot hit the very unit.
        Assert.Equal(best, orders.Average(), Math.Max(0.5, 0.015 * best));
    }

    [Theory]
    [InlineData(2, 2, 9, 5, 0)]
    [InlineData(2, 5, 9, 5, 0)]
    [InlineData(2, 10, 20, 20, 0)]
    [InlineData(2, 4, 12, 2, 4)]
    [InlineData(3, 3, 30, 20, 0)]
    [InlineData(3, 2, 9, 3, 0)]
    [InlineData(2, 3, 5, 10, 0)]
    [InlineData(3, 8, 9, 5, 1)]
    public void With_a_shelf_life_of_two_or_three_cost_is_within_five_percent_of_the_optimum(
        int life,
        double mean,
        double shortage,
        double waste,
        double unitCost
    )
    {
        LongTests.SkipUnlessAsked();
        var shelf = Costs(holding: 1, shortage) with { ShelfLife = life, WasteCost = waste, UnitCost = unitCost };

        var shop = new TermsShop(PlanFor(shelf), Shop.Poissons(seed: 5, periods: 30_000, _ => mean));

        var ratio = shop.CostPerPeriod / new PerishableOptimum(shelf, mean).CostPerPeriod();
        output.WriteLine($"life {life}, mean {mean}: {ratio:F3}");
        Assert.InRange(ratio, 0.98, 1.05);
    }

    // The best order is then on the edge between two sizes, and any error in the learned level tips it.
    [Theory]
    [InlineData(2, 1, 3)]
    [InlineData(3, 1.5, 5)]
    [InlineData(3, 1, 10)]
    public void Below_two_sales_a_period_it_is_within_ten_percent(int life, double mean, double waste)
    {
        var shelf = Costs(holding: 1, shortage: 9) with { ShelfLife = life, WasteCost = waste };

        var shop = new TermsShop(PlanFor(shelf), Shop.Poissons(seed: 5, periods: 30_000, _ => mean));

        var ratio = shop.CostPerPeriod / new PerishableOptimum(shelf, mean).CostPerPeriod();
        output.WriteLine($"life {life}, mean {mean}: {ratio:F3}");
        Assert.InRange(ratio, 0.98, 1.10);
    }

    [Fact]
    public void A_weekly_order_is_placed_every_seventh_step_and_is_near_the_best_level()
    {
        // One more unit is held in each period that has not sold it, and saves a shortage if the week needs it.
        double ExtraCost(int level) =>
            Enumerable.Range(1, 7).Sum(days => Poisson.CDF(10 * days, level)) - (30 * (1 - Poisson.CDF(70, level)));
        var best = Enumerable.Range(0, 200).First(level => ExtraCost(level) >= 0);
        var shelf = Costs(holding: 1, shortage: 30) with { ReviewPeriod = 7 };

        var decisions = new TermsShop(PlanFor(shelf), Shop.Poissons(seed: 2, periods: 1400, _ => 10)).Decisions;

        Assert.All(decisions, decision => Assert.Equal(decision.Step % 7 == 0, decision.Action > 0));
        var reviews = decisions.Skip(300).Where(decision => decision.Action > 0).ToList();
        Assert.All(reviews, decision => Assert.Equal(decision.UpTo, decision.State + decision.Action));
        Assert.Equal(best, reviews.Average(decision => decision.UpTo.Value), 2.0);
        Assert.Equal(10, reviews.Average(decision => decision.Forecast.Value), 0.3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void With_a_review_day_every_key_orders_on_that_day(int firstDay)
    {
        var shelf = new InventorySettings
        {
            FillRate = 0.9,
            ReviewPeriod = 7,
            ReviewDay = DayOfWeek.Thursday,
        };
        var controller = PlanFor(shelf).CreateController();

        var orderDays =
            from step in Enumerable.Range(1, 21)
            let day = SampleSales.Day(firstDay + step)
            where controller.Observe(new Observation("a", step, 9, 0, 1) { Time = day }).Action > 0
            select day.AddDays(1).DayOfWeek;

        Assert.Equal(Enumerable.Repeat(DayOfWeek.Thursday, 3), orderDays.ToList());
    }

    [Fact]
    public void A_review_whose_period_never_comes_falls_to_the_next()
    {
        var controller = PlanFor(new() { FillRate = 0.9, ReviewPeriod = 7 }).CreateController();

        int[] steps = [5, 6, 8, 9, 13, 14];
        var ordered = steps.Where(step => controller.Observe(new Observation("a", step, 9, 0, 1)).Action > 0).ToList();

        Assert.Equal([8, 14], ordered);
    }

    [Fact]
    public void An_order_that_arrives_late_in_the_lead_time_is_not_lost_to_earlier_demand()
    {
        int OrderWith(params int[] due)
        {
            var controller = PlanFor(Costs(holding: 1, shortage: 9) with { LeadTime = 3 }).CreateController();
            for (var step = 1; step <= 300; step++)
            {
                controller.Observe(new Observation("a", step, 0, 0, 0) { Demand = 20 });
            }

            return controller.Observe(Observation.Request("a", 300, 0) with { Due = due }).Action;
        }

        // Demand is 20 a period. 30 that come at once are gone in two; of 30 that come last, 10 are left.
        Assert.InRange(OrderWith(30, 0, 0), 20, 22);
        Assert.InRange(OrderWith(0, 0, 30), 10, 12);
        Assert.Equal(0, OrderWith(0, 0, 0, 30));
    }

    [Fact]
    public void In_a_backtest_every_policy_keeps_to_the_terms()
    {
        var items = SampleSales.Items(10, 800, SampleSales.Day, (item, _) => 5 + item);
        var shelf = new InventorySettings
        {
            FillRate = 0.95,
            ReviewPeriod = 7,
            LeadTime = 1,
            ShelfLife = 8,
        };

        var result = Backtest.Run(items, Scenarios.Adaptive with { Inventory = shelf }, new() { WarmUp = 90 });

        Assert.Equal(0.95, result.Policies["adaptive"].FillRate, 0.02);
        Assert.Equal(0.95, result.Policies["informed-smoothing"].FillRate, 0.03);
        Assert.Equal(0.95, result.Policies["static"].FillRate, 0.03);
        Assert.All(result.Policies.Values, score => Assert.True(score.Wasted > 0));
        var orderIndexes = result.Items[0].Orders.Index().Where(order => order.Item > 0).Select(order => order.Index);
        Assert.Equal(Enumerable.Range(0, 102).Select(week => 90 + (7 * week)), orderIndexes);
    }

    [Fact]
    public void Any_terms_give_legal_orders_and_survive_a_restart_at_every_step()
    {
        var shelves = Gen.Select(
            Gen.OneOf<double?>(null, 0.5, 0.9999),
            Gen.OneOf(1, 2, 7),
            Gen.OneOf<int?>(null, 7, 30),
            Gen.Int[0, 3],
            Gen.OneOf(1, 6),
            Gen.OneOf(0, 50.0),
            (fillRate, review, life, leadTime, pack, fee) =>
                Costs(holding: 1, shortage: 9) with
                {
                    FillRate = fillRate,
                    ReviewPeriod = review,
                    ShelfLife = life,
                    LeadTime = leadTime,
                    PackSize = pack,
                    OrderCost = fee,
                }
        );
        var demandLists = Gen.OneOf(0, 0, 1, 2, 50, 100_000, 900_000_000).Array[1, 40];

        Gen.Select(shelves, demandLists).Seeded().Sample(AssertLegalAndRestartable, iter: 300);
    }

    [Fact]
    public void A_step_with_all_the_terms_allocates_nothing()
    {
        var shelf = new InventorySettings
        {
            FillRate = 0.95,
            ReviewPeriod = 3,
            LeadTime = 2,
            ShelfLife = 5,
        };
        var controller = PlanFor(shelf).CreateController();

        Allocation.AssertNone(() =>
        {
            for (var step = 0; step < 50; step++)
            {
                controller.Step(5, 8 + (step % 3), 5);
            }
        });
    }

    [Theory]
    [InlineData(""" "fillRate":95 """, "inventory.fillRate is 95, but must be a share from 0.01 to 0.9999. For 95%")]
    [InlineData(""" "holdingCost":1 """, "inventory.shortageCost is missing.")]
    [InlineData(""" "fillRate":0.9,"orderCost":5 """, "no holding cost to weigh it against")]
    [InlineData(""" "fillRate":0.9,"reviewPeriod":7,"shelfLife":3 """, "no fill rate can be promised")]
    [InlineData(""" "fillRate":0.9,"reviewPeriod":0 """, "inventory.reviewPeriod is 0, but must be from 1 to 100.")]
    [InlineData(""" "fillRate":0.9,"reviewDay":"monday" """, "needs a reviewPeriod of 7")]
    [InlineData(""" "holdingCost":1,"shortageCost":9,"shelfLife":1 """, "inventory.wasteCost is 0 and there is no")]
    public void Terms_that_cannot_work_are_refused(string inventory, string problem)
    {
        var json = $$$"""{"inventory":{ {{{inventory}}} },"controller":{"type":"adaptive"}}""";

        Assert.Contains(problem, Assert.Throws<ScenarioException>(() => Scenario.Parse(json)).Message);
    }

    [Fact]
    public void The_papers_controllers_refuse_the_terms()
    {
        var scenario = Scenarios.Paper with { Inventory = Scenarios.Paper.Inventory with { ReviewPeriod = 7 } };

        Assert.Contains(
            "only the adaptive controller",
            Assert.Throws<ScenarioException>(() => scenario.Plan()).Message
        );
    }

    [Fact]
    public void A_fitted_file_keeps_each_items_terms()
    {
        var scenario = Scenario.Parse(
            """
            {"inventory":{"fillRate":0.9,"holdingCost":1,"shortageCost":9,"reviewPeriod":7,"reviewDay":"friday"},
             "items":{"item-0":{"shortageCost":9},"item-1":{"shelfLife":9,"wasteCost":2}},
             "controller":{"type":"adaptive"}}
            """
        );

        var fit = DemandFit.Learn(SampleSales.Items(2, 30, SampleSales.Day, (_, _) => 5), scenario);

        var read = Scenario.Parse(fit.ToJson());
        Assert.Equal(scenario.Inventory, read.Inventory);
        Assert.Equal(scenario.Inventory with { FillRate = null }, read.Items["item-0"]);
        Assert.Equal(scenario.Inventory with { ShelfLife = 9, WasteCost = 2 }, read.Items["item-1"]);
    }

    private static void AssertLegalAndRestartable(InventorySettings shelf, int[] demands)
    {
        var plan = PlanFor(shelf);
        var unbroken = plan.CreateController("a");
        var recorded = new RecordedShelf(new("a", [.. demands.Cast<int?>()]), shelf, ReportedDemand.Whole);
        var order = unbroken.Observe(recorded.Request()).Action;
        while (recorded.Trade(order) is { } period)
        {
            var restarted = plan.RestoreController("a", unbroken.Save());
            var decision = unbroken.Observe(period);
            Assert.Equal(decision, restarted.Observe(period));
            Assert.True(decision.Action >= 0 && decision.Action % shelf.PackSize == 0);
            Assert.True(double.IsFinite(decision.Forecast.Value) && decision.UpTo >= 0);
            order = decision.Action;
        }
    }

    private static InventorySettings Costs(double holding, double shortage) =>
        new() { HoldingCost = holding, ShortageCost = shortage };

    private static Plan PlanFor(InventorySettings shelf) => (Scenarios.Adaptive with { Inventory = shelf }).Plan();

    private static int[] Demands(string kind, int seed)
    {
        const int Periods = 3000;
        double[] week = [8, 8, 10, 10, 15, 30, 24];
        return kind switch
        {
            "slow" => Shop.Poissons(seed, 2 * Periods, _ => 1),
            "usual" => Shop.Poissons(seed, Periods, _ => 8),
            "fast" => Shop.Poissons(seed, Periods, _ => 100),
            "lumpy" => Shop.NegativeBinomials(seed, 2 * Periods, mean: 10, variance: 40),
            _ => Shop.Poissons(seed, Periods, period => week[period % 7]),
        };
    }
}
