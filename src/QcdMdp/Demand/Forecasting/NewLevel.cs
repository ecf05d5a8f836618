using QcdMdp.Inventory;
using static QcdMdp.Forecasting.ForecastTuning.Surprises;

namespace QcdMdp.Forecasting;

/// <summary>
/// The explanation that a new level began with this very period. Its demand is then d above or below what was expected,
/// with P(d ≥ x) = (s / (s + x))². That tail is so long that it explains anything.
/// </summary>
internal static class NewLevel
{
    /// <summary>The level that a period points to, with the chance that it began then and gave these sales.</summary>
    /// <param name="expected">The demand that was expected.</param>
    /// <param name="period">The period.</param>
    /// <param name="noise">How demand scatters.</param>
    /// <param name="habits">How often rises and falls come.</param>
    public static Explanation After(Moments expected, in PeriodSales period, in Noise noise, DemandHabits habits)
    {
        // The s of the formula. With half a unit added, one sale is no great surprise even for the slowest item.
        const double HalfUnitSquared = 0.25;
        var scale = Scale * Math.Sqrt(expected.Variance + HalfUnitSquared);
        var gap = period.IsFloor ? Math.Max(0, period.Sold - expected.Mean) : period.Sold - expected.Mean;
        var reach = scale + Math.Abs(gap);
        var tail = scale * scale / (reach * reach);
        var rate = gap >= 0 ? habits.Rises.Rate : habits.Falls.Rate;

        // A whole period is believed as far as its gap exceeds its own noise. A floor leaves the size of a rise in
        // doubt.
        var dispersion = Math.Max(1, noise.At(period.Sold));
        var trust = period.IsFloor ? 1 : 1 / (1 + (dispersion * (period.Sold + 1) * Scale * Scale / (reach * reach)));
        var hidden = period.IsFloor ? BeyondFloor * reach : 0;
        var mean = Math.Max(Trial.LeastLevel, expected.Mean + (trust * gap) + hidden);
        var variance = (trust * dispersion * mean) + (hidden * hidden);
        return new Explanation
        {
            Chance = rate * (period.IsFloor ? tail : 2 * tail / reach),
            Level = mean / period.Factor,
            Variance = variance / (period.Factor * period.Factor),
            FirstStep = period.Step,
            Age = 1,
        };
    }
}
