using MathNet.Numerics.Distributions;

namespace QcdMdp.Tests;

/// <summary>A closed loop written apart from the product's own, with demand drawn by Math.NET.</summary>
internal static class Shop
{
    public static int[] Poissons(int seed, int periods, Func<int, double> meanInPeriod)
    {
        var random = new Random(seed);
        var means = Enumerable.Range(0, periods).Select(meanInPeriod);
        return [.. means.Select(mean => mean == 0 ? 0 : Poisson.Sample(random, mean))];
    }

    /// <summary>Poisson demand whose mean is drawn afresh from a gamma distribution in each period.</summary>
    public static int[] NegativeBinomials(int seed, int periods, double mean, double variance)
    {
        // Math.NET refuses a Poisson mean of 0.
        const double LeastMean = 1e-9;
        var random = new Random(seed);
        var shape = mean * mean / (variance - mean);
        var rate = mean / (variance - mean);
        var demands = new int[periods];
        for (var period = 0; period < periods; period++)
        {
            demands[period] = Poisson.Sample(random, LeastMean + Gamma.Sample(random, shape, rate));
        }

        return demands;
    }

    public static List<Period> Trade(Plan plan, IEnumerable<int> demands, DateTimeOffset? firstDay = null)
    {
        var shelf = plan.Scenario.Inventory;
        var controller = plan.CreateController();
        var periods = new List<Period>();
        var pipeline = new Queue<int>(new int[shelf.LeadTime]);
        var decision = controller.Observe(Observation.Request("a", step: 0, state: 0));
        foreach (var demand in demands)
        {
            var opening = decision.State;
            var order = decision.Action;
            var position = decision.State + pipeline.Sum();
            pipeline.Enqueue(order);
            var received = pipeline.Dequeue();
            var closing = Math.Max(0, opening + received - demand);
            var lost = Math.Max(0, demand - opening - received);
            var day = firstDay?.AddDays(periods.Count);
            var report = new Observation("a", periods.Count + 1, opening, received, closing) { Time = day };
            decision = controller.Observe(report);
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

    /// <param name="Order">What was ordered at the period's start.</param>
    /// <param name="PositionBefore">Stock plus orders before that.</param>
    /// <param name="Available">The stock from which demand was served.</param>
    /// <param name="Cost">What the period cost.</param>
    /// <param name="Decision">The controller's answer to its report.</param>
    internal sealed record Period(int Order, int PositionBefore, int Available, double Cost, Decision Decision);
}
