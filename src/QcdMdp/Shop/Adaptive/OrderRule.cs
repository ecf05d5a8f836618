using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>
/// From what each size of order would lead to, to a legal order. Under costs it is the newsvendor's rule: units are
/// added until one more would cost more than it saves. Under a fill rate, until the expected loss is small enough.
/// </summary>
/// <remarks>It is a pure function, and does not know how demand was learned.</remarks>
internal sealed class OrderRule(InventorySettings settings, double discount)
{
    /// <summary>
    /// To save on order costs, an order lasts at most this many periods: a limit, for holding that is all but free.
    /// </summary>
    private const double MostPeriodsOrdered = 400;

    /// <summary>
    /// However large an order must be, it is not put off until more than this share of demand is lost.
    /// </summary>
    private const double MostShareLost = 0.5;

    /// <summary>The cost of many units is summed from that of this many, evenly spaced among them.</summary>
    private const int UnitsSampled = 16;

    public OrderTerms Terms { get; } = new(settings, discount);

    /// <summary>False where a sale does not pay for the unit sold.</summary>
    public bool SalesPay => Terms.ShortCost > 0 || settings.FillRate is not null;

    /// <param name="cover">The demand, the stock and the orders.</param>
    /// <param name="account">Under a fill rate: how the orders so far stand against it.</param>
    /// <param name="curiosity">How many times as bad running out is, because it also hides demand. At least 1.</param>
    public OrderChoice Order(in OrderCover cover, FillAccount account, double curiosity)
    {
        if (settings.FillRate is { } fillRate)
        {
            return OrderForFillRate(in cover, fillRate, account, curiosity);
        }

        return SalesPay ? CheapestOrder(in cover, curiosity * Terms.ShortCost) : default;
    }

    /// <summary>About how large an order is, given the mean demand between two reviews.</summary>
    public double UsualOrder(double demand) =>
        Math.Max(demand, Math.Max(settings.SmallestOrder, EconomicBatch(demand)));

    /// <summary>The cost of the units from one order up to another, less what they save.</summary>
    public static double CostBetween(in OrderCover cover, double smaller, double larger, double shortCost)
    {
        var samples = Math.Min(UnitsSampled, larger - smaller);
        var stride = (larger - smaller) / samples;
        var cost = 0.0;
        for (var sample = 0; sample < samples; sample++)
        {
            cost += stride * cover.CostOfOneMore(Math.Floor(smaller + ((sample + 0.5) * stride)), shortCost);
        }

        return cost;
    }

    private WholeNumberSearch Search(in OrderCover cover) =>
        new(cover.Smallest, cover.Smallest + settings.Limit, cover.Guess);

    private OrderChoice OrderForFillRate(in OrderCover cover, double fillRate, FillAccount account, double curiosity)
    {
        // A large order loses nothing for several reviews, so the last of them may lose more.
        var economicBatch = EconomicBatch(cover.Demand);
        var batch = Math.Max(settings.SmallestOrder, economicBatch);
        var lossShare = account.LossShare(fillRate);
        var lossOfBatch = batch > 1 ? Math.Min(lossShare * batch, MostShareLost * cover.Demand) : 0;
        var mostLost = Math.Max(lossShare * cover.Demand, lossOfBatch) / curiosity;
        var reviewsWorthWaiting = curiosity * (1 - lossShare) / lossShare;
        var search = Search(in cover);
        while (search.TryNext(out var size))
        {
            search.Report(
                cover.Demand == 0 || cover.Lost(size) <= mostLost || cover.WouldWaitTooLong(size, reviewsWorthWaiting)
            );
        }

        var wanted = search.Result > 0 ? Math.Max(search.Result, Math.Round(economicBatch)) : search.Result;
        var order = settings.LegalOrder(Math.Ceiling(wanted / settings.PackSize) * settings.PackSize, cover.Position);
        return new OrderChoice(order, wanted);
    }

    private OrderChoice CheapestOrder(in OrderCover cover, double shortCost)
    {
        var search = Search(in cover);
        while (search.TryNext(out var size))
        {
            search.Report(cover.CostOfOneMore(size, shortCost) >= 0);
        }

        var wanted = search.Result;
        if (wanted <= 0)
        {
            return new OrderChoice(Order: 0, wanted);
        }

        if (settings.OrderCost > 0)
        {
            return OrderWithFee(in cover, wanted, shortCost);
        }

        // The cheapest of no order and the legal sizes either side of the one wanted.
        var inWholePacks = Math.Floor(wanted / settings.PackSize) * settings.PackSize;
        var order = settings.LegalOrder(Math.Max(1, inWholePacks), cover.Position);
        if (order > wanted)
        {
            return new OrderChoice(CostBetween(in cover, 0, order, shortCost) < 0 ? order : 0, wanted);
        }

        var larger = order < wanted ? settings.LegalOrder((double)order + settings.PackSize, cover.Position) : order;
        return new OrderChoice(CostBetween(in cover, order, larger, shortCost) < 0 ? larger : order, wanted);
    }

    // An (s, S) rule: order once the coming review would cost more than a review of a whole cycle does on average.
    private OrderChoice OrderWithFee(in OrderCover cover, double wanted, double shortCost)
    {
        var batch = EconomicBatch(cover.Demand);
        var savingNeeded = settings.OrderCost;
        if (batch > cover.Demand)
        {
            var holding = Terms.HoldingCost * Terms.Periods;
            var cycleCost = (settings.OrderCost * cover.Demand / batch) + (holding * (batch - cover.Demand) / 2);
            var leastCost = (shortCost * cover.Lost(wanted)) + (holding * cover.LeftOver(wanted));
            savingNeeded = Math.Clamp(
                cycleCost - ((1 - OrderTuning.ReorderCostShare) * leastCost),
                0,
                settings.OrderCost
            );
        }

        var upTo = Math.Max(wanted, Math.Round(batch));
        var isTimeToOrder = -CostBetween(in cover, 0, wanted, shortCost) > savingNeeded;
        return new OrderChoice(isTimeToOrder ? settings.LegalOrder(upTo, cover.Position) : 0, upTo);
    }

    // Harris's order quantity, but no more than sells within the shelf life. 0 where ordering is free.
    private double EconomicBatch(double demand)
    {
        if (settings.OrderCost == 0 || demand == 0)
        {
            return 0;
        }

        var perPeriod = demand / Terms.Periods;
        var mostPeriods = settings.ShelfLife * OrderTuning.ShelfLifeShareOrdered ?? MostPeriodsOrdered;
        var periods = Math.Sqrt(2 * settings.OrderCost / (Terms.HoldingCost * perPeriod));
        return perPeriod * Math.Min(periods, mostPeriods);
    }
}
