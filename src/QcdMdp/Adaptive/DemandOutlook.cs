namespace QcdMdp.Adaptive;

/// <summary>What is believed of demand in the coming periods.</summary>
/// <param name="Seasons">Gives each period's factor.</param>
/// <param name="Level">Mean demand in a period whose factor is 1.</param>
/// <param name="Dispersion">Variance over mean, were the level known.</param>
/// <param name="Doubt">The level's standard error, as a share of it.</param>
internal readonly record struct DemandOutlook(SeasonTracker Seasons, double Level, double Dispersion, double Doubt)
{
    /// <summary>The demand of the first few periods together.</summary>
    public Moments Total(int periods)
    {
        Moments total = default;
        for (var period = 1; period <= periods; period++)
        {
            total += In(period, meanBefore: total.Mean);
        }

        return total;
    }

    /// <summary>What one period adds to the mean and the variance of all demand up to it.</summary>
    /// <param name="period">Counted from 1.</param>
    /// <param name="meanBefore">The mean demand of the periods before it.</param>
    public Moments In(int period, double meanBefore)
    {
        var factor = Seasons.FactorOrZero(periodsAhead: period);
        var mean = Level * factor;

        // An error in the level is the same in every period, so its variance grows with the square of the total.
        var fromDoubt = Doubt * Doubt * mean * (mean + (2 * meanBefore));
        return new Moments(mean, (mean * LevelEstimator.DispersionIn(Dispersion, factor)) + fromDoubt);
    }
}
