using System.Globalization;
using CsCheck;
using QcdMdp.Inventory;

namespace QcdMdp.Tests.Adaptive;

public class AdaptiveControllerTests
{
    private static readonly Plan Plan = Scenarios.Adaptive.Plan();
    private static readonly double[] Week = [2, 2, 2, 2, 3, 6, 6];

    [Theory]
    [InlineData("poisson 0.2")]
    [InlineData("poisson 5")]
    [InlineData("poisson 3000")]
    [InlineData("negative-binomial 1")]
    [InlineData("negative-binomial 5")]
    [InlineData("negative-binomial 200")]
    [InlineData("weekly 0")]
    public void Steady_demand_raises_fewer_than_one_alarm_in_a_thousand_periods(string demand)
    {
        var mean = double.Parse(demand.Split(' ')[1], CultureInfo.InvariantCulture);
        var alarms = Enumerable
            .Range(0, 100)
            .Sum(seed =>
                Shop.Trade(
                        Plan,
                        demand[0] switch
                        {
                            'p' => Shop.Poissons(seed, 1000, _ => mean),
                            'n' => Shop.NegativeBinomials(seed, 1000, mean, 4 * mean),
                            _ => Shop.Poissons(seed, 1000, t => Week[t % 7]),
                        }
                    )
                    .Alarms()
                    .Length
            );

        TestContext.Current.TestOutputHelper.WriteLine($"{demand}: {alarms / 100.0} alarms in 1,000 periods");
        Assert.InRange(alarms, 0, 99);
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
        var runs = Enumerable
            .Range(0, 40)
            .Select(seed => Shop.Trade(Plan, Shop.Poissons(seed, 300, t => t < 150 ? before : after)).Alarms())
            .ToArray();
        double Median(Func<Decision, double> figure) => runs.Select(alarms => figure(alarms[0])).Order().ElementAt(20);

        Assert.InRange(runs.Count(alarms => alarms.Length == 1), 36, 40);
        Assert.InRange(Median(alarm => alarm.Step), 151, 160);
        Assert.Equal(151, Median(alarm => alarm.ChangedAt.Value), 1.0);
        Assert.Equal(before, Median(alarm => alarm.LevelBefore.Value), 0.1 + (0.05 * before));
        Assert.Equal(after, Median(alarm => alarm.LevelAfter.Value), 0.5 + (0.15 * after));
    }

    [Fact]
    public void One_spike_raises_no_alarm_and_leaves_orders_near_where_they_were()
    {
        var controller = Plan.CreateController();
        var decisions = Shop.Poissons(3, 120, t => t == 100 ? 500 : 10)
            .Select((demand, t) => controller.Observe(new Observation("a", t + 1, 0, 0, 0) { Demand = demand }))
            .ToArray();

        Assert.DoesNotContain(decisions, decision => decision.Alarm);
        Assert.InRange(decisions[100..].Max(decision => decision.Action), 12, 40);
    }

    [Fact]
    public void A_new_item_that_sells_thousands_is_fully_stocked_within_a_dozen_periods()
    {
        var periods = Shop.Trade(Plan, Shop.Poissons(1, 200, _ => 3000));

        Assert.Contains(periods[..12], period => period.Available > 3000);
        Assert.Equal(3070, periods[150..].Average(period => period.Available), 70.0);
    }

    [Fact]
    public void A_dying_item_is_not_ordered_again() =>
        Assert.Equal(
            0,
            Shop.Trade(Plan, Shop.Poissons(1, 400, t => Math.Max(0, 8 - (t / 20.0))))[165..].Sum(period => period.Order)
        );

    [Fact]
    public void A_slow_ramp_is_followed()
    {
        var periods = Shop.Trade(Plan, Shop.Poissons(1, 1000, t => 10 + (t / 10.0)));

        // A newsvendor who knew the mean would pay about 1.755 √mean a period.
        Assert.InRange(
            periods[100..].Sum(period => period.Cost)
                / Enumerable.Range(100, 900).Sum(t => 1.755 * Math.Sqrt(10 + (t / 10.0))),
            0.9,
            1.25
        );
    }

    [Fact]
    public void Without_probing_an_empty_shelf_stays_empty()
    {
        int[] demand = [.. new int[200], 1, .. new int[30], .. Enumerable.Repeat(6, 300)];
        var blind = (
            Scenarios.Adaptive with
            {
                Controller = Scenarios.Adaptive.Controller with { Probing = false },
            }
        ).Plan();

        Assert.Equal(0, Shop.Trade(blind, demand)[^1].Available);
        Assert.InRange(Shop.Trade(Plan, demand)[^1].Available, 6, 10);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_weekly_cycle_is_learned_from_dates_or_steps(bool dated)
    {
        var periods = Shop.Trade(
            Plan,
            Shop.Poissons(1, 700, t => 10 * Week[t % 7]),
            dated ? new DateTimeOffset(2025, 1, 1, 0, 0, 0, default) : null
        )[350..];

        // The 90% quantiles of Poisson(20) and Poisson(60).
        Assert.Equal(26, periods.Where((_, t) => t % 7 == 2).Average(period => period.Available), 2.0);
        Assert.Equal(70, periods.Where((_, t) => t % 7 == 5).Average(period => period.Available), 4.0);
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
        double Cost(Scenario scenario) =>
            Shop.Trade((scenario with { Inventory = shelf }).Plan(), Shop.Poissons(1, 20_000, _ => 6))
                .Sum(period => period.Cost);

        Assert.InRange(
            Cost(Scenarios.Adaptive)
                / Cost(new Scenario { Discount = 0.9999, Regimes = [new("r", Demand.Poisson(6))] }),
            0.99,
            1.06
        );
    }

    [Fact]
    public void Its_state_stays_within_four_kilobytes_at_the_longest_cycle_and_lead_time()
    {
        var plan = (
            Scenarios.Adaptive with
            {
                Inventory = Scenarios.Adaptive.Inventory with { LeadTime = 100 },
                Seasonality = new() { Period = 168 },
            }
        ).Plan();
        plan.CreateController();

        var before = GC.GetAllocatedBytesForCurrentThread();
        GC.KeepAlive(plan.CreateController());

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 1, 4096);
    }

    [Fact]
    public void Wild_demand_and_costs_never_give_a_nan_or_an_illegal_order() =>
        Gen.Select(
                Gen.OneOf(0, 0, 1, 2, 50, 100_000, 900_000_000).Array[1, 80],
                Gen.OneOf(0, 1e-9, 1, 1e12),
                Gen.OneOf(1e-9, 1, 1e12),
                Gen.Int[0, 3],
                Gen.OneOf(0, 50.0)
            )
            .Seeded()
            .Sample(
                (demands, shortage, holding, leadTime, orderCost) =>
                {
                    var plan = (
                        Scenarios.Adaptive with
                        {
                            Inventory = new()
                            {
                                HoldingCost = holding,
                                ShortageCost = shortage,
                                LeadTime = leadTime,
                                OrderCost = orderCost,
                            },
                        }
                    ).Plan();
                    var told = plan.CreateController();
                    var decisions = Shop.Trade(plan, demands)
                        .Select(period => period.Decision)
                        .Concat(
                            demands.Select(
                                (demand, t) => told.Observe(new Observation("a", t + 1, 0, 0, 0) { Demand = demand })
                            )
                        );
                    return decisions.All(d =>
                        d.Action >= 0 && double.IsFinite(d.Statistic + (d.LevelAfter ?? 0) + (d.LevelBefore ?? 0))
                    );
                },
                iter: 2000,
                threads: 1
            );
}
