using QcdMdp.Inventory;
using QcdMdp.Simulation;

namespace QcdMdp.Planning;

/// <summary>
/// Ordering under a lead time, where the exact state is the whole vector of outstanding orders. The rule looks only at the position
/// (stock plus orders): it closes a share of the gap to a target, up to a cap. Its four numbers are found by seeded simulation.
/// </summary>
internal static class LeadTimePolicy
{
    private const int Periods = 60_000;

    /// <summary>The order for each position, at least mean cost a period.</summary>
    public static int[] Optimise(InventorySettings settings, Demand demand)
    {
        var sampler = new DemandSampler(demand);
        var draws = Enumerable.Range(1, Periods).Select(step => sampler.Draw(SeededRandom.Uniform(0, step))).ToArray();
        var spread = Math.Max(1, Math.Sqrt(draws.Average(d => (d - demand.Mean) * (d - demand.Mean))));
        var batch = Math.Sqrt(2 * settings.OrderCost * demand.Mean / Math.Max(settings.HoldingCost, 1e-9));
        batch = Math.Min(Math.Max(batch, settings.SmallestOrder - 1), settings.Limit / 2.0);
        var costs = new Dictionary<Rule, double>();
        double Cost(Rule rule) =>
            costs.TryGetValue(rule, out var known)
                ? known
                : costs[rule] = Simulate(settings, rule.Table(settings), draws);

        var target = Math.Min(((settings.LeadTime + 1) * demand.Mean) + spread + (batch / 2), settings.Limit);
        var best = new Rule(
            Math.Round(target),
            1,
            Math.Round(demand.Mean + batch + (2 * spread)),
            Math.Round(batch * 0.7)
        );
        for (var stride = Math.Ceiling(spread + (batch / 4)); ; )
        {
            var next = best.Neighbours(stride).MinBy(Cost);
            if (Cost(next) < Cost(best))
            {
                best = next;
            }
            else if (stride > 1)
            {
                stride = Math.Ceiling(stride / 2);
            }
            else
            {
                return best.Table(settings);
            }
        }
    }

    /// <summary>The order for each position that raises it to <paramref name="target"/>, and is never below the nominal order.</summary>
    public static int[] Probe(InventorySettings settings, int[] nominal, double target) =>
        [.. nominal.Select((order, position) => Math.Max(order, settings.LegalOrder(target - position, position)))];

    private static double Simulate(InventorySettings settings, int[] orders, int[] demands)
    {
        var shelf = new Shelf(settings);
        var cost = 0.0;
        foreach (var demand in demands)
        {
            cost += shelf.Trade(orders[shelf.Stock + shelf.OnOrder], demand);
        }
        return cost;
    }

    private readonly record struct Rule(double Target, double Share, double Cap, double LeastGap)
    {
        public int[] Table(InventorySettings settings)
        {
            var orders = new int[settings.Limit + 1];
            for (var position = 0; position < orders.Length && Target - position > LeastGap; position++)
            {
                orders[position] = settings.LegalOrder(Math.Min(Cap, Share * (Target - position)), position);
            }
            return orders;
        }

        public IEnumerable<Rule> Neighbours(double stride)
        {
            foreach (var sign in new[] { -1, 1 })
            {
                for (var along = -2; along <= 2; along++)
                {
                    var moved = this with { Target = Target + (along * stride) };
                    yield return moved;
                    yield return moved with
                    {
                        Share = Math.Clamp(Share + (sign * 0.125), 0.125, 1),
                    };
                    yield return moved with
                    {
                        Cap = Math.Max(1, Cap + (sign * stride)),
                    };
                    yield return moved with
                    {
                        LeastGap = Math.Max(0, LeastGap + (sign * stride)),
                    };
                }
            }
        }
    }
}
