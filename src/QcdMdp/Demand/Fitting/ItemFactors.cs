using QcdMdp.Inventory;

namespace QcdMdp.Fitting;

/// <summary>One item's seasonal factor in each period of a log.</summary>
/// <param name="OfGroup">Those of its group.</param>
/// <param name="OfYear">The part of those that is the time of year.</param>
/// <param name="Strength">How strongly the item follows that part.</param>
internal sealed record ItemFactors(double[] OfGroup, double[] OfYear, double Strength)
{
    public double this[int period] => OfGroup[period] / OfYear[period] * YearFactor(period);

    public double YearFactor(int period) => Math.Max(SeasonGroup.LeastFactor, 1 + (Strength * (OfYear[period] - 1)));

    /// <inheritdoc cref="ItemSeason.BusyFactor"/>
    public double BusyFactor() => ItemSeason.BusyFactorOf(Enumerable.Range(0, OfYear.Length).Select(YearFactor));
}
