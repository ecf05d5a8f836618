using MathNet.Numerics.Distributions;
using QcdMdp.Inventory;
using static QcdMdp.Adaptive.AdaptiveTuning.Orders;

namespace QcdMdp.Adaptive;

/// <summary>
/// From a forecast to a legal order: the newsvendor's balance, allowing for lead time, order cost and packs.
/// </summary>
internal sealed class OrderRule(InventorySettings settings, double discount)
{
    /// <summary>
    /// Holding costs at least this share of a shortage, so that free holding still has a finite quantile.
    /// </summary>
    private const double LeastHoldingShare = 1e-6;

    /// <summary>The least rate of sale that is divided by.</summary>
    private const double LeastSalesRate = 1e-9;

    // A unit left over costs its holding, the interest on its price, and a share of what it costs if it goes to waste.
    private readonly double _leftOverCost = Math.Max(
        settings.PricedHoldingCost
            + ((1 - discount) * settings.UnitCost)
            + ((settings.WasteCost + settings.UnitCost) / settings.ShelfLife ?? 0),
        LeastHoldingShare * settings.PricedShortageCost
    );

    // A unit short costs the sale, less the price not paid.
    private readonly double _shortCost =
        settings.PricedShortageCost - (settings.FillRate is null ? settings.UnitCost : 0);

    /// <summary>False where a sale does not pay for the unit sold.</summary>
    public bool SalesPay => _shortCost > 0;

    /// <summary>The stock after one more delivery and one more period of demand, by a normal approximation.</summary>
    public static Moments StockAfterPeriod(Moments stock, int arriving, in Forecast demand)
    {
        var available = stock.Mean + arriving;
        if (available <= 0)
        {
            return default;
        }

        // The moments of max(0, X), for a normal X of this mean and deviation.
        var surplus = available - demand.Mean;
        var deviation = Math.Sqrt(stock.Variance + demand.Variance);
        var chanceOfStock = Normal.CDF(0, 1, surplus / deviation);
        var density = Normal.PDF(0, 1, surplus / deviation);
        var mean = (surplus * chanceOfStock) + (deviation * density);
        var meanSquare =
            (((surplus * surplus) + (deviation * deviation)) * chanceOfStock) + (surplus * deviation * density);
        var variance = meanSquare - (mean * mean);

        // For slow movers the normal is poor, and from a known stock the expected loss is known exactly.
        var bestMean = stock.Variance == 0 ? surplus + demand.Loss(available) : mean;
        return new Moments(Math.Clamp(bestMean, 0, available), Math.Max(0, variance));
    }

    /// <param name="demand">Demand in the period when the order arrives.</param>
    /// <param name="stock">The stock that will be left by then.</param>
    /// <param name="position">Stock plus orders now.</param>
    /// <param name="doubt">The level's standard error, as a share of it.</param>
    public OrderChoice Order(in Forecast demand, Moments stock, long position, double doubt)
    {
        if (!SalesPay)
        {
            return default;
        }

        var target = ChooseTarget(in demand, stock, doubt);
        if (settings.OrderCost > 0)
        {
            return OrderWithFee(in target, stock.Mean, position);
        }

        var wanted = target.Level - stock.Mean;
        if (settings.SmallestOrder > 1)
        {
            return new OrderChoice(OrderInPacks(in target, stock.Mean, position), wanted);
        }

        var roundsToNothing = wanted < 0.5;
        return new OrderChoice(roundsToNothing ? 0 : settings.LegalOrder(wanted, position), wanted);
    }

    /// <summary>
    /// How many lost sales it costs, in all, to keep the smallest order on the shelf until it has sold.
    /// </summary>
    public double PriceOfLooking(in Forecast demand)
    {
        var units = settings.SmallestOrder;
        var salesRate = units == 1 ? demand.Tail(1) : demand.Mean;

        // The k-th unit waits for k sales, so the units wait for 1 + 2 + … of them in all.
        var holding = _leftOverCost * units * (units + 1) / 2 / Math.Max(salesRate, LeastSalesRate);
        return Math.Max(0, settings.OrderCost + holding - (_shortCost * units)) / _shortCost;
    }

    /// <summary>What the best stock saves in a period, against none, in lost sales.</summary>
    public double GainFromStocking(in Forecast demand)
    {
        var target = new Target(demand.Quantile(CriticalShare(_leftOverCost)), demand, _leftOverCost);
        return (PeriodCost(in target, stock: 0) - PeriodCost(in target, target.Level)) / _shortCost;
    }

    private Target ChooseTarget(in Forecast demand, Moments stock, double doubt)
    {
        // Stock cannot be sent back. If the level proves lower, a unit too many sits for this many more periods.
        var extraPeriods = Math.Min(doubt, MostDoubt) * ((demand.Deviation / demand.Mean) + DoubtFloor);
        var leftOverCost = _leftOverCost * (1 + extraPeriods);
        if (settings.LeadTime == 0)
        {
            return new Target(demand.Quantile(CriticalShare(leftOverCost)), demand, leftOverCost);
        }

        // Orders already placed cannot make up for an excess either, and the stock that they leave is uncertain.
        leftOverCost *=
            1 + (LeadTimeCaution * Math.Sqrt(settings.LeadTime * _leftOverCost / (_shortCost + _leftOverCost)));
        var widened = new Forecast(
            demand.Mean,
            demand.Dispersion + (StockVarianceShare * stock.Variance / demand.Mean)
        );
        var share = CriticalShare(leftOverCost);
        var level = demand.Mean < Forecast.SlowMean ? widened.Quantile(share) : widened.SmoothQuantile(share);
        return new Target(level, widened, leftOverCost);
    }

    private double CriticalShare(double leftOverCost) => _shortCost / (_shortCost + leftOverCost);

    // An (s, S) rule: order once the coming period would cost more than a period of a whole cycle does on average.
    private OrderChoice OrderWithFee(in Target target, double stock, long position)
    {
        var mean = target.Demand.Mean;
        var economicBatch = Math.Sqrt(2 * settings.OrderCost * mean / _leftOverCost);
        var cycleCost = economicBatch > mean ? _leftOverCost * (economicBatch - (mean / 2)) : settings.OrderCost;
        var leastCost = PeriodCost(in target, target.Level);
        var reorderCost = Math.Clamp(
            cycleCost + (ReorderCostShare * leastCost),
            leastCost,
            leastCost + settings.OrderCost
        );
        var isTimeToOrder = stock < target.Level && PeriodCost(in target, stock) > reorderCost;

        var safetyStock = target.Level - mean;
        var upTo = Math.Max(target.Level, economicBatch + (safetyStock / 2));
        return new OrderChoice(isTimeToOrder ? settings.LegalOrder(upTo - stock, position) : 0, upTo - stock);
    }

    // The cheapest of no order and the legal sizes either side of the one wanted.
    private int OrderInPacks(in Target target, double stock, long position)
    {
        if (stock >= target.Level)
        {
            return 0;
        }

        var inWholePacks = Math.Floor((target.Level - stock) / settings.PackSize) * settings.PackSize;
        var smaller = settings.LegalOrder(Math.Max(1, inWholePacks), position);
        var larger = settings.LegalOrder((double)smaller + settings.PackSize, position);
        var best = PeriodCost(in target, stock + larger) < PeriodCost(in target, stock + smaller) ? larger : smaller;
        return PeriodCost(in target, stock + best) < PeriodCost(in target, stock) ? best : 0;
    }

    private double PeriodCost(in Target target, double stock) =>
        (target.LeftOverCost * (stock - target.Demand.Mean))
        + ((target.LeftOverCost + _shortCost) * target.Demand.Loss(stock));

    /// <summary>
    /// The best stock for the period of delivery, with the demand and the cost that it was found for.
    /// </summary>
    private readonly record struct Target(double Level, Forecast Demand, double LeftOverCost);
}
