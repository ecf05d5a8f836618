namespace QcdMdp.Tests.Suppliers;

/// <summary>An order-up-to rule, whose level and cap are in periods of mean demand.</summary>
internal sealed record OrderUpToRule(double Level, double Cap, int WriteOffAge)
{
    public double CostIn(SuppliedShop shop, Func<int, double> meanIn) =>
        shop.RunOrderUpTo(period => Level * meanIn(period), period => Cap * meanIn(period), WriteOffAge).Cost;

    /// <summary>
    /// The cheapest on the very periods that it is scored on: for each age and cap, a descent over the level.
    /// </summary>
    public static (OrderUpToRule Rule, double Cost) Best(
        Func<OrderUpToRule, double> costOf,
        Carrier carrier,
        int reviewPeriod
    )
    {
        double[] caps = [0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.35, 1.5, 1.75, 2, 2.5, 3, 100];
        var rules = new List<(OrderUpToRule Rule, double Cost)>();
        foreach (var age in new[] { carrier.Longest - 1, carrier.Longest + 1, carrier.Longest + 3 })
        {
            foreach (var cap in caps)
            {
                var rule = new OrderUpToRule(carrier.Longest + reviewPeriod, cap * reviewPeriod, age);
                var cost = costOf(rule);
                for (var stride = 1.6; stride > 0.09; )
                {
                    var nearby = new[] { -stride, stride }.Select(move => rule with { Level = rule.Level + move });
                    var (next, nextCost) = nearby.Select(other => (other, costOf(other))).MinBy(other => other.Item2);
                    (rule, cost, stride) = nextCost < cost ? (next, nextCost, stride) : (rule, cost, stride / 2);
                }

                rules.Add((rule, cost));
            }
        }

        return rules.MinBy(rule => rule.Cost);
    }
}
