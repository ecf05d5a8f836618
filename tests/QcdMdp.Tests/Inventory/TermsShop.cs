namespace QcdMdp.Tests.Inventory;

/// <summary>A closed loop with lead time and shelf life, written apart from the product's own.</summary>
internal sealed class TermsShop
{
    /// <summary>The controller starts from nothing, so its first periods are not scored.</summary>
    private const int LearningPeriods = 200;

    public TermsShop(Plan plan, int[] demands)
    {
        var shelf = plan.Scenario.Inventory;
        var controller = plan.CreateController();
        var pipeline = new Queue<int>(new int[shelf.LeadTime]);

        // For each unit on the shelf, oldest first, the last period in which it can be sold.
        var units = new Queue<int>();
        Decisions.Add(controller.Observe(Observation.Request("a", step: 0, state: 0)));
        foreach (var (period, demand) in demands.Index())
        {
            var opening = units.Count;
            var order = Decisions[^1].Action;
            pipeline.Enqueue(order);
            var received = pipeline.Dequeue();
            for (var unit = 0; unit < received; unit++)
            {
                units.Enqueue(period + (shelf.ShelfLife ?? demands.Length) - 1);
            }

            var sold = Remove(units, mostUnits: demand, lastPeriod: int.MaxValue);
            var wasted = Remove(units, mostUnits: int.MaxValue, lastPeriod: period);
            var report = new Observation("a", period + 1, opening, received, units.Count) { Waste = wasted };
            Decisions.Add(controller.Observe(report));
            if (period >= LearningPeriods)
            {
                Periods++;
                Demanded += demand;
                Sold += sold;
                TotalCost += (order > 0 ? shelf.OrderCost : 0) + (shelf.UnitCost * order);
                TotalCost += (shelf.HoldingCost * units.Count) + (shelf.WasteCost * wasted);
                TotalCost += shelf.ShortageCost * (demand - sold);
            }
        }
    }

    /// <summary>By step, from 0.</summary>
    public List<Decision> Decisions { get; } = [];

    public double FillRate => (double)Sold / Demanded;

    public double CostPerPeriod => TotalCost / Periods;

    private int Periods { get; }

    private long Demanded { get; }

    private long Sold { get; }

    private double TotalCost { get; }

    private static int Remove(Queue<int> units, int mostUnits, int lastPeriod)
    {
        var removed = 0;
        while (removed < mostUnits && units.TryPeek(out var expiry) && expiry <= lastPeriod)
        {
            units.Dequeue();
            removed++;
        }

        return removed;
    }
}
