using System.Runtime.CompilerServices;

namespace QcdMdp.Adaptive;

/// <summary>
/// The level and dispersion of demand, with the season taken out. Eight averages with memories from short to long each estimate
/// the level, and are weighted by how well they have lately forecast. Plain data, so that it is saved as its bytes.
/// </summary>
internal struct LevelBank
{
    private const int Count = 8;

    // Discounted sums, by memory: units demanded, seasonal factors of the periods seen, and the log-likelihood of the forecasts.
    private Row _demand;
    private Row _exposure;
    private Row _score;

    // Discounted sums of squared forecast errors, of what they would be for Poisson demand, and of their number.
    private double _errors;
    private double _poissonErrors;
    private double _errorCount;

    /// <summary>Mean demand in a period whose seasonal factor is 1.</summary>
    public double Level { get; private set; }

    /// <summary>Variance over mean, were the level known.</summary>
    public double Dispersion { get; private set; }

    /// <summary>The variance of <see cref="Level"/> as an estimate.</summary>
    public double Doubt { get; private set; }

    public readonly bool IsEmpty => _exposure[0] == 0;

    /// <summary>The level by the shortest memory.</summary>
    public readonly double Latest => LevelOf(0);

    public readonly Forecast Forecast(double factor) => new(Level * factor, Dispersion + (Doubt * factor / Math.Max(Level, 1e-9)));

    /// <param name="demand">The period's demand, or its expectation if the shelf emptied.</param>
    /// <param name="unseen">The variance about that expectation.</param>
    /// <param name="factor">The period's seasonal factor.</param>
    public void Learn(double demand, double unseen, double factor)
    {
        if (!IsEmpty)
        {
            var (mean, keep) = (Level * factor, 1 - (1 / K.VarMemory));
            var trust = Dispersion / Forecast(factor).Dispersion;
            _errors = (keep * _errors) + (trust * (((demand - mean) * (demand - mean)) + unseen));
            _poissonErrors = (keep * _poissonErrors) + mean + (K.Mix * (demand - mean));
            _errorCount = (keep * _errorCount) + 1;
            for (var k = 0; k < Count; k++)
            {
                var own = LevelOf(k) * factor;
                _score[k] = (K.Forget * _score[k]) + (K.Eta * ((demand * Math.Log(own / mean)) - own + mean) / Dispersion);
            }
        }

        for (var k = 0; k < Count; k++)
        {
            var keep = 1 - (1 / Memory(k));
            _demand[k] = (keep * _demand[k]) + demand;
            _exposure[k] = (keep * _exposure[k]) + factor;
        }

        Combine();
    }

    /// <summary>After a shift: every memory that reaches back before it starts again from what has been seen since.</summary>
    public void Restart(double level, double periods)
    {
        for (var k = 0; k < Count; k++)
        {
            if (_exposure[k] > periods * K.Keep)
                (_demand[k], _exposure[k]) = (level * periods, periods);
        }

        if (K.Keep < 5) _score = default;
        Combine();
    }

    private static double Memory(int k) => K.Shortest * Math.Pow(K.Spacing, k);

    private readonly double LevelOf(int k) => (_demand[k] + K.PriorDemand) / _exposure[k];

    private void Combine()
    {
        var best = double.NegativeInfinity;
        foreach (var score in _score)
            best = Math.Max(best, score);
        double total = 0, first = 0, second = 0, noise = 0;
        for (var k = 0; k < Count; k++)
        {
            var (weight, level) = (Math.Exp(_score[k] - best + (K.Slope * k)), LevelOf(k));
            total += weight;
            first += weight * level;
            second += weight * level * level;
            noise += weight * level / _exposure[k];
        }

        Level = first / total;
        var usual = K.Phi0 + (K.Cv0 * K.Cv0 * Level);
        var pseudo = K.VarPrior * (Level + K.Under) / (1 + (K.Trend * _errorCount));
        Dispersion = Math.Max(0.02, (_errors + (pseudo * usual)) / (_poissonErrors + pseudo));
        Doubt = (K.Spread * Math.Max(0, (second / total) - (Level * Level))) + (K.Unc * Dispersion * noise / total);
    }

    [InlineArray(Count)]
    private struct Row
    {
        private double _first;
    }
}
