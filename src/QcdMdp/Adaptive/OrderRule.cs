using MathNet.Numerics.Distributions;
using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>From a forecast to a legal order: the newsvendor's balance, allowing for lead time, order cost and packs.</summary>
internal sealed class OrderRule(InventorySettings settings, double discount)
{
    // A unit left over costs its holding and the interest on its price. A unit short costs the sale, less the price not paid.
    private readonly double _over = Math.Max(
        settings.HoldingCost + ((1 - discount) * settings.UnitCost),
        1e-6 * settings.ShortageCost
    );
    private readonly double _under = settings.ShortageCost - settings.UnitCost;

    public InventorySettings Settings => settings;

    /// <summary>False where a sale does not pay for the unit sold.</summary>
    public bool Pays => _under > 0;

    /// <summary>The mean and variance of stock after one more period of demand, by a normal approximation.</summary>
    public static (double Mean, double Variance) Project(
        (double Mean, double Variance) stock,
        int arriving,
        in Forecast demand
    )
    {
        var gap = stock.Mean + arriving - demand.Mean;
        var deviation = Math.Sqrt(stock.Variance + demand.Variance);
        if (stock.Mean + arriving <= 0)
        {
            return default;
        }
        var share = Normal.CDF(0, 1, gap / deviation);
        var density = Normal.PDF(0, 1, gap / deviation);
        var mean = (gap * share) + (deviation * density);
        var variance = (((gap * gap) + (deviation * deviation)) * share) + (gap * deviation * density) - (mean * mean);

        // For slow movers the normal is poor, and the expected loss is known exactly.
        var exact = stock.Variance == 0 ? gap + demand.Loss(stock.Mean + arriving) : mean;
        return (Math.Clamp(exact, 0, stock.Mean + arriving), Math.Max(0, variance));
    }

    /// <param name="demand">Demand in the period when the order arrives.</param>
    /// <param name="stock">The stock expected then, and its variance.</param>
    /// <param name="position">Stock plus orders now.</param>
    /// <param name="doubt">The level's standard error, as a share of it.</param>
    public int Order(in Forecast demand, (double Mean, double Variance) stock, long position, double doubt)
    {
        if (!Pays)
        {
            return 0;
        }

        // Stock cannot be sent back. If the level proves lower, a unit too many sits for about doubt × deviation / mean more periods.
        var over = _over * (1 + (Math.Min(doubt, 2) * ((demand.Deviation / demand.Mean) + 0.15)));
        var spread = demand;
        double target;
        if (settings.LeadTime == 0)
        {
            target = demand.Quantile(_under / (_under + over));
        }
        else
        {
            // Orders already placed cannot make up for an excess either.
            over *= 1 + (0.2 * Math.Sqrt(settings.LeadTime * _over / (_under + _over)));
            spread = new Forecast(demand.Mean, demand.Dispersion + (0.8 * stock.Variance / demand.Mean));
            var share = _under / (_under + over);
            target = demand.Mean < 3 ? spread.Quantile(share) : spread.SmoothQuantile(share);
        }

        return settings is { OrderCost: 0, SmallestOrder: 1 }
            ? settings.LegalOrder(target - stock.Mean < 0.5 ? 0 : target - stock.Mean, position)
            : InBatches(spread, stock.Mean, position, target, over);
    }

    /// <summary>How many lost sales it costs, in all, to keep the smallest order on the shelf until it has sold.</summary>
    public double PriceOfLooking(in Forecast demand)
    {
        var units = settings.SmallestOrder;
        var holding = _over * units * (units + 1) / 2 / Math.Max(units == 1 ? demand.Tail(1) : demand.Mean, 1e-9);
        return Math.Max(0, settings.OrderCost + holding - (_under * units)) / _under;
    }

    private int InBatches(in Forecast demand, double stock, long position, double target, double over)
    {
        if (settings.OrderCost > 0)
        {
            // An (s, S) rule: order once the coming period would cost more than a period of a whole cycle does on average.
            var least = Cost(demand, target, over);
            var batch = Math.Sqrt(2 * settings.OrderCost * demand.Mean / _over);
            var cycle = batch > demand.Mean ? _over * (batch - (demand.Mean / 2)) : settings.OrderCost;
            return
                stock >= target
                || Cost(demand, stock, over) <= Math.Clamp(cycle + (0.6 * least), least, least + settings.OrderCost)
                ? 0
                : settings.LegalOrder(Math.Max(target, batch + ((target - demand.Mean) / 2)) - stock, position);
        }

        // The cheapest of no order and the legal sizes either side of the one wanted.
        if (target <= stock)
        {
            return 0;
        }
        var fewer = settings.LegalOrder(
            Math.Max(1, Math.Floor((target - stock) / settings.PackSize) * settings.PackSize),
            position
        );
        var more = settings.LegalOrder((double)fewer + settings.PackSize, position);
        var best = Cost(demand, stock + more, over) < Cost(demand, stock + fewer, over) ? more : fewer;
        return Cost(demand, stock + best, over) < Cost(demand, stock, over) ? best : 0;
    }

    private double Cost(in Forecast demand, double stock, double over) =>
        (over * (stock - demand.Mean)) + ((over + _under) * demand.Loss(stock));
}
