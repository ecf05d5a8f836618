using System.Runtime.CompilerServices;
using static QcdMdp.Adaptive.AdaptiveTuning.Dispersion;
using static QcdMdp.Adaptive.AdaptiveTuning.Level;

namespace QcdMdp.Adaptive;

/// <summary>
/// The level and dispersion of demand, with the season taken out. Eight averages with memories from short to long each
/// estimate the level, and are weighted by how well they have forecast.
/// </summary>
internal struct LevelEstimator
{
    private const int Averages = 8;
    private const int Longest = Averages - 1;

    // The share of each average's sums that is kept from one period to the next.
    private static readonly double[] Keep = [.. Memories.ToArray().Select(memory => 1 - (1 / memory))];

    // Discounted sums of the units demanded, and of the periods seen, each counted by its seasonal factor.
    private PerAverage _demand;
    private PerAverage _periods;

    // Discounted sums of how much better each average forecast than their blend did, in nats.
    private PerAverage _recentScore;
    private PerAverage _longScore;
    private PerAverage _levels;

    // Discounted sums of squared forecast errors, of what they would be for Poisson demand, and of their number.
    private double _errors;
    private double _poissonErrors;
    private double _errorCount;

    // The variance of the level as an estimate.
    private double _levelVariance;

    /// <summary>Mean demand in a period whose seasonal factor is 1.</summary>
    public double Level { get; private set; }

    /// <summary>Variance over mean, were the level known.</summary>
    public double Dispersion { get; private set; }

    /// <summary>How far off <see cref="Level"/> is likely to be.</summary>
    public readonly double StandardError => Math.Sqrt(_levelVariance);

    public readonly bool IsEmpty => _periods[0] == 0;

    /// <summary>A period's demand, widened by the doubt about the level.</summary>
    public readonly Forecast Forecast(double seasonalFactor) =>
        new(Level * seasonalFactor, Dispersion + (_levelVariance * seasonalFactor / Level));

    /// <param name="demand">The period's demand, or its expectation if the shelf emptied.</param>
    /// <param name="hiddenVariance">The variance about that expectation.</param>
    /// <param name="seasonalFactor">The period's seasonal factor.</param>
    public void Learn(double demand, double hiddenVariance, double seasonalFactor)
    {
        if (!IsEmpty)
        {
            RecordError(demand, hiddenVariance, seasonalFactor);
            ScoreAverages(demand, seasonalFactor);
        }

        for (var i = 0; i < Averages; i++)
        {
            _demand[i] = (Keep[i] * _demand[i]) + demand;
            _periods[i] = (Keep[i] * _periods[i]) + seasonalFactor;
        }

        Blend();
    }

    /// <summary>
    /// After a shift: every average that reaches well back before it starts again from what came since.
    /// </summary>
    public void Restart(double level, double periods)
    {
        for (var i = 0; i < Averages; i++)
        {
            if (_periods[i] > RestartReach * periods)
            {
                _demand[i] = level * periods;
                _periods[i] = periods;
            }
        }

        _recentScore = default;
        Blend();
    }

    public readonly void Save(BinaryWriter writer)
    {
        Write(writer, _demand);
        Write(writer, _periods);
        Write(writer, _recentScore);
        Write(writer, _longScore);
        Write(writer, _levels);
        writer.Write(_errors);
        writer.Write(_poissonErrors);
        writer.Write(_errorCount);
        writer.Write(Level);
        writer.Write(Dispersion);
        writer.Write(_levelVariance);
    }

    public void Load(BinaryReader reader)
    {
        Read(reader, _demand);
        Read(reader, _periods);
        Read(reader, _recentScore);
        Read(reader, _longScore);
        Read(reader, _levels);
        _errors = reader.ReadDouble();
        _poissonErrors = reader.ReadDouble();
        _errorCount = reader.ReadDouble();
        Level = reader.ReadDouble();
        Dispersion = reader.ReadDouble();
        _levelVariance = reader.ReadDouble();
    }

    private static void Write(BinaryWriter writer, ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            writer.Write(value);
        }
    }

    private static void Read(BinaryReader reader, Span<double> values)
    {
        foreach (ref var value in values)
        {
            value = reader.ReadDouble();
        }
    }

    private void RecordError(double demand, double hiddenVariance, double seasonalFactor)
    {
        var expected = Level * seasonalFactor;
        var error = demand - expected;

        // Part of each error is doubt about the level, which is not dispersion.
        var dispersionShare = Dispersion / Forecast(seasonalFactor).Dispersion;
        _errors = (ErrorKeep * _errors) + (dispersionShare * ((error * error) + hiddenVariance));
        _poissonErrors = (ErrorKeep * _poissonErrors) + ((expected + demand) / 2);
        _errorCount = (ErrorKeep * _errorCount) + 1;
    }

    private void ScoreAverages(double demand, double seasonalFactor)
    {
        for (var i = 0; i < Averages; i++)
        {
            // The Poisson log-likelihood ratio against the blend, tempered by the dispersion.
            var logRatio = (demand * Math.Log(_levels[i] / Level)) - (seasonalFactor * (_levels[i] - Level));
            var fit = logRatio / Dispersion;
            var limitedFit = Math.Clamp(fit, -LongScoreLimit, LongScoreLimit);
            _recentScore[i] = (RecentScoreKeep * _recentScore[i]) + (RecentScoreGain * fit);
            _longScore[i] = (LongScoreKeep * _longScore[i]) + (LongScoreGain * limitedFit);
        }
    }

    private void Blend()
    {
        var priorPeriods = PriorShape * _periods[Longest] / (_demand[Longest] + PriorUnits);

        // Scores are measured from the best, so that their exponentials cannot overflow.
        var bestScore = double.NegativeInfinity;
        for (var i = 0; i < Averages; i++)
        {
            bestScore = Math.Max(bestScore, _recentScore[i] + _longScore[i]);
        }

        var totalWeight = 0.0;
        var levelSum = 0.0;
        var squareSum = 0.0;
        var poissonVarianceSum = 0.0;
        for (var i = 0; i < Averages; i++)
        {
            var periods = _periods[i] + priorPeriods;
            var level = (_demand[i] + PriorShape) / periods;
            var weight = Math.Exp(_recentScore[i] + _longScore[i] - bestScore + (LeanToLong * i));
            _levels[i] = level;
            totalWeight += weight;
            levelSum += weight * level;
            squareSum += weight * level * level;
            poissonVarianceSum += weight * level / periods;
        }

        Level = levelSum / totalWeight;
        Dispersion = EstimateDispersion();
        var varianceBetweenAverages = Math.Max(0, (squareSum / totalWeight) - (Level * Level));
        var varianceWithinAverages = Dispersion * poissonVarianceSum / totalWeight;
        _levelVariance = varianceBetweenAverages + varianceWithinAverages;
    }

    // Until errors have been seen, dispersion is what real sales usually show.
    private readonly double EstimateDispersion()
    {
        var fastItemExtra = FastItemVariance * Level * Math.Exp(-_errorCount / FastItemFadeErrors);
        var assumed = Usual + (SlowItemExtra / (1 + Level)) + fastItemExtra;
        var weight = AssumedPeriods * (Level + AssumedLevelFloor) / (1 + (_errorCount / AssumptionHalvingErrors));
        return Math.Max(Least, (_errors + (weight * assumed)) / (_poissonErrors + weight));
    }

    [InlineArray(Averages)]
    private struct PerAverage
    {
        private double _first;
    }
}
