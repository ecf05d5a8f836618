using QcdMdp.Inventory;

namespace QcdMdp.Fitting;

/// <summary>One item's factor in each period of a log.</summary>
/// <param name="OfGroup">Those of its group.</param>
/// <param name="OfYear">The part of those that is the time of year.</param>
/// <param name="Strength">How strongly the item follows that part.</param>
/// <param name="Sales">The item, which holds its effects.</param>
internal sealed record ItemFactors(double[] OfGroup, double[] OfYear, double Strength, ItemSales Sales)
{
    public double this[int period] => SeasonIn(period) * EffectIn(period);

    public double SeasonIn(int period) => OfGroup[period] / OfYear[period] * YearFactor(period);

    public double EffectIn(int period) => Sales.Effects?[period - Sales.FirstPeriod] ?? 1;

    public double YearFactor(int period) => Math.Max(SeasonGroup.LeastFactor, 1 + (Strength * (OfYear[period] - 1)));

    /// <inheritdoc cref="ItemSeason.BusyFactor"/>
    public double BusyFactor() => ItemSeason.BusyFactorOf(Enumerable.Range(0, OfYear.Length).Select(YearFactor));
}
