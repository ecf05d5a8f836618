using System.Runtime.Intrinsics;
using QcdMdp.Inventory;
using static QcdMdp.Forecasting.ForecastTuning.Level;

namespace QcdMdp.Forecasting;

/// <summary>
/// The level of demand between surprises, with the season taken out. Four averages with memories from short to long
/// each estimate it, and are weighted by how well they have forecast.
/// </summary>
/// <remarks>Each is a Kalman filter for a level that wanders at its own speed. The four are one vector.</remarks>
internal struct UsualLevel
{
    private const int Recent = 2;
    private const int Longest = 3;

    /// <summary>
    /// The most that one period's log-likelihood counts either way: a limit, which keeps the scores bounded.
    /// </summary>
    private const double ScoreLimit = 5;

    // How fast each takes the level to wander: variance in a period, over that of the noise.
    private static readonly Vector256<double> Wander =
        Vector256<double>.One / (Vector256.Create(Memories) * (Vector256.Create(Memories) - Vector256<double>.One));

    // Discounted sums of the units demanded, and of the periods seen, each counted by its seasonal factor.
    private Vector256<double> _demand;
    private Vector256<double> _periods;

    // The same periods with the time of year left out of their factors, so that another can be put in.
    private Vector256<double> _periodsWithoutYear;

    // Discounted sums of how much better each average forecast than their blend did, in nats.
    private Vector256<double> _scores;

    // The same over a far longer time, by which a steady item comes to trust its longest average.
    private Vector256<double> _habit;

    private Vector256<double> _levels;

    /// <summary>Mean demand in a period whose seasonal factor is 1.</summary>
    public double Level { get; private set; }

    /// <summary>The variance of <see cref="Level"/> as an estimate.</summary>
    public double Variance { get; private set; }

    /// <summary>What that variance grows by in each period.</summary>
    public double Drift { get; private set; }

    /// <summary>A shift's level is taken to wander as fast as the second average assumes.</summary>
    public static double WanderOfShift => Wander[1];

    public readonly double RecentAverage => _levels[Recent];

    public readonly double LongAverage => _levels[Longest];

    public readonly bool IsEmpty => _periods[Longest] == 0;

    /// <summary>How much better a period's demand was forecast by each average than by their blend, in nats.</summary>
    public readonly Vector256<double> Fits(double demand, double factor, double dispersion)
    {
        // The Poisson log-likelihood ratio, tempered by the dispersion.
        var logRatios = (demand * Vector256.Log(_levels / Level)) - (factor * (_levels - Vector256.Create(Level)));
        return Vector256.ClampNative(
            logRatios / dispersion,
            Vector256.Create(-ScoreLimit),
            Vector256.Create(ScoreLimit)
        );
    }

    /// <param name="demand">The period's demand, or its expectation if the sales were a floor.</param>
    /// <param name="period">The period.</param>
    /// <param name="weight">The chance that the usual level was in force.</param>
    /// <param name="dispersion">Variance over mean.</param>
    public void Learn(double demand, in PeriodSales period, double weight, double dispersion)
    {
        if (!IsEmpty)
        {
            var fits = Fits(demand, period.Factor, dispersion);
            _scores += weight * ((ScoreGain * fits) - ((1 - ScoreKeep) * _scores));
            _habit += weight * ((HabitGain * fits) - ((1 - HabitKeep) * _habit));
        }

        var keep = Vector256<double>.One / (Vector256<double>.One + (Wander * _periods));
        _demand = (keep * _demand) + Vector256.Create(weight * demand);
        _periods = (keep * _periods) + Vector256.Create(weight * period.Factor);
        _periodsWithoutYear =
            (keep * _periodsWithoutYear) + Vector256.Create(weight * period.Factor / period.YearFactor);
    }

    /// <summary>Starts every average again, from a level that rests on some periods.</summary>
    public void Restart(double level, double periods, double yearFactor)
    {
        _demand = Vector256.Create(level * periods);
        _periods = Vector256.Create(periods);
        _periodsWithoutYear = _periods / yearFactor;
    }

    /// <summary>Adds demand that a period turns out to have had, with the weight that it would have by now.</summary>
    /// <param name="units">The demand.</param>
    /// <param name="periods">The part of the period that had not been counted, by its seasonal factor.</param>
    /// <param name="periodsSince">How many periods have been learned after that one.</param>
    /// <returns>False if no average reaches back to it.</returns>
    public bool TryCorrect(double units, double periods, long periodsSince)
    {
        if (periodsSince >= _periods[Longest])
        {
            return false;
        }

        var weights = Vector256.Exp(-periodsSince * Vector256.Log(Vector256<double>.One + (Wander * _periods)));
        _demand += units * weights;
        _periodsWithoutYear *= (_periods + (periods * weights)) / _periods;
        _periods += periods * weights;
        return true;
    }

    /// <summary>Counts the periods seen by new factors for the time of year.</summary>
    /// <param name="seasons">The new seasons.</param>
    /// <param name="latestPeriodsBack">How far before their present period the last one learned is.</param>
    public void Restate(SeasonTracker seasons, int latestPeriodsBack) =>
        _periods = _periodsWithoutYear * MeanYearFactors(seasons, latestPeriodsBack);

    /// <summary>Works out the level, after any change to the averages.</summary>
    public void Blend(in Noise noise, DemandPrior? prior)
    {
        // A short average of a slow item has seen few units, so each is pulled towards the long run.
        var periods = _periods + Vector256.Create(PriorUnits / LongRunLevel(prior));
        _levels = (_demand + Vector256.Create(PriorUnits)) / periods;

        // The scores are bounded, so their exponentials cannot overflow.
        var headStarts = prior is null ? Vector256<double>.Zero : Vector256.Create(prior.MemoryScores);
        var weights = Vector256.Exp(_scores + _habit + headStarts);
        weights /= Vector256.Sum(weights);
        Level = Vector256.Sum(weights * _levels);

        var gaps = _levels - Vector256.Create(Level);
        var noiseVariance = noise.At(Level) * Level;
        Variance = Vector256.Sum(
            weights * ((gaps * gaps) + (Vector256.Create(VarianceShare * noiseVariance) / periods))
        );
        Drift = VarianceShare * noiseVariance * Vector256.Sum(weights * Wander);
    }

    /// <summary>Takes up averages of an earlier version, scaled so that their blend is the level that it had.</summary>
    public void TakeOver(EarlierBelief earlier, SeasonTracker seasons, in Noise noise, DemandPrior? prior)
    {
        // The blend is not quite in proportion to the averages, so the scale is found in several rounds.
        const int Rounds = 20;
        _demand = earlier.Demand;
        _periods = earlier.Periods;
        _periodsWithoutYear = _periods;
        _periodsWithoutYear = earlier.PeriodsWithoutYear ?? _periods / MeanYearFactors(seasons, latestPeriodsBack: 0);
        _scores = earlier.Scores;
        for (var round = 0; round < Rounds; round++)
        {
            Blend(in noise, prior);
            _demand *= earlier.Level / Level;
        }
    }

    public readonly void Save(BinaryWriter writer)
    {
        foreach (
            var vector in (ReadOnlySpan<Vector256<double>>)
                [_demand, _periods, _periodsWithoutYear, _scores, _habit, _levels]
        )
        {
            for (var average = 0; average <= Longest; average++)
            {
                writer.Write(vector[average]);
            }
        }

        writer.Write(Level);
        writer.Write(Variance);
        writer.Write(Drift);
    }

    public void Load(BinaryReader reader)
    {
        Vector256<double> Read() =>
            Vector256.Create(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());

        _demand = Read();
        _periods = Read();
        _periodsWithoutYear = Read();
        _scores = Read();
        _habit = Read();

        _levels = Read();
        Level = reader.ReadDouble();
        Variance = reader.ReadDouble();
        Drift = reader.ReadDouble();
    }

    // The longest average, pulled towards the log's mean item, and raised so that no item is soon written off.
    private readonly double LongRunLevel(DemandPrior? prior)
    {
        var meanLevel = prior?.Level ?? 1;
        var shape = prior?.Shape ?? 1;
        return (_demand[Longest] + shape + (Optimism * Math.Min(1, meanLevel)))
            / (_periods[Longest] + (shape / meanLevel));
    }

    // For each average: the mean factor of the latest periods, discounted as it does.
    private readonly Vector256<double> MeanYearFactors(SeasonTracker seasons, int latestPeriodsBack)
    {
        var keep = Vector256<double>.One / (Vector256<double>.One + (Wander * _periods));
        var weights = Vector256<double>.One;
        var factors = Vector256<double>.Zero;
        var periods = Vector256<double>.Zero;
        var periodsToLookAt = Math.Clamp(_periodsWithoutYear[Longest], 1, SeasonGroup.DaysInLeapYear);
        for (var back = 0; back < periodsToLookAt; back++)
        {
            factors += weights * seasons.YearFactor(latestPeriodsBack + back);
            periods += weights;
            weights *= keep;
        }

        return factors / periods;
    }
}
