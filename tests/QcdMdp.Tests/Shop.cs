using MathNet.Numerics.Distributions;

namespace QcdMdp.Tests;

/// <summary>A closed loop written apart from the product's own, with demand drawn by Math.NET.</summary>
internal static class Shop
{
    public static int[] Poissons(int seed, int periods, Func<int, double> mean)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, periods).Select(t => mean(t) == 0 ? 0 : Poisson.Sample(random, mean(t)))];
    }

    public static int[] NegativeBinomials(int seed, int periods, double mean, double variance)
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable
                .Range(0, periods)
                .Select(_ =>
                    Poisson.Sample(
                        random,
                        1e-9 + Gamma.Sample(random, mean * mean / (variance - mean), mean / (variance - mean))
                    )
                ),
        ];
    }

    public static List<Period> Trade(Plan plan, IEnumerable<int> demands, DateTimeOffset? firstDay = null)
    {
        var shelf = plan.Scenario.Inventory;
        var controller = plan.CreateController();
        var periods = new List<Period>();
        var pipeline = new Queue<int>(new int[shelf.LeadTime]);
        var decision = controller.Observe(Observation.Request("a", 0, 0));
        foreach (var demand in demands)
        {
            var opening = decision.State;
            var order = decision.Action;
            var position = decision.State + pipeline.Sum();
            pipeline.Enqueue(order);
            var received = pipeline.Dequeue();
            var closing = Math.Max(0, opening + received - demand);
            var lost = Math.Max(0, demand - opening - received);
            decision = controller.Observe(
                new Observation("a", periods.Count + 1, opening, received, closing)
                {
                    Time = firstDay?.AddDays(periods.Count),
                }
            );
            var cost =
                (order > 0 ? shelf.OrderCost : 0)
                + (shelf.UnitCost * order)
                + (shelf.HoldingCost * closing)
                + (shelf.ShortageCost * lost);
            periods.Add(new Period(order, position, opening + received, cost, decision));
        }

        return periods;
    }

    public static Decision[] Alarms(this IEnumerable<Period> periods) =>
        [.. periods.Select(period => period.Decision).Where(decision => decision.Alarm)];

    internal sealed record Period(int Order, int PositionBefore, int Available, double Cost, Decision Decision);
}
