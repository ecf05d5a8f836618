using QcdMdp.Forecasting;
using static QcdMdp.Fitting.FitTuning.History;

namespace QcdMdp.Fitting;

/// <summary>
/// One item while a fit is made: its demand in the periods when it was on sale, and what is so far believed of it. The
/// arrays start at <see cref="FirstPeriod"/>.
/// </summary>
internal sealed class ItemSales
{
    private readonly SalesRecord _record;

    /// <summary>Takes a record's periods from one up to, but not including, another.</summary>
    public ItemSales(SalesRecord record, int fromPeriod, int endPeriod)
    {
        _record = record;
        FirstPeriod = Math.Max(record.FirstPeriod, fromPeriod);
        Demand = new float[Math.Max(0, Math.Min(record.EndPeriod, endPeriod) - FirstPeriod)];
        Level = new float[Demand.Length];
        for (var index = 0; index < Demand.Length; index++)
        {
            Demand[index] = record.UnitsIn(FirstPeriod + index);
        }

        ListedAt = FindListing();
        Demand.AsSpan(0, ListedAt).Fill(float.NaN);
    }

    public SalesRecord Record => _record;

    public int FirstPeriod { get; }

    /// <summary>The index of its first period on sale.</summary>
    public int ListedAt { get; }

    /// <summary>NaN where nothing is known. Where the shelf emptied, it is what is to be expected.</summary>
    public float[] Demand { get; }

    /// <summary>Mean demand over the year around each period, with the season taken out.</summary>
    public float[] Level { get; }

    /// <summary>Variance over mean from one period to the next, which a drifting level hardly affects.</summary>
    public double Dispersion { get; private set; } = 1;

    /// <summary>How much one unit of its demand says about a season.</summary>
    public double Weight => 1 / Math.Max(1, Dispersion);

    /// <summary>What drivers, occasions and the planner multiplied each period by. Null if by nothing.</summary>
    public float[]? Effects { get; private set; }

    /// <summary>
    /// Leaves <see cref="Demand"/> as it would have been without some effects, in place of any earlier ones. A closure
    /// then says nothing.
    /// </summary>
    public void TakeOut(float[]? effects)
    {
        for (var index = 0; index < (effects ?? Effects)?.Length; index++)
        {
            var effect = effects?[index] ?? 1;
            Demand[index] = effect > 0 ? Demand[index] * (Effects?[index] ?? 1) / effect : float.NaN;
        }

        Effects = effects;
    }

    /// <summary>Estimates the level, the dispersion and what stock-outs hid, given a season.</summary>
    /// <param name="factors">The seasonal factor of each period of the log.</param>
    /// <param name="periodsPerYear">The length of the window for the level.</param>
    public void Estimate(double[] factors, int periodsPerYear)
    {
        var own = factors.AsSpan(Math.Min(FirstPeriod, factors.Length), Demand.Length);
        EstimateLevel(own, Math.Min(periodsPerYear, Demand.Length - ListedAt));
        EstimateDispersion(own);
        for (var index = ListedAt; index < Demand.Length; index++)
        {
            if (_record.IsFloorIn(FirstPeriod + index) && !float.IsNaN(Demand[index]))
            {
                var effect = Effects?[index] ?? 1;
                var forecast = new CountDistribution(Level[index] * own[index] * effect, Dispersion);
                Demand[index] = (float)forecast.AtLeast(_record.UnitsIn(FirstPeriod + index)).Demand.Mean / effect;
            }
        }
    }

    // Periods with a sale, per known period, from some index on.
    private double ShareWithSales(int from)
    {
        var known = 0;
        var withSales = 0;
        foreach (var units in Demand.AsSpan(from))
        {
            known += float.IsNaN(units) ? 0 : 1;
            withSales += units > 0 ? 1 : 0;
        }

        // Counting a sale fewer allows for the first, which is there by definition.
        return Math.Max(0, withSales - 1) / (known + 1.0);
    }

    // An item that has never sold is taken to have been on sale throughout.
    private int FindListing()
    {
        var firstSale = Array.FindIndex(Demand, units => units > 0);
        if (firstSale <= 0)
        {
            return 0;
        }

        var salesMissed = -firstSale * Math.Log(1 - ShareWithSales(firstSale));
        return salesMissed > SalesMissedIfUnlisted ? firstSale : 0;
    }

    // Near either end the window stays whole and stops moving, so that it always holds each season once.
    private void EstimateLevel(ReadOnlySpan<double> factors, int window)
    {
        var demand = 0.0;
        var exposure = 0.0;
        var windowEnd = ListedAt;
        for (var index = ListedAt; index < Demand.Length; index++)
        {
            var wantedEnd = Math.Clamp(index + ((window + 1) / 2), ListedAt + window, Demand.Length);
            for (; windowEnd < wantedEnd; windowEnd++)
            {
                if (!float.IsNaN(Demand[windowEnd]))
                {
                    demand += Demand[windowEnd];
                    exposure += factors[windowEnd];
                }

                var leaving = windowEnd - window;
                if (leaving >= ListedAt && !float.IsNaN(Demand[leaving]))
                {
                    demand -= Demand[leaving];
                    exposure -= factors[leaving];
                }
            }

            // Sums that should have returned to 0 keep a little rounding.
            const double Rounding = 1e-6;
            Level[index] = demand > Rounding && exposure > Rounding ? (float)(demand / exposure) : 0;
        }
    }

    // Two neighbours share a level, so the first one's part of their sum is binomial if demand is Poisson.
    private void EstimateDispersion(ReadOnlySpan<double> factors)
    {
        var squaredErrors = 0.0;
        var poissonErrors = 0.0;
        for (var index = ListedAt + 1; index < Demand.Length; index++)
        {
            var both = Demand[index - 1] + Demand[index];
            if (both > 0)
            {
                var share = factors[index] / (factors[index - 1] + factors[index]);
                var error = Demand[index] - (share * both);
                squaredErrors += error * error;
                poissonErrors += both * share * (1 - share);
            }
        }

        Dispersion = poissonErrors > 0 ? Math.Max(Noise.LeastDispersion, squaredErrors / poissonErrors) : 1;
    }
}
