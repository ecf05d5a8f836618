using MathNet.Numerics.Distributions;
using static QcdMdp.Tests.Suppliers.SupplierTests;

namespace QcdMdp.Tests.Suppliers;

/// <summary>
/// Cost against order-up-to rules that are told the truth. Each test prints its row of the manual's table.
/// </summary>
public class SupplierCostTests(ITestOutputHelper output)
{
    private const double Mean = 10;

    private static readonly double[] ShortageCosts = [1, 4, 19];

    public static TheoryData<string> Carriers => [.. Carrier.ByName.Keys];

    [Theory]
    [MemberData(nameof(Carriers))]
    public void On_steady_demand_it_is_near_the_best_rule_that_a_search_finds(string carrier)
    {
        var ratios = Ratios(carrier, _ => Mean, ruleKnows: _ => Mean);

        // The aim is 5%. It is missed where orders are lost and a shortage costs no more than a leftover.
        Assert.InRange(ratios[0], 0.8, carrier == "lost" ? 1.08 : 1.05);
        Assert.All(ratios[1..], ratio => Assert.InRange(ratio, 0.8, 1.05));
    }

    [Theory]
    [MemberData(nameof(Carriers))]
    public void On_shifting_demand_it_beats_the_best_fixed_rule_and_trails_one_that_is_told_each_shift(string carrier)
    {
        static double MeanIn(int period) => Mean * new[] { 1, 2, 0.6, 1.5 }[period / 250 % 4];

        Assert.All(Ratios(carrier, MeanIn, ruleKnows: _ => Mean), ratio => Assert.InRange(ratio, 0.3, 1));
        Assert.All(Ratios(carrier, MeanIn, ruleKnows: MeanIn), ratio => Assert.InRange(ratio, 0.9, 1.3));
    }

    [Theory]
    [MemberData(nameof(Carriers))]
    public void In_50_periods_from_five_of_history_it_beats_the_rule_on_estimates(string name)
    {
        const int History = 5;
        var ratios = Array.ConvertAll(ShortageCosts, shortageCost =>
        {
            var carrier = Carrier.ByName[name];
            var plan = PlanFor(
                new()
                {
                    HoldingCost = 1,
                    ShortageCost = shortageCost,
                    LeadTime = 3,
                }
            );

            // The rule is the best for the promise, which is all that the controller is told of the supplier.
            var promised = new SuppliedShop(seed: 0, periods: 3000, _ => Mean, _ => Carrier.ByName["punctual"])
            {
                ShortageCost = shortageCost,
            };
            var ofPromise = OrderUpToRule
                .Best(rule => rule.CostIn(promised, _ => Mean), Carrier.ByName["punctual"], reviewPeriod: 1)
                .Rule;
            var real = new SuppliedShop(seed: 0, periods: 3000, _ => Mean, _ => carrier)
            {
                ShortageCost = shortageCost,
            };
            var ofTruth = OrderUpToRule.Best(rule => rule.CostIn(real, _ => Mean), carrier, reviewPeriod: 1).Rule;
            var shops = Enumerable
                .Range(1, 200)
                .Select(seed => new SuppliedShop(seed, History + 50, _ => Mean, _ => carrier)
                {
                    ShortageCost = shortageCost,
                    History = History,
                    FirstScored = History,
                })
                .ToList();
            double CostOf(OrderUpToRule rule) =>
                shops.Sum(shop =>
                {
                    var estimate = shop.Demands.Take(History).Average();
                    return rule.CostIn(shop, _ => estimate);
                });
            var cost = shops.Sum(shop => shop.Run(plan).Cost);
            return (OfPromise: cost / CostOf(ofPromise), OfTruth: cost / CostOf(ofTruth));
        });

        output.WriteLine(
            $"short {name}: {string.Join(", ", ratios.Select(ratio => $"{ratio.OfPromise:0.00}/{ratio.OfTruth:0.00}"))}"
        );

        // It wins over the three costs together, though not at each.
        Assert.InRange(ratios.Average(ratio => ratio.OfPromise), 0.3, 1);
        Assert.All(ratios, ratio => Assert.InRange(ratio.OfTruth, 0.8, 1.11));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(20)]
    public void With_backorders_it_is_near_the_optimum(double mean)
    {
        foreach (var shortageCost in ShortageCosts)
        {
            var ratios = Enumerable
                .Range(0, 5)
                .Select(leadTime =>
                {
                    // The optimum orders up to the critical quantile of the demand over the lead time and one period.
                    var level = Enumerable
                        .Range(0, 1000)
                        .First(units => Poisson.CDF(mean * (leadTime + 1), units) >= shortageCost / (shortageCost + 1));
                    var shop = new SuppliedShop(seed: 22, periods: 6000, _ => mean, _ => new(leadTime, leadTime))
                    {
                        CustomersWait = true,
                        ShortageCost = shortageCost,
                    };
                    var outcome = shop.Run(
                        PlanFor(
                            new()
                            {
                                HoldingCost = 1,
                                ShortageCost = shortageCost,
                                LeadTime = leadTime,
                                Backorders = true,
                            }
                        )
                    );
                    Assert.DoesNotContain(outcome.Decisions, decision => decision.Mode == Mode.Probe);
                    return outcome.Cost / shop.RunOrderUpTo(_ => level, _ => 1e6, writeOffAge: leadTime + 1).Cost;
                })
                .ToList();

            output.WriteLine(
                $"backorders {mean}, {shortageCost}: {string.Join(", ", ratios.Select(ratio => $"{ratio:0.00}"))}"
            );

            // The aim is 5%. A slow item misses it, since its level is learned from few sales and may still change.
            Assert.All(ratios, ratio => Assert.InRange(ratio, 0.98, mean < 2 ? 1.1 : 1.05));
        }
    }

    [Fact]
    public void With_backorders_a_fill_rate_is_met()
    {
        var shop = new SuppliedShop(seed: 23, periods: 3000, _ => Mean, _ => Carrier.ByName["late"])
        {
            CustomersWait = true,
        };

        var outcome = shop.Run(
            PlanFor(
                new()
                {
                    FillRate = 0.95,
                    LeadTime = 3,
                    Backorders = true,
                }
            )
        );

        Assert.Equal(0.95, outcome.FillRate, tolerance: 0.02);
    }

    private double[] Ratios(string name, Func<int, double> meanIn, Func<int, double> ruleKnows)
    {
        var ratios = Array.ConvertAll(ShortageCosts, shortageCost =>
        {
            var carrier = Carrier.ByName[name];
            var shop = new SuppliedShop(seed: 21, periods: 4200, meanIn, _ => carrier) { ShortageCost = shortageCost };
            var cost = shop.Run(
                PlanFor(
                    new()
                    {
                        HoldingCost = 1,
                        ShortageCost = shortageCost,
                        LeadTime = 3,
                    }
                )
            ).Cost;
            return cost / OrderUpToRule.Best(rule => rule.CostIn(shop, ruleKnows), carrier, reviewPeriod: 1).Cost;
        });
        output.WriteLine(
            $"{name} {meanIn(300)} {ruleKnows(300)}: {string.Join(", ", ratios.Select(ratio => $"{ratio:0.00}"))}"
        );
        return ratios;
    }
}
