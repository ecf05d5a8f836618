using MathNet.Numerics.Distributions;
using QcdMdp.Inventory;
using QcdMdp.Ordering;

namespace QcdMdp.Tests.Suppliers;

public sealed class OrderLimitsTests
{
    [Fact]
    public void On_small_purchases_the_choice_is_within_a_hundredth_of_the_best_by_enumeration()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            SupplierLines[] suppliers =
            [
                Supplier(random, lines: random.Next(1, 4)),
                Supplier(random, lines: random.Next(1, 3)),
            ];
            var budget = seed % 3 == 0 ? double.PositiveInfinity : random.Next(400);

            var chosen = OrderLimits.Choose(suppliers, budget);

            var best = AllPlans(suppliers[0])
                .SelectMany(
                    _ => AllPlans(suppliers[1]),
                    (first, second) => (Value: first.Value + second.Value, Cost: first.Cost + second.Cost)
                )
                .Where(plan => plan.Value <= budget)
                .Min(plan => plan.Cost);
            AssertLegal(suppliers, chosen, budget);
            Assert.InRange(chosen.Sum(lines => lines.Sum(line => line.Cost)), best - 1e-9, (1.01 * best) + 1e-9);
        }
    }

    [Fact]
    public void A_large_purchase_keeps_every_limit_and_spends_its_budget()
    {
        var random = new Random(1);
        SupplierLines[] suppliers = [.. Enumerable.Range(0, 12).Select(_ => Supplier(random, lines: 25))];
        var budget = 0.6 * suppliers.SelectMany(supplier => supplier.Lines).Sum(line => line.UnitCost * line.Advised);

        var chosen = OrderLimits.Choose(suppliers, budget);

        AssertLegal(suppliers, chosen, budget);
        Assert.InRange(suppliers.Zip(chosen, ValueOf).Sum(), 0.995 * budget, budget);
    }

    [Fact]
    public void An_item_s_sizes_are_legal_and_priced_as_the_newsvendor_prices_them()
    {
        var random = new Random(2);
        var sales = new DemandSeries("a", [.. Enumerable.Range(0, 600).Select(_ => (int?)Poisson.Sample(random, 20))]);
        var shelf = new InventorySettings
        {
            HoldingCost = 1,
            ShortageCost = 9,
            PackSize = 2,
            MinimumOrder = 5,
            ShelfLife = 1,
            WasteCost = 1,
        };
        var history = History.Learn(
            DemandFit.Learn([sales], new Scenario { Inventory = shelf }).Scenario.Plan(),
            [sales]
        );

        var options = history.PriceOrders(new("a", OnHand: 0), unitCost: 1, mostUnits: 40);

        double Newsvendor(int stock) =>
            Enumerable
                .Range(0, 80)
                .Sum(demand =>
                    Poisson.PMF(options[0].Demand, demand) * (stock > demand ? stock - demand : 9 * (demand - stock))
                );
        var least = options.Min(option => Newsvendor(option.Units));
        Assert.InRange(options[0].Demand, 18, 22);
        Assert.Equal(
            [0, .. Enumerable.Range(3, 19).Select(packs => 2 * packs)],
            options.Select(option => option.Units)
        );
        Assert.All(options, option =>
            Assert.Equal(Newsvendor(option.Units) - least, option.Cost, tolerance: 1.5 + (0.05 * option.Cost))
        );
    }

    [Fact]
    public void A_line_that_cannot_be_left_out_is_refused() =>
        Assert.Throws<ArgumentException>(() =>
            OrderLimits.Choose([new(0, [new PurchaseLine(1, 5, [new(5, 0, 0, 0)])])])
        );

    private static void AssertLegal(
        SupplierLines[] suppliers,
        IReadOnlyList<IReadOnlyList<OrderOption>> chosen,
        double budget
    )
    {
        Assert.InRange(suppliers.Zip(chosen, ValueOf).Sum(), 0, budget + 1e-6);
        foreach (var (supplier, lines) in suppliers.Zip(chosen))
        {
            Assert.All(supplier.Lines.Zip(lines), line => Assert.Contains(line.Second, line.First.Options));
            Assert.True(ValueOf(supplier, lines) == 0 || ValueOf(supplier, lines) >= supplier.MinimumValue - 1e-6);
        }
    }

    private static double ValueOf(SupplierLines supplier, IReadOnlyList<OrderOption> chosen) =>
        supplier.Lines.Zip(chosen).Sum(line => line.First.UnitCost * line.Second.Units);

    private static List<(double Value, double Cost)> AllPlans(SupplierLines supplier) =>
        supplier
            .Lines.Aggregate(new List<(double Value, double Cost)> { (0, 0) }, (plans, line) =>
                [
                    .. plans.SelectMany(
                        _ => line.Options,
                        (plan, option) => (plan.Value + (line.UnitCost * option.Units), plan.Cost + option.Cost)
                    ),
                ]
            )
            .FindAll(plan => plan.Value == 0 || plan.Value >= supplier.MinimumValue - 1e-9);

    // Too little costs much more than too much.
    private static SupplierLines Supplier(Random random, int lines) =>
        new(
            MinimumValue: random.Next(3) * random.Next(150),
            [
                .. Enumerable
                    .Range(0, lines)
                    .Select(_ =>
                    {
                        var (pack, fewestPacks, shortCost) = (
                            random.Next(1, 7),
                            random.Next(1, 4),
                            1 + (9 * random.NextDouble())
                        );
                        int[] sizes = [0, .. Enumerable.Range(fewestPacks, 9).Select(packs => packs * pack)];
                        var advised = sizes[random.Next(6)];
                        var options = sizes.Select(units => new OrderOption(
                            units,
                            Math.Pow(Math.Abs(units - advised), 1.5) * (units < advised ? shortCost : 0.5),
                            0,
                            0
                        ));
                        return new PurchaseLine(random.Next(50, 900) / 100.0, advised, [.. options]);
                    }),
            ]
        );
}
