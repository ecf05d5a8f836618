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
        var plan = new Scenario
        {
            Inventory = new()
            {
                Capacity = 60,
                HoldingCost = 1,
                ShortageCost = shortage,
                LeadTime = leadTime,
            },
            Regimes = [new("r", Demand.Poisson(5))],
        }.Plan();
        var cost = Shop.Trade(plan, Shop.Poissons(1, 1_000_000, _ => 5)).Average(period => period.Cost);

        TestContext.Current.TestOutputHelper.WriteLine(
            $"p = {shortage}, lead time {leadTime}: {cost / optimum:F4} of the optimum"
        );
        Assert.InRange(cost / optimum, 0.995, 1.02);
    }

    [Fact]
    public void Every_order_is_a_legal_size_and_fits() =>
        Gen.Select(Gen.Enum<ControllerType>(), Gen.Int[1, 5], Gen.Int[0, 8], Gen.Int[0, 2], Gen.Int[0, 20])
            .Seeded()
            .Sample(
                (type, pack, minimum, leadTime, orderCost) =>
                {
                    var shelf = Scenarios.Paper.Inventory with
                    {
                        PackSize = pack,
                        MinimumOrder = minimum,
                        OrderCost = orderCost,
                        LeadTime = type == ControllerType.Optimal ? 0 : leadTime,
                    };
                    var plan = (
                        Scenarios.Paper with
                        {
                            Inventory = shelf,
                            Controller = Scenarios.Paper.Controller with { Type = type },
                        }
                    ).Plan();
                    var periods = Shop.Trade(plan, Shop.Poissons(pack, 200, t => t < 100 ? 2 : 12));

                    Assert.All(periods, p =>
                        Assert.True(
                            p.Order == 0
                                || (p.Order % pack == 0 && p.Order >= minimum && p.PositionBefore + p.Order <= 20)
                        )
                    );
                    Assert.Contains(periods, period => period.Order > 0);
                },
                iter: 25,
                threads: 1
            );

    [Fact]
    public void What_is_reported_on_order_overrides_what_was_advised()
    {
        var controller = Scenarios.Kinds["lead-time"].Plan().CreateController();

        Assert.Equal(0, controller.Observe(Observation.Request("a", 0, 0) with { OnOrder = 30 }).Action);
        Assert.True(controller.Observe(Observation.Request("a", 0, 0) with { OnOrder = 0 }).Action > 0);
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
        var demand = Shop.Poissons(2, 2000, t => Week[t % 7]);
        var periods = Shop.Trade(seasonal.Plan(), demand);

        Assert.NotEmpty(Shop.Trade(flat.Plan(), demand).Alarms());
        Assert.Empty(periods.Alarms());
        Assert.Equal((5, 10), (periods[3].Available, periods[5].Available));
    }

    [Fact]
    public void A_lead_time_is_refused_by_the_optimal_controller() =>
        Assert.Contains(
            "leadTime is 2, but the optimal controller needs 0",
            Assert
                .Throws<ScenarioException>(() =>
                    (Scenarios.Kinds["lead-time"] with { Controller = new() { Type = ControllerType.Optimal } }).Plan()
                )
                .Message
        );

    [Fact]
    public void Far_tails_keep_their_digits()
    {
        // P(Poisson(2) ≥ 60) is its first term times 1 + 2/61 + 4/(61 × 62) + …, far below what 1 − cdf can hold.
        var first = -2 + (60 * Math.Log(2)) - Enumerable.Range(1, 60).Sum(k => Math.Log(k));

        Assert.Equal(
            first + Math.Log(1 + (2.0 / 61) + (4.0 / 61 / 62) + (8.0 / 61 / 62 / 63)),
            Demand.Poisson(2).LogTails(60)[60],
            1e-5
        );
    }

    [Fact]
    public void Negative_binomial_and_empirical_demand_have_their_stated_moments()
    {
        static double Moment(Demand demand, int power) =>
            Enumerable.Range(0, 500).Sum(k => Math.Pow(k, power) * Math.Exp(demand.LogProbability(k)));

        Assert.Equal(5, Moment(Demand.NegativeBinomial(5, 20), 1), 1e-9);
        Assert.Equal(20 + 25, Moment(Demand.NegativeBinomial(5, 20), 2), 1e-9);
        Assert.Equal(1.25, Moment(Demand.Empirical([0.25, 0.25, 0.5]), 1), 1e-12);
    }
}
