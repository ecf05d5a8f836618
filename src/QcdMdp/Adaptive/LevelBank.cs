using System.Runtime.CompilerServices;

namespace QcdMdp.Adaptive;

/// <summary>
/// The level and dispersion of demand, with the season taken out. Eight averages with memories from short to long each estimate
/// the level, and are weighted by how well they have forecast. Plain data, so that it is saved as its bytes.
/// </summary>
internal struct LevelBank
{
    private const int Count = 8;

    // Each average starts from a gamma prior of this shape. Its mean is the longest average, raised by a number of units that
    // matters only while the history is short or nearly empty: an item that has hardly sold is not yet written off.
    private const double PriorShape = 2;
    private const double PriorUnits = 30;

    // How a period's log-likelihood counts towards an average's weight: strongly for ten periods, and faintly for hundreds.
    private const double RecentKeep = 0.9;
    private const double RecentGain = 2;
    private const double RecordKeep = 0.997;
    private const double RecordGain = 0.2;
    private const double RecordLimit = 0.8;
    private const double LeanToLong = 0.05;

    private const double ErrorKeep = 0.99;

    private static readonly double[] Keep =
    [
        .. new[] { 1.3, 2, 3.1, 4.8, 7.5, 11.6, 18, 400 }.Select(memory => 1 - (1 / memory)),
    ];

    // Discounted sums, by memory: units demanded, seasonal factors of the periods seen, and the two scores.
    private Row _demand;
    private Row _exposure;
    private Row _recent;
    private Row _record;
    private Row _levels;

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

    public readonly Forecast Forecast(double factor) => new(Level * factor, Dispersion + (Doubt * factor / Level));

    /// <param name="demand">The period's demand, or its expectation if the shelf emptied.</param>
    /// <param name="unseen">The variance about that expectation.</param>
    /// <param name="factor">The period's seasonal factor.</param>
    public void Learn(double demand, double unseen, double factor)
    {
        if (!IsEmpty)
        {
            Score(demand, unseen, factor);
        }
        for (var k = 0; k < Count; k++)
        {
            _demand[k] = (Keep[k] * _demand[k]) + demand;
            _exposure[k] = (Keep[k] * _exposure[k]) + factor;
        }
        Combine();
    }

    /// <summary>After a shift: every memory that reaches well back before it starts again from what has been seen since.</summary>
    public void Restart(double level, double periods)
    {
        for (var k = 0; k < Count; k++)
        {
            if (_exposure[k] > 2.5 * periods)
            {
                _demand[k] = level * periods;
                _exposure[k] = periods;
            }
        }

        _recent = default;
        Combine();
    }

    private void Score(double demand, double unseen, double factor)
    {
        // Part of each error is doubt about the level, which is not dispersion.
        var mean = Level * factor;
        var own = Dispersion / Forecast(factor).Dispersion;
        _errors = (ErrorKeep * _errors) + (own * (((demand - mean) * (demand - mean)) + unseen));
        _poissonErrors = (ErrorKeep * _poissonErrors) + ((mean + demand) / 2);
        _errorCount = (ErrorKeep * _errorCount) + 1;
        for (var k = 0; k < Count; k++)
        {
            var fit = ((demand * Math.Log(_levels[k] / Level)) - (factor * (_levels[k] - Level))) / Dispersion;
            _recent[k] = (RecentKeep * _recent[k]) + (RecentGain * fit);
            _record[k] = (RecordKeep * _record[k]) + (RecordGain * Math.Clamp(fit, -RecordLimit, RecordLimit));
        }
    }

    private void Combine()
    {
        var priorExposure = PriorShape * _exposure[Count - 1] / (_demand[Count - 1] + PriorUnits);
        var best = double.NegativeInfinity;
        for (var k = 0; k < Count; k++)
        {
            best = Math.Max(best, _recent[k] + _record[k]);
        }
        double total = 0,
            first = 0,
            second = 0,
            noise = 0;
        for (var k = 0; k < Count; k++)
        {
            var level = _levels[k] = (_demand[k] + PriorShape) / (_exposure[k] + priorExposure);
            var weight = Math.Exp(_recent[k] + _record[k] - best + (LeanToLong * k));
            total += weight;
            first += weight * level;
            second += weight * level * level;
            noise += weight * level / (_exposure[k] + priorExposure);
        }

        // Until errors have been seen, dispersion is what real sales usually show: lumpy when slow, and 5% of the level when fast.
        Level = first / total;
        var usual = 1.5 + (1.25 / (1 + Level)) + (0.0025 * Level * Math.Exp(-_errorCount / 8));
        var assumed = 7.5 * (Level + 0.02) / (1 + (_errorCount / 20));
        Dispersion = Math.Max(0.02, (_errors + (assumed * usual)) / (_poissonErrors + assumed));
        Doubt = Math.Max(0, (second / total) - (Level * Level)) + (Dispersion * noise / total);
    }

    [InlineArray(Count)]
    private struct Row
    {
        private double _first;
    }
}
