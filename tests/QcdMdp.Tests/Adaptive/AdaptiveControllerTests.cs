using CsCheck;
using QcdMdp.Inventory;

namespace QcdMdp.Tests.Adaptive;

public class AdaptiveControllerTests
{
    private static readonly Plan Plan = Scenarios.Adaptive.Plan();
    private static readonly double[] Week = [2, 2, 2, 2, 3, 6, 6];

    [Theory]
    [InlineData("poisson", 0.2)]
    [InlineData("poisson", 5)]
    [InlineData("poisson", 3000)]
    [InlineData("negative-binomial", 1)]
    [InlineData("negative-binomial", 5)]
    [InlineData("negative-binomial", 200)]
    [InlineData("weekly", 0)]
    public void Steady_demand_raises_fewer_than_one_alarm_in_two_thousand_periods(string kind, double mean)
    {
        int[] Demands(int seed) =>
            kind switch
            {
                "poisson" => Shop.Poissons(seed, periods: 1000, _ => mean),
                "negative-binomial" => Shop.NegativeBinomials(seed, periods: 1000, mean, variance: 4 * mean),
                _ => Shop.Poissons(seed, periods: 1000, period => Week[period % 7]),
            };

        var alarms = Enumerable.Range(0, 100).Sum(seed => Shop.Trade(Plan, Demands(seed)).Alarms().Length);

        TestContext.Current.TestOutputHelper.WriteLine($"{kind} {mean}: {alarms / 100.0} alarms in 1,000 periods");
        Assert.InRange(alarms, 0, 49);
    }

    [Theory]
    [InlineData(2, 10)]
    [InlineData(10, 2)]
    [InlineData(100, 1000)]
    [InlineData(5000, 4000)]
    [InlineData(0, 5)]
    [InlineData(5, 0)]
    public void A_shift_raises_one_alarm_with_its_step_and_levels(double before, double after)
    {
        int[] Demands(int seed) => Shop.Poissons(seed, periods: 300, period => period < 150 ? before : after);
        var runs = Enumerable.Range(0, 40).Select(seed => Shop.Trade(Plan, Demands(seed)).Alarms()).ToArray();
        var firstAlarms = runs.Select(alarms => alarms[0]);
        double Median(Func<Decision, double> figure) => firstAlarms.Select(figure).Order().ElementAt(runs.Length / 2);

        Assert.InRange(runs.Count(alarms => alarms.Length == 1), 36, 40);
        Assert.InRange(Median(alarm => alarm.Step), 151, 160);
        Assert.Equal(151, Median(alarm => alarm.ChangedAt.Value), 1.0);
        Assert.Equal(before, Median(alarm => alarm.LevelBefore.Value), 0.1 + (0.05 * before));
        Assert.Equal(after, Median(alarm => alarm.LevelAfter.Value), 0.5 + (0.15 * after));
    }

    [Fact]
    public void One_spike_raises_no_alarm_and_leaves_orders_near_where_they_were()
    {
        var demands = Shop.Poissons(seed: 3, periods: 120, period => period == 100 ? 500 : 10);

        var decisions = TellWholeDemand(Plan, demands);

        Assert.DoesNotContain(decisions, decision => decision.Alarm);
        Assert.InRange(decisions[100..].Max(decision => decision.Action), 12, 40);
    }

    [Fact]
    public void A_new_item_that_sells_thousands_is_fully_stocked_within_a_dozen_periods()
    {
        var periods = Shop.Trade(Plan, Shop.Poissons(seed: 1, periods: 200, _ => 3000));

        Assert.Contains(periods[..12], period => period.Available > 3000);
        Assert.Equal(3070, periods[150..].Average(period => period.Available), 70.0);
    }

    [Fact]
    public void A_dying_item_is_not_ordered_again()
    {
        var demands = Shop.Poissons(seed: 1, periods: 400, period => Math.Max(0, 8 - (period / 20.0)));

        var periods = Shop.Trade(Plan, demands);

        Assert.Equal(0, periods[165..].Sum(period => period.Order));
    }

    [Fact]
    public void A_slow_ramp_is_followed()
    {
        static double Mean(int period) => 10 + (period / 10.0);

        var periods = Shop.Trade(Plan, Shop.Poissons(seed: 1, periods: 1000, Mean));

        // A newsvendor who knew the mean would pay about 1.755 √mean a period.
        var newsvendorCost = Enumerable.Range(100, 900).Sum(period => 1.755 * Math.Sqrt(Mean(period)));
        var cost = periods[100..].Sum(period => period.Cost);
        Assert.InRange(cost / newsvendorCost, 0.9, 1.25);
    }

    [Fact]
    public void Without_probing_an_empty_shelf_stays_empty()
    {
        // Long without demand but for single units, which clear the shelf, and then six a period.
        int[] demand =
        [
            .. Enumerable.Range(1, 630).Select(period => period % 150 == 0 ? 1 : 0),
            .. Enumerable.Repeat(6, 300),
        ];
        var withoutProbing = Scenarios.Adaptive.PlanWith(Scenarios.Adaptive.Controller with { Probing = false });

        Assert.Equal(0, Shop.Trade(withoutProbing, demand)[^1].Available);
        Assert.InRange(Shop.Trade(Plan, demand)[^1].Available, 6, 10);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_weekly_cycle_is_learned_from_dates_or_steps(bool dated)
    {
        var demands = Shop.Poissons(seed: 1, periods: 700, period => 10 * Week[period % 7]);
        DateTimeOffset? firstDay = dated ? new DateTimeOffset(2025, 1, 1, 0, 0, 0, TimeSpan.Zero) : null;

        var periods = Shop.Trade(Plan, demands, firstDay)[350..];

        // The 90% quantiles of Poisson(20) and Poisson(60).
        Assert.Equal(26, periods.Where((_, day) => day % 7 == 2).Average(period => period.Available), 2.0);
        Assert.Equal(70, periods.Where((_, day) => day % 7 == 5).Average(period => period.Available), 4.0);
    }

    [Theory]
    [InlineData(0, 1, 0)]
    [InlineData(10, 1, 0)]
    [InlineData(100, 1, 0)]
    [InlineData(0, 12, 0)]
    [InlineData(0, 1, 15)]
    public void With_order_costs_and_packs_it_comes_near_the_policy_solved_for_the_true_demand(
        double orderCost,
        int pack,
        int minimum
    )
    {
        var shelf = new InventorySettings
        {
            Capacity = 80,
            HoldingCost = 1,
            ShortageCost = 19,
            OrderCost = orderCost,
            PackSize = pack,
            MinimumOrder = minimum,
        };
        var demands = Shop.Poissons(seed: 1, periods: 20_000, _ => 6);
        var knownDemand = new Scenario { Discount = 0.9999, Regimes = [new("r", Demand.Poisson(6))] };
        double Cost(Scenario scenario)
        {
            var plan = (scenario with { Inventory = shelf }).Plan();
            return Shop.Trade(plan, demands).Sum(period => period.Cost);
        }

        Assert.InRange(Cost(Scenarios.Adaptive) / Cost(knownDemand), 0.99, 1.06);
    }

    [Fact]
    public void Its_state_stays_within_its_stated_size_at_the_longest_cycle_and_lead_time()
    {
        var scenario = Scenarios.Adaptive with
        {
            Inventory = Scenarios.Adaptive.Inventory with { LeadTime = 100 },
            Seasonality = new() { Period = 168 },
        };
        var plan = scenario.Plan();

        // The first one also pays for whatever is made once.
        plan.CreateController();

        var before = GC.GetAllocatedBytesForCurrentThread();
        GC.KeepAlive(plan.CreateController());

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 1, 4500 + (32 * 100));
    }

    [Fact]
    public void Wild_demand_and_costs_never_give_a_nan_or_an_illegal_order()
    {
        var demandLists = Gen.OneOf(0, 0, 1, 2, 50, 100_000, 900_000_000).Array[1, 80];
        var shortageCosts = Gen.OneOf(0, 1e-9, 1, 1e12);
        var holdingCosts = Gen.OneOf(1e-9, 1, 1e12);
        var leadTimes = Gen.Int[0, 3];
        var orderCosts = Gen.OneOf(0, 50.0);

        Gen.Select(demandLists, shortageCosts, holdingCosts, leadTimes, orderCosts)
            .Seeded()
            .Sample(AllDecisionsAreSound, iter: 2000, threads: 1);

        static bool AllDecisionsAreSound(int[] demands, double shortage, double holding, int leadTime, double orderCost)
        {
            var shelf = new InventorySettings
            {
                HoldingCost = holding,
                ShortageCost = shortage,
                LeadTime = leadTime,
                OrderCost = orderCost,
            };
            var plan = (Scenarios.Adaptive with { Inventory = shelf }).Plan();
            var fromSales = Shop.Trade(plan, demands).Select(period => period.Decision);
            return fromSales.Concat(TellWholeDemand(plan, demands)).All(IsSound);
        }

        static bool IsSound(Decision decision) =>
            decision.Action >= 0
            && double.IsFinite(decision.Statistic + (decision.LevelAfter ?? 0) + (decision.LevelBefore ?? 0));
    }

    /// <summary>Reports each period's demand in full, on a shelf that stays empty.</summary>
    private static Decision[] TellWholeDemand(Plan plan, int[] demands)
    {
        var controller = plan.CreateController();
        var reports = demands.Select((demand, period) => new Observation("a", period + 1, 0, 0, 0) { Demand = demand });
        return [.. reports.Select(report => controller.Observe(report))];
    }
}
