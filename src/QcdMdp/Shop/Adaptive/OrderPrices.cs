using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>What each legal size of an order would cost beside the one that is advised.</summary>
/// <param name="unitCost">The price of a unit.</param>
/// <param name="mostUnits">The largest order that may be wanted.</param>
internal sealed class OrderPrices(double unitCost, int mostUnits)
{
    /// <summary>
    /// This many packs either side of the advice are each priced. Beyond, the steps grow by one part in this many.
    /// </summary>
    private const int FinePacks = 24;

    /// <summary>A unit that hardly ever sells says nothing of what a sale is worth.</summary>
    private const double LeastChanceOfSale = 1e-4;

    /// <summary>In rising order of size.</summary>
    public List<(int Units, double Cost, double Lost)> Sizes { get; } = [];

    public double Demand { get; private set; }

    /// <summary>A fill rate says nothing of money, so holding is priced as the interest on what a unit costs.</summary>
    public InventorySettings Priced(InventorySettings shelf) =>
        shelf.FillRate is null ? shelf : shelf with { UnitCost = unitCost };

    /// <param name="cover">The demand, the stock and the orders, under the <see cref="Priced"/> terms.</param>
    /// <param name="shelf">Those terms.</param>
    /// <param name="terms">The same, as an order is weighed by them.</param>
    /// <param name="advised">The advice.</param>
    public void WorkOut(in OrderCover cover, InventorySettings shelf, OrderTerms terms, OrderChoice advised)
    {
        var worthOfMore = shelf.FillRate is null ? terms.ShortCost : ImpliedShortCost(in cover, advised.Wanted);

        // To fall short of a fill rate breaks a promise. That costs as much as it does a newsvendor who aims at the
        // rate.
        var worthOfNeeded = Math.Max(
            worthOfMore,
            terms.HoldingCost * terms.Periods * shelf.FillRate / (1 - shelf.FillRate) ?? 0
        );
        var sizes = LegalSizes(shelf, advised.Order, cover.Position);
        var costs = new double[sizes.Count];
        for (var size = 1; size < sizes.Count; size++)
        {
            var shortCost = sizes[size] <= advised.Order ? worthOfNeeded : worthOfMore;
            var fee = size == 1 ? shelf.OrderCost : 0;
            costs[size] =
                costs[size - 1] + fee + OrderRule.CostBetween(in cover, sizes[size - 1], sizes[size], shortCost);
        }

        // Packs and trial orders move the advice off the cheapest size, and are not to be undone for nothing.
        var costOfAdvice = costs[sizes.IndexOf(advised.Order)];
        Demand = cover.Demand;
        foreach (var (units, cost) in sizes.Zip(costs))
        {
            Sizes.Add((units, Math.Max(0, cost - costOfAdvice), Math.Min(cover.Demand, cover.Lost(units))));
        }
    }

    // The worth of a sale at which the unit that just meets the fill rate just pays for its holding.
    private static double ImpliedShortCost(in OrderCover cover, double wanted)
    {
        var lastUnit = Math.Max(cover.Smallest, wanted - 1);
        var holding = cover.CostOfOneMore(lastUnit, shortCost: 0);
        var chanceOfSale = holding - cover.CostOfOneMore(lastUnit, shortCost: 1);
        var holdingOfNext = cover.CostOfOneMore(lastUnit + 1, shortCost: 0);
        return (holding + holdingOfNext) / 2 / Math.Max(LeastChanceOfSale, chanceOfSale);
    }

    private List<int> LegalSizes(InventorySettings shelf, int advised, long position)
    {
        var largest = Math.Max(
            advised,
            mostUnits > 0 ? shelf.LegalOrder((double)mostUnits + shelf.PackSize - 1, position) : 0
        );
        var sizes = new SortedSet<int> { 0, advised, largest };
        for (var packs = 0L; packs * shelf.PackSize <= largest; packs += 1 + (packs / FinePacks))
        {
            var step = (double)packs * shelf.PackSize;
            double[] wanted = [advised - step, advised + step];
            sizes.UnionWith(wanted.Select(units => shelf.LegalOrder(units, position)).Where(units => units <= largest));
        }

        return [.. sizes];
    }
}
