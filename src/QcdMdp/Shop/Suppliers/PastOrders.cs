using QcdMdp.Inventory;
using static QcdMdp.Suppliers.SupplierTuning.Slowdowns;

namespace QcdMdp.Suppliers;

/// <summary>An order that is known from the books.</summary>
/// <param name="Placed">Its day.</param>
/// <param name="Periods">Its lead time, or else how long it has been open.</param>
/// <param name="HasCome">False if it is open.</param>
internal readonly record struct PastOrder(DateOnly Placed, int Periods, bool HasCome);

/// <summary>What a supplier's orders teach when all are seen at once. They are given oldest first.</summary>
internal static class PastOrders
{
    /// <summary>A slowdown can only be told against this many deliveries before it.</summary>
    private const int FewestBefore = 4;

    /// <summary>Older orders have faded to nothing, and are not looked at.</summary>
    private const int MostLookedAt = 5 * (int)SupplierTuning.Memory;

    /// <summary>Lead times in the last so much of the chances are not listed.</summary>
    private const double ShareUnlisted = 0.01;

    /// <summary>If the books say that fewer come, they are full of lines that nobody has closed.</summary>
    private const double LeastShareComing = 0.25;

    private const int Decimals = 3;

    /// <summary>The same CUSUM as a key's own watch runs, from every order on in turn.</summary>
    /// <returns>The index of the first order of the slower stretch that lasts until now, if there is one.</returns>
    public static int? FindSlowdown(IReadOnlyList<PastOrder> orders)
    {
        var (best, bestEvidence) = ((int?)null, Threshold);
        var oldest = Math.Max(0, orders.Count - MostLookedAt);
        for (var first = oldest + FewestBefore; first < orders.Count; first++)
        {
            var before = orders.Take(oldest..first).ToList();
            int[] leadTimes = [.. before.Where(order => order.HasCome).Select(order => order.Periods).Order()];
            if (leadTimes.Length < FewestBefore)
            {
                continue;
            }

            var usual = leadTimes[(int)(UsualShare * leadTimes.Length)];
            var shareLate = (before.Count(order => order.Periods > usual) + 0.5) / (before.Count + 1);
            var ofLate = Math.Min(MostEvidencePerOrder, Math.Log(UsualShare / shareLate));
            var ofOnTime = Math.Log((1 - UsualShare) / (1 - shareLate));
            var evidence = orders
                .Skip(first)
                .Sum(order =>
                    order.Periods > usual ? ofLate
                    : order.HasCome ? ofOnTime
                    : 0
                );
            (best, bestEvidence) = evidence >= bestEvidence ? (first, evidence) : (best, bestEvidence);
        }

        return best;
    }

    /// <summary>The chance of each lead time from 0.</summary>
    /// <param name="orders">The orders.</param>
    /// <param name="assumed">The chances before them.</param>
    /// <param name="assumedWeight">What those are worth, in orders.</param>
    public static double[] Chances(IReadOnlyList<PastOrder> orders, double[] assumed, double assumedWeight)
    {
        var counts = new ArrivalCounts(InventorySettings.MaxLeadTime + 1);
        var open = new List<BookEntry>();
        var weight = 1f;
        foreach (var order in orders.Reverse().Take(MostLookedAt))
        {
            if (order.HasCome)
            {
                counts.AddArrival(order.Periods, weight);
            }
            else
            {
                open.Add(new BookEntry { Weight = weight, Age = (short)Math.Min(order.Periods, counts.Ages) });
            }

            weight *= DeliveryRecord.Keep;
        }

        var table = counts.Estimate(
            new double[counts.Ages + 1],
            assumed,
            weight * assumedWeight,
            [.. open],
            ofRests: false
        );
        var chances = new double[table.Quantile(1 - ShareUnlisted) + 1];
        for (var leadTime = 0; leadTime < chances.Length; leadTime++)
        {
            chances[leadTime] = table.StillOpen(leadTime) - table.StillOpen(leadTime + 1);
        }

        var scale = Math.Max(LeastShareComing, 1 - table.ChanceOfNever) / chances.Sum();
        return Array.ConvertAll(chances, chance => Math.Round(scale * chance, Decimals, MidpointRounding.ToZero));
    }
}
