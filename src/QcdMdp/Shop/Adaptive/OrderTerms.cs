using MathNet.Numerics.Distributions;
using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>A shelf's settings, as the prices and spans that an order is weighed by.</summary>
internal sealed class OrderTerms
{
    /// <summary>Keeps a share off 1, where the normal's quantile is infinite.</summary>
    private const double LeastShare = 1e-6;

    /// <summary>
    /// The periods of holding that a sale was worth where <see cref="OrderTuning.ProbeWorth"/> was tuned.
    /// </summary>
    private const double UsualMargin = 9;

    /// <summary>However dear waste is, a shelf that keeps selling out is probed in the end.</summary>
    private const double LeastShareOfProbe = 0.3;

    /// <summary>A limit, for holding that is all but free.</summary>
    private const double MostMargin = 100;

    // The share of reviews, or of demand, in which an order aims to fall short.
    private readonly double _shareShort;

    public OrderTerms(InventorySettings settings, double discount)
    {
        ShelfLife = settings.ShelfLife;
        MostRounding = settings.SmallestOrder + settings.PackSize;
        Periods = settings.PeriodsPerOrder;
        IsCarriedOver = ShelfLife is null || ShelfLife > Periods;
        Interest = 1 - discount;
        CustomersWait = settings.Backorders;
        ShortCost = settings.ShortageCost - (CustomersWait ? Interest * settings.UnitCost : settings.UnitCost);
        HoldingCost = Math.Max(settings.HoldingCost + (Interest * settings.UnitCost), LeastShare * ShortCost);
        WasteCost = settings.WasteCost + settings.UnitCost;

        var leftOverCost = (Periods * HoldingCost) + (WasteCost / ShelfLife ?? 0);
        var share = settings.FillRate ?? (ShortCost > 0 ? ShortCost / (ShortCost + leftOverCost) : 0);
        SafetyDeviations = Normal.InvCDF(0, 1, Math.Clamp(share, 0.5, 1 - LeastShare));

        var periodsWorth = settings.FillRate is null && ShortCost > 0 ? ShortCost * Periods / leftOverCost : 0;
        ShareOfProbe = leftOverCost > 0 ? Math.Max(LeastShareOfProbe, Periods * HoldingCost / leftOverCost) : 1;
        Margin = Math.Clamp(periodsWorth / UsualMargin, 1, MostMargin);
        _shareShort = 1 - share;
    }

    /// <inheritdoc cref="InventorySettings.Backorders"/>
    public bool CustomersWait { get; }

    /// <summary>The periods that an order covers: from its delivery to the next one's.</summary>
    public int Periods { get; }

    public int? ShelfLife { get; }

    /// <summary>The most by which packs and a minimum can raise an order.</summary>
    public int MostRounding { get; }

    /// <summary>False if what is left at the next delivery is out of date.</summary>
    public bool IsCarriedOver { get; }

    /// <summary>What a cost loses in worth by coming a period later.</summary>
    public double Interest { get; }

    /// <summary>
    /// A unit short costs the sale less the price not paid, or a period's wait less the interest saved.
    /// </summary>
    public double ShortCost { get; }

    /// <summary>A unit held costs its holding and the interest on its price.</summary>
    public double HoldingCost { get; }

    /// <summary>A unit thrown away also costs its price.</summary>
    public double WasteCost { get; }

    /// <summary>What a sale is worth in periods of holding, as a multiple of the usual. At least 1.</summary>
    public double Margin { get; }

    /// <summary>The share of a usual probe that pays where its leftovers may be thrown away.</summary>
    public double ShareOfProbe { get; }

    /// <summary>About how far above mean demand an order aims, if it aims above it.</summary>
    public double SafetyDeviations { get; }

    /// <summary>
    /// The periods of holding that a unit left over is charged: for the lead time, and where its level is wholly in
    /// doubt. Where customers wait, the newsvendor's rule is exact at any lead time.
    /// </summary>
    public (double ForLeadTime, double ForDoubt) ChargesAt(int leadTime) =>
        CustomersWait
            ? default
            : (
                OrderTuning.LeadTimeCaution * Math.Sqrt(leadTime * _shareShort / Periods),
                OrderTuning.DoubtCost * Math.Sqrt(leadTime + 1)
            );
}
