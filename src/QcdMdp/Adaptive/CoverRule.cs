using QcdMdp.Inventory;
using static QcdMdp.Adaptive.AdaptiveTuning.Orders;

namespace QcdMdp.Adaptive;

/// <summary>
/// From a forecast to a legal order, for a shelf with a review period, a fill rate or a shelf life. It weighs what each
/// size of order would lose, hold and throw away, by its <see cref="OrderCover"/>.
/// </summary>
internal sealed class CoverRule(InventorySettings settings, double discount)
{
    // A unit held costs its holding and the interest on its price. One thrown away also costs the rest of its price.
    private readonly double _holdingCost = settings.HoldingCost + ((1 - discount) * settings.UnitCost);
    private readonly double _wasteCost = settings.WasteCost + settings.UnitCost;

    // A unit short costs the sale, less the price not paid.
    private readonly double _shortCost = settings.ShortageCost - settings.UnitCost;

    /// <param name="supply">The stock and the orders.</param>
    /// <param name="demand">The demand.</param>
    /// <param name="account">Under a fill rate: how the orders so far stand against it.</param>
    public OrderChoice Order(Supply supply, DemandOutlook demand, FillAccount account) =>
        Order(new OrderCover(settings, supply, demand), supply.Position, demand, account);

    /// <summary>
    /// The order for a level some times higher. Whatever the costs, it stocks for that level's mean at least, since a
    /// shelf that is sure to empty would show nothing.
    /// </summary>
    public OrderChoice Probe(Supply supply, DemandOutlook demand, FillAccount account, double levelRatio)
    {
        var higher = demand with { Level = levelRatio * demand.Level };
        var cover = new OrderCover(settings, supply, higher);
        var choice = Order(in cover, supply.Position, higher, account);
        if (choice.Wanted < cover.OrderForMean)
        {
            choice = new OrderChoice(settings.LegalOrder(cover.OrderForMean, supply.Position), cover.OrderForMean);
        }

        return choice with
        {
            ExcessLoss = ExcessLoss(new OrderCover(settings, supply, demand), choice.Order, account),
        };
    }

    // Stock cannot be sent back. If the level proves lower, a unit too many sits for this many more periods.
    private static double ExtraPeriodsHeld(DemandOutlook demand) =>
        demand.Doubt == 0
            ? 0
            : Math.Min(demand.Doubt, MostDoubt) * (Math.Sqrt(demand.Dispersion / demand.Level) + DoubtFloor);

    private static double LeastOrderLosing(in OrderCover cover, double mostLost)
    {
        var tooSmall = cover.Smallest - 1;
        var enough = cover.LargestUseful;
        while (enough - tooSmall > 1)
        {
            var middle = Math.Floor((tooSmall + enough) / 2);
            (tooSmall, enough) = cover.Lost(middle) <= mostLost ? (tooSmall, middle) : (middle, enough);
        }

        return enough;
    }

    private OrderChoice Order(in OrderCover cover, long position, DemandOutlook demand, FillAccount account)
    {
        if (settings.FillRate is { } fillRate)
        {
            return OrderForFillRate(in cover, position, fillRate, account);
        }

        return _shortCost > 0 ? CheapestOrder(in cover, position, _holdingCost * ExtraPeriodsHeld(demand)) : default;
    }

    private double ExcessLoss(in OrderCover cover, int order, FillAccount account) =>
        settings.FillRate is { } fillRate ? cover.Lost(order) - (account.LossShare(fillRate) * cover.Demand) : 0;

    private OrderChoice OrderForFillRate(in OrderCover cover, long position, double fillRate, FillAccount account)
    {
        // A large order loses nothing for several reviews, so the last of them may lose more.
        var batch = Math.Max(settings.SmallestOrder, EconomicBatch(in cover));

        var lossPerOrder = account.LossShare(fillRate) * Math.Max(cover.Demand, batch > 1 ? batch : 0);
        var wanted = LeastOrderLosing(in cover, account.Allow(lossPerOrder));
        if (wanted > 0)
        {
            wanted = Math.Max(wanted, Math.Round(EconomicBatch(in cover)));
        }

        var order = settings.LegalOrder(Math.Ceiling(wanted / settings.PackSize) * settings.PackSize, position);
        return new OrderChoice(order, wanted) { ExcessLoss = ExcessLoss(in cover, order, account) };
    }

    // The carry cost is what a unit that is left at the next delivery costs, beyond its holding until then.
    private OrderChoice CheapestOrder(in OrderCover cover, long position, double carryCost)
    {
        var wanted = CheapestUnits(in cover, carryCost);
        if (settings.ShelfLife > cover.Periods)
        {
            // A unit that is carried over spares a unit of the next order, and so that unit's own risk of waste.
            var riskOfWaste = (cover.Wasted(wanted + 1) - cover.Wasted(wanted - 1)) / 2;
            carryCost -= SparedWasteShare * _wasteCost * riskOfWaste;
            wanted = CheapestUnits(in cover, carryCost);
        }

        if (wanted <= 0)
        {
            return new OrderChoice(Order: 0, wanted);
        }

        var costOfNone = Cost(in cover, order: 0, carryCost);
        if (settings.OrderCost > 0)
        {
            return OrderWithFee(in cover, wanted, position, costOfNone, Cost(in cover, wanted, carryCost));
        }

        // The cheapest of no order and the legal sizes either side of the one wanted.
        var inWholePacks = Math.Floor(wanted / settings.PackSize) * settings.PackSize;
        var smaller = settings.LegalOrder(Math.Max(1, inWholePacks), position);
        var larger = settings.LegalOrder((double)smaller + settings.PackSize, position);
        var costOfSmaller = Cost(in cover, smaller, carryCost);
        var costOfLarger = smaller < wanted ? Cost(in cover, larger, carryCost) : double.PositiveInfinity;
        var best = costOfLarger < costOfSmaller ? larger : smaller;
        return new OrderChoice(Math.Min(costOfSmaller, costOfLarger) < costOfNone ? best : 0, wanted);
    }

    // An (s, S) rule: order once the coming review would cost more than a review of a whole cycle does on average.
    private OrderChoice OrderWithFee(in OrderCover cover, double wanted, long position, double none, double least)
    {
        var batch = EconomicBatch(in cover);
        var cycleCost =
            batch > cover.Demand
                ? (settings.OrderCost * cover.Demand / batch)
                    + (_holdingCost * cover.Periods * (batch - cover.Demand) / 2)
                : settings.OrderCost;
        var shareOfLeast = batch > cover.Demand ? ReorderCostShare : 1;
        var reorderCost = Math.Clamp(cycleCost + (shareOfLeast * least), least, least + settings.OrderCost);
        var upTo = Math.Max(wanted, Math.Round(batch));
        return new OrderChoice(none > reorderCost ? settings.LegalOrder(upTo, position) : 0, upTo);
    }

    // Harris's order quantity, but no more than sells within the shelf life. 0 where ordering is free.
    private double EconomicBatch(in OrderCover cover)
    {
        if (settings.OrderCost == 0 || cover.Demand == 0)
        {
            return 0;
        }

        var perPeriod = cover.Demand / cover.Periods;
        var mostPeriods = settings.ShelfLife * ShelfLifeShareOrdered ?? MostPeriodsOrdered;
        var periods = Math.Sqrt(2 * settings.OrderCost / (_holdingCost * perPeriod));
        return perPeriod * Math.Min(periods, mostPeriods);
    }

    // The cost is convex, so the cheapest is the first size to which one more unit adds cost.
    private double CheapestUnits(in OrderCover cover, double carryCost)
    {
        var tooSmall = cover.Smallest - 1;
        var enough = cover.LargestUseful;
        while (enough - tooSmall > 1)
        {
            var middle = Math.Floor((tooSmall + enough) / 2);
            var isEnough = Cost(in cover, middle + 1, carryCost) >= Cost(in cover, middle, carryCost);
            (tooSmall, enough) = isEnough ? (tooSmall, middle) : (middle, enough);
        }

        return enough;
    }

    private double Cost(in OrderCover cover, double order, double carryCost)
    {
        var holding = (_holdingCost * cover.Held(order)) + (carryCost * cover.CarriedOver(order));
        return (_shortCost * cover.Lost(order)) + holding + (_wasteCost * cover.Wasted(order));
    }
}
