using CsCheck;
using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Tests.Inventory;

public class RealInventoryTests
{
    private static readonly double[] Week = [2, 2, 2, 2, 3, 6, 6];

    // The optimal average costs of the test bed in Zipkin (2008).
    [Theory]
    [InlineData(4, 1, 4.041)]
    [InlineData(4, 2, 4.395)]
    [InlineData(4, 3, 4.599)]
    [InlineData(4, 4, 4.729)]
    [InlineData(9, 1, 5.438)]
    [InlineData(9, 2, 6.094)]
    [InlineData(9, 3, 6.531)]
    [InlineData(9, 4, 6.836)]
    public void With_known_demand_and_a_lead_time_cost_is_within_two_percent_of_the_optimum(
        double shortage,
        int leadTime,
        double optimum
    )
    {
        LongTests.SkipUnlessAsked();
        var scenario = new Scenario
        {
            Inventory = new()
            {
                Capacity = 60,
                HoldingCost = 1,
                ShortageCost = shortage,
                LeadTime = leadTime,
            },
            Regimes = [new("r", Demand.Poisson(5))],
        };
        var demands = Shop.Poissons(seed: 1, periods: 1_000_000, _ => 5);

        var cost = Shop.Trade(scenario.Plan(), demands).Average(period => period.Cost);

        TestContext.Current.TestOutputHelper.WriteLine(
            $"p = {shortage}, lead time {leadTime}: {cost / optimum:F4} of the optimum"
        );
        Assert.InRange(cost / optimum, 0.995, 1.02);
    }

    [Fact]
    public void Every_order_is_a_legal_size_and_fits()
    {
        var packs = Gen.Int[1, 5];
        var minimums = Gen.Int[0, 8];
        var leadTimes = Gen.Int[0, 2];
        var orderCosts = Gen.Int[0, 20];

        Gen.Select(Gen.Enum<ControllerType>(), packs, minimums, leadTimes, orderCosts)
            .Seeded()
            .Sample(CheckOrders, iter: 25, threads: 1);

        static void CheckOrders(ControllerType type, int pack, int minimum, int leadTime, int orderCost)
        {
            var scenario = Scenarios.Paper with
            {
                Inventory = Scenarios.Paper.Inventory with
                {
                    PackSize = pack,
                    MinimumOrder = minimum,
                    OrderCost = orderCost,
                    LeadTime = type == ControllerType.Optimal ? 0 : leadTime,
                },
                Controller = Scenarios.Paper.Controller with { Type = type },
            };
            var demands = Shop.Poissons(seed: pack, periods: 200, period => period < 100 ? 2 : 12);

            var periods = Shop.Trade(scenario.Plan(), demands);

            Assert.All(periods, period =>
            {
                var isLegalSize = period.Order % pack == 0 && period.Order >= minimum;
                var fits = period.PositionBefore + period.Order <= 20;
                Assert.True(period.Order == 0 || (isLegalSize && fits));
            });
            Assert.Contains(periods, period => period.Order > 0);
        }
    }

    [Fact]
    public void What_is_reported_on_order_overrides_what_was_advised()
    {
        var controller = Scenarios.Kinds["lead-time"].Plan().CreateController();

        Assert.Equal(0, controller.Observe(Observation.Request("a", step: 0, state: 0) with { OnOrder = 30 }).Action);
        Assert.True(controller.Observe(Observation.Request("a", step: 0, state: 0) with { OnOrder = 0 }).Action > 0);
    }

    [Fact]
    public void With_seasonality_a_weekend_is_not_a_change()
    {
        var flat = Scenarios.WithMeans(2, 6) with
        {
            Controller = new() { ProbeThreshold = 1000, AlarmThreshold = 1e6 },
        };
        var seasonal = flat with
        {
            Seasonality = new() { Period = 7, Factors = [.. Week.Select(rate => rate / 2)] },
        };
        var demand = Shop.Poissons(seed: 2, periods: 2000, day => Week[day % 7]);
        var periods = Shop.Trade(seasonal.Plan(), demand);

        Assert.NotEmpty(Shop.Trade(flat.Plan(), demand).Alarms());
        Assert.Empty(periods.Alarms());
        Assert.Equal((5, 10), (periods[3].Available, periods[5].Available));
    }

    [Fact]
    public void A_lead_time_is_refused_by_the_optimal_controller()
    {
        var scenario = Scenarios.Kinds["lead-time"] with { Controller = new() { Type = ControllerType.Optimal } };

        var refusal = Assert.Throws<ScenarioException>(() => scenario.Plan());

        Assert.Contains("leadTime is 2, but the optimal controller needs 0", refusal.Message);
    }

    [Fact]
    public void Far_tails_keep_their_digits()
    {
        // P(Poisson(2) ≥ 60) is its first term times 1 + 2/61 + 4/(61 × 62) + …, far below what 1 − cdf can hold.
        var logFactorial = Enumerable.Range(1, 60).Sum(factor => Math.Log(factor));
        var logFirstTerm = -2 + (60 * Math.Log(2)) - logFactorial;
        var series = 1 + (2.0 / 61) + (4.0 / 61 / 62) + (8.0 / 61 / 62 / 63);

        Assert.Equal(logFirstTerm + Math.Log(series), Demand.Poisson(2).LogTails(60)[60], 1e-5);
    }

    [Fact]
    public void Negative_binomial_and_empirical_demand_have_their_stated_moments()
    {
        static double Moment(Demand demand, int power) =>
            Enumerable.Range(0, 500).Sum(units => Math.Pow(units, power) * Math.Exp(demand.LogProbability(units)));

        Assert.Equal(5, Moment(Demand.NegativeBinomial(5, 20), power: 1), 1e-9);
        Assert.Equal(20 + 25, Moment(Demand.NegativeBinomial(5, 20), power: 2), 1e-9);
        Assert.Equal(1.25, Moment(Demand.Empirical([0.25, 0.25, 0.5]), power: 1), 1e-12);
    }
}
