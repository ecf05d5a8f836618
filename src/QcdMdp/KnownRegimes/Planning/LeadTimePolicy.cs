using QcdMdp.Inventory;

namespace QcdMdp.Planning;

/// <summary>
/// Ordering under a lead time, where the exact state is the whole vector of outstanding orders. The rule looks only at
/// the position (stock plus orders): it closes a share of the gap to a target, up to a cap. Its four numbers are found
/// by a pattern search, each candidate being simulated on the same demand.
/// </summary>
internal static class LeadTimePolicy
{
    // The search's settings are working choices, not derived. RealInventoryTests holds the result to known optima.
    private const int SimulatedPeriods = 60_000;
    private const ulong RandomStream = 0;

    /// <summary>The first rule's cap leaves room for this many standard deviations of demand.</summary>
    private const double FirstCapDeviations = 2;

    /// <summary>The first rule orders once the gap is this share of a batch.</summary>
    private const double FirstGapInBatches = 0.7;

    /// <summary>The first stride is a standard deviation of demand plus this share of a batch.</summary>
    private const double FirstStrideInBatches = 0.25;

    /// <summary>The share of the gap that is closed moves in eighths.</summary>
    private const double GapShareStep = 0.125;

    /// <summary>
    /// The best target shifts with the other numbers, so each move is tried this many strides around.
    /// </summary>
    private const int TargetStrides = 2;

    /// <summary>Keeps the economic order quantity finite where holding is free.</summary>
    private const double MinHoldingCost = 1e-9;

    /// <summary>The order for each position, at least mean cost a period.</summary>
    public static int[] Optimise(InventorySettings settings, Demand demand)
    {
        var demands = DrawDemands(demand);
        var mean = demand.Mean;
        var variance = demands.Average(units => (units - mean) * (units - mean));
        var deviation = Math.Max(1, Math.Sqrt(variance));
        var batch = UsualBatch(settings, mean);

        // Demand until the order has arrived and served a period, a safety stock, and the mean stock of a batch.
        var target = ((settings.LeadTime + 1) * mean) + deviation + (batch / 2);
        var firstRule = new OrderingRule(
            Target: Math.Round(Math.Min(target, settings.Limit)),
            GapShare: 1,
            Cap: Math.Round(mean + batch + (FirstCapDeviations * deviation)),
            IgnoredGap: Math.Round(batch * FirstGapInBatches)
        );
        var firstStride = Math.Ceiling(deviation + (batch * FirstStrideInBatches));
        return Search(settings, demands, firstRule, firstStride).OrdersByPosition(settings);
    }

    /// <summary>
    /// The order for each position that raises it to <paramref name="target"/>, and is never below the nominal order.
    /// </summary>
    public static int[] Probe(InventorySettings settings, int[] nominal, double target) =>
        [.. nominal.Select((order, position) => Math.Max(order, settings.LegalOrder(target - position, position)))];

    private static int[] DrawDemands(Demand demand)
    {
        var sampler = new DemandSampler(demand);
        var steps = Enumerable.Range(1, SimulatedPeriods);
        return [.. steps.Select(step => sampler.Draw(SeededRandom.Uniform(RandomStream, step)))];
    }

    /// <summary>The economic order quantity, kept between what the supplier forces and half the shelf.</summary>
    private static double UsualBatch(InventorySettings settings, double meanDemand)
    {
        var economic = Math.Sqrt(2 * settings.OrderCost * meanDemand / Math.Max(settings.HoldingCost, MinHoldingCost));
        var atLeastForced = Math.Max(economic, settings.SmallestOrder - 1);
        return Math.Min(atLeastForced, settings.Limit / 2.0);
    }

    /// <summary>
    /// Moves to the best neighbour while that pays, and otherwise halves the stride, down to one unit.
    /// </summary>
    private static OrderingRule Search(InventorySettings settings, int[] demands, OrderingRule best, double stride)
    {
        var knownCosts = new Dictionary<OrderingRule, double>();
        while (true)
        {
            var neighbour = best.Neighbours(stride).MinBy(CostOf);
            if (CostOf(neighbour) < CostOf(best))
            {
                best = neighbour;
            }
            else if (stride > 1)
            {
                stride = Math.Ceiling(stride / 2);
            }
            else
            {
                return best;
            }
        }

        double CostOf(OrderingRule rule)
        {
            if (!knownCosts.TryGetValue(rule, out var cost))
            {
                cost = Simulate(settings, rule.OrdersByPosition(settings), demands);
                knownCosts.Add(rule, cost);
            }

            return cost;
        }
    }

    private static double Simulate(InventorySettings settings, int[] ordersByPosition, int[] demands)
    {
        var shelf = new Shelf(settings);
        var cost = 0.0;
        foreach (var demand in demands)
        {
            cost += shelf.Trade(ordersByPosition[shelf.Stock + shelf.OnOrder], demand);
        }

        return cost;
    }

    /// <param name="Target">The position aimed at.</param>
    /// <param name="GapShare">The share of the gap to the target that one order closes.</param>
    /// <param name="Cap">The largest order, before rounding to a legal size.</param>
    /// <param name="IgnoredGap">Nothing is ordered unless the gap is larger than this.</param>
    private readonly record struct OrderingRule(double Target, double GapShare, double Cap, double IgnoredGap)
    {
        public int[] OrdersByPosition(InventorySettings settings)
        {
            var orders = new int[settings.Limit + 1];
            for (var position = 0; position < orders.Length; position++)
            {
                var gap = Target - position;
                if (gap <= IgnoredGap)
                {
                    break;
                }

                orders[position] = settings.LegalOrder(Math.Min(Cap, GapShare * gap), position);
            }

            return orders;
        }

        public IEnumerable<OrderingRule> Neighbours(double stride)
        {
            foreach (var direction in new[] { -1, 1 })
            {
                var gapShare = Math.Clamp(GapShare + (direction * GapShareStep), GapShareStep, 1);
                var cap = Math.Max(1, Cap + (direction * stride));
                var ignoredGap = Math.Max(0, IgnoredGap + (direction * stride));
                for (var strides = -TargetStrides; strides <= TargetStrides; strides++)
                {
                    var target = Target + (strides * stride);
                    yield return new(target, GapShare, Cap, IgnoredGap);
                    yield return new(target, gapShare, Cap, IgnoredGap);
                    yield return new(target, GapShare, cap, IgnoredGap);
                    yield return new(target, GapShare, Cap, ignoredGap);
                }
            }
        }
    }
}
