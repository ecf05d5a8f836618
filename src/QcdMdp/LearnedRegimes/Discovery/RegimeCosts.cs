using static QcdMdp.Discovery.DiscoveryTuning;

namespace QcdMdp.Discovery;

/// <summary>A mean cost for each row in each regime, with normal noise, where costs depend on the regime.</summary>
internal sealed class RegimeCosts(TransitionLog log, LoggedCosts logged, int regimes)
{
    /// <summary>
    /// A reward further off than this counts as this far, so that one wild record cannot make a regime.
    /// </summary>
    private const double FarthestDeviations = 6;

    // By row, then regime: the distance from the row's mean over all regimes.
    private readonly double[] _shifts = new double[log.Rows * regimes];

    public double Noise { get; private set; } = logged.Spread;

    public int Parameters => regimes * logged.RowMeans.Count(double.IsFinite);

    public double Mean(int row, int regime) => logged.RowMeans[row] + _shifts[(row * regimes) + regime];

    /// <summary>Multiplies in each step's density, taken against that of the spread so that it has no unit.</summary>
    public void MultiplyLikelihoods(Span<double> likelihoods)
    {
        var peak = logged.Spread / Noise;
        for (var step = 0; step * regimes < likelihoods.Length; step++)
        {
            var cost = log.CostOfStep[step];
            for (var regime = 0; regime < regimes && !double.IsNaN(cost); regime++)
            {
                var deviations = Math.Min(
                    Math.Abs(cost - Mean(log.RowOfStep[step], regime)) / Noise,
                    FarthestDeviations
                );
                likelihoods[(step * regimes) + regime] *= peak * Math.Exp(-deviations * deviations / 2);
            }
        }
    }

    public void Fit(ReadOnlySpan<double> chances)
    {
        var weights = new double[_shifts.Length];
        var sums = new double[_shifts.Length];
        var squares = 0.0;
        for (var step = 0; step * regimes < chances.Length; step++)
        {
            var row = log.RowOfStep[step];
            var distance = log.CostOfStep[step] - logged.RowMeans[row];
            for (var regime = 0; regime < regimes && !double.IsNaN(distance); regime++)
            {
                var chance = chances[(step * regimes) + regime];
                weights[(row * regimes) + regime] += chance;
                sums[(row * regimes) + regime] += chance * distance;
                squares += chance * distance * distance;
            }
        }

        // The mean over all regimes counts for as much as noise is of the spread.
        var pooledVisits = PooledVisits * Noise * Noise / (logged.Spread * logged.Spread);
        for (var place = 0; place < _shifts.Length; place++)
        {
            var shift = sums[place] / (weights[place] + pooledVisits);
            _shifts[place] = shift;
            squares -= shift * ((2 * sums[place]) - (shift * weights[place]));
        }

        var variance = Math.Max(0, squares) / Math.Max(1, Sums.Of(weights));
        Noise = Math.Max(Math.Sqrt(variance), LeastNoiseShare * logged.Spread);
    }
}
