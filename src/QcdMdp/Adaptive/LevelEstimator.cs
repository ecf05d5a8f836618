using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using QcdMdp.Inventory;
using static QcdMdp.Adaptive.AdaptiveTuning.Dispersion;
using static QcdMdp.Adaptive.AdaptiveTuning.Level;

namespace QcdMdp.Adaptive;

/// <summary>
/// The level and dispersion of demand, with the season taken out. Eight averages with memories from short to long each
/// estimate the level, and are weighted by how well they have forecast.
/// </summary>
/// <remarks>
/// Each period updates all eight as one vector, since their logarithms and exponentials were a quarter of a step's
/// time. On a processor with narrower vectors, .NET works on its halves.
/// </remarks>
internal struct LevelEstimator
{
    private const int Averages = DemandPrior.Memories;
    private const int Longest = Averages - 1;

    // The share of each average's sums that is kept from one period to the next.
    private static readonly Vector512<double> Keep =
        Vector512<double>.One - (Vector512<double>.One / Vector512.Create(Memories));

    // Discounted sums of the units demanded, and of the periods seen, each counted by its seasonal factor.
    private PerAverage _demand;
    private PerAverage _periods;

    // The same periods with the time of year left out of their factors, so that another can be put in.
    private PerAverage _periodsWithoutYear;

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

    /// <summary>
    /// The lower of the level and the plain mean of the last few weeks, which one good period hardly moves.
    /// </summary>
    public readonly double SteadyLevel => Math.Min(Level, _demand[Longest - 1] / _periods[Longest - 1]);

    /// <summary>The plain mean of the last few hundred periods.</summary>
    public readonly double LongAverage => _demand[Longest] / _periods[Longest];

    public readonly bool IsEmpty => _periods[0] == 0;

    /// <summary>A period's demand, widened by the doubt about the level.</summary>
    public readonly Forecast Forecast(double seasonalFactor) =>
        new(
            Level * seasonalFactor,
            DispersionIn(Dispersion, seasonalFactor) + (_levelVariance * seasonalFactor / Level)
        );

    /// <summary>The dispersion in a period that is busier or quieter than usual.</summary>
    public static double DispersionIn(double dispersion, double seasonalFactor) =>
        dispersion + (SeasonalShare * Math.Max(0, dispersion - 1) * (seasonalFactor - 1));

    /// <summary>What real sales usually show, for a log that has taught nothing else.</summary>
    public static double UsualDispersion(double level, double errorsSeen) =>
        Usual + (SlowItemExtra / (1 + level)) + (FastItemVariance * level * Math.Exp(-errorsSeen / FastItemFadeErrors));

    /// <param name="demand">The period's demand, or its expectation and variance if the shelf emptied.</param>
    /// <param name="seasonalFactor">The period's seasonal factor.</param>
    /// <param name="yearFactor">The part of that which is the time of year.</param>
    /// <param name="prior">What the log's other items are like, if that is known.</param>
    public void Learn(Moments demand, double seasonalFactor, double yearFactor, DemandPrior? prior)
    {
        if (!IsEmpty)
        {
            RecordError(demand.Mean, demand.Variance, seasonalFactor);
            ScoreAverages(demand.Mean, seasonalFactor);
        }

        _demand.All = (Keep * _demand.All) + Vector512.Create(demand.Mean);
        _periods.All = (Keep * _periods.All) + Vector512.Create(seasonalFactor);
        _periodsWithoutYear.All = (Keep * _periodsWithoutYear.All) + Vector512.Create(seasonalFactor / yearFactor);
        Blend(prior);
    }

    /// <summary>Adds demand that a period turns out to have had, with the weight that it would have by now.</summary>
    /// <param name="units">The demand.</param>
    /// <param name="periodsSince">How many periods have been learned after that one.</param>
    /// <param name="prior">What the log's other items are like, if that is known.</param>
    /// <returns>False if no average reaches back to it.</returns>
    public bool TryCorrect(double units, long periodsSince, DemandPrior? prior)
    {
        if (periodsSince >= _periods[Longest])
        {
            return false;
        }

        _demand.All += units * Vector512.Exp(periodsSince * Vector512.Log(Keep));
        Blend(prior);
        return true;
    }

    /// <summary>
    /// After a shift: every average that reaches well back before it starts again from what came since.
    /// </summary>
    public void Restart(double level, double periods, DemandPrior? prior)
    {
        var presentYearFactor = _periods[0] / _periodsWithoutYear[0];
        for (var i = 0; i < Averages; i++)
        {
            if (_periods[i] > RestartReach * periods)
            {
                _demand[i] = level * periods;
                _periods[i] = periods;
                _periodsWithoutYear[i] = periods / presentYearFactor;
            }
        }

        _recentScore = default;
        Blend(prior);
    }

    /// <summary>After a gap in sales: every average but the longest is put at a level.</summary>
    public void Resume(double level, DemandPrior? prior)
    {
        for (var i = 0; i < Longest; i++)
        {
            _demand[i] = level * _periods[i];
        }

        _recentScore = default;
        Blend(prior);
    }

    /// <summary>Counts the periods seen by new factors for the time of year.</summary>
    /// <param name="seasons">The new seasons.</param>
    /// <param name="latestPeriodsBack">How far before their present period the last one learned is.</param>
    /// <param name="prior">What the log's other items are like, if that is known.</param>
    /// <returns>How many times as high the level now is.</returns>
    public double Restate(SeasonTracker seasons, int latestPeriodsBack, DemandPrior? prior)
    {
        var levelBefore = Level;
        var yearFactors = MeanYearFactors(seasons, latestPeriodsBack, _periodsWithoutYear);
        for (var i = 0; i < Averages; i++)
        {
            _periods[i] = _periodsWithoutYear[i] * yearFactors[i];
        }

        Blend(prior);
        return Level / levelBefore;
    }

    /// <summary>For state of an earlier version, which did not keep the time of year apart.</summary>
    public void SeparateYear(SeasonTracker seasons)
    {
        var yearFactors = MeanYearFactors(seasons, latestPeriodsBack: 0, _periods);
        for (var i = 0; i < Averages; i++)
        {
            _periodsWithoutYear[i] = _periods[i] / yearFactors[i];
        }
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
        Write(writer, _periodsWithoutYear);
    }

    public void Load(BinaryReader reader, int version)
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
        if (version >= StateVersion.Fitted)
        {
            Read(reader, _periodsWithoutYear);
        }
    }

    // For each average: the mean factor of the latest periods, discounted as it does, and as many as it holds.
    private static PerAverage MeanYearFactors(SeasonTracker seasons, int latestPeriodsBack, in PerAverage periodsHeld)
    {
        PerAverage factors = default;
        PerAverage periods = default;
        PerAverage weights = default;
        ((Span<double>)weights).Fill(1);
        var periodsToLookAt = Math.Clamp(periodsHeld[Longest], 1, SeasonGroup.DaysInLeapYear);
        for (var back = 0; back < periodsToLookAt; back++)
        {
            var factor = seasons.YearFactor(latestPeriodsBack + back);
            for (var i = 0; i < Averages; i++)
            {
                if (back == 0 || periods[i] < periodsHeld[i])
                {
                    factors[i] += weights[i] * factor;
                    periods[i] += weights[i];
                    weights[i] *= Keep[i];
                }
            }
        }

        for (var i = 0; i < Averages; i++)
        {
            factors[i] /= periods[i];
        }

        return factors;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Greatest(Vector512<double> values)
    {
        var ofFour = Vector256.MaxNative(values.GetLower(), values.GetUpper());
        var ofTwo = Vector128.MaxNative(ofFour.GetLower(), ofFour.GetUpper());
        return double.MaxNative(ofTwo[0], ofTwo[1]);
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
        // The Poisson log-likelihood ratio against the blend, tempered by the dispersion.
        var levels = _levels.All;
        var excess = levels - Vector512.Create(Level);
        var logRatios = (demand * Vector512.Log(levels / Level)) - (seasonalFactor * excess);
        var fits = logRatios / Dispersion;
        var limit = Vector512.Create(LongScoreLimit);
        var limitedFits = Vector512.ClampNative(fits, -limit, limit);
        _recentScore.All = (RecentScoreKeep * _recentScore.All) + (RecentScoreGain * fits);
        _longScore.All = (LongScoreKeep * _longScore.All) + (LongScoreGain * limitedFits);
    }

    // The level that the averages are pulled towards: the longest one's, raised so that no item is soon written off.
    private readonly double LongRunLevel(DemandPrior? prior)
    {
        if (prior is null)
        {
            return (_demand[Longest] + PriorUnits) / _periods[Longest];
        }

        var shareOfFullLevel = Math.Min(1, prior.Level / LevelForFullPrior);
        var optimism = PriorUnits * shareOfFullLevel * shareOfFullLevel;
        var shape = PullToMean * prior.Shape;
        return (_demand[Longest] + optimism + shape) / (_periods[Longest] + (shape / prior.Level));
    }

    private void Blend(DemandPrior? prior)
    {
        var priorPeriods = PriorShape / LongRunLevel(prior);

        var periods = _periods.All + Vector512.Create(priorPeriods);
        var levels = (_demand.All + Vector512.Create(PriorShape)) / periods;
        _levels.All = levels;

        // Scores are measured from the best, so that their exponentials cannot overflow.
        var scores = _recentScore.All + _longScore.All;
        var headStarts = LeanToLong * Vector512<double>.Indices;
        if (prior is not null)
        {
            headStarts += Vector512.Create(prior.MemoryScores);
        }

        var weights = Vector512.Exp(scores - Vector512.Create(Greatest(scores)) + headStarts);
        var totalWeight = Vector512.Sum(weights);
        var weightedLevels = weights * levels;

        Level = Vector512.Sum(weightedLevels) / totalWeight;
        Dispersion = EstimateDispersion(prior);
        var meanSquare = Vector512.Sum(weightedLevels * levels) / totalWeight;
        var varianceBetweenAverages = Math.Max(0, meanSquare - (Level * Level));
        var varianceWithinAverages = Dispersion * Vector512.Sum(weightedLevels / periods) / totalWeight;
        _levelVariance = varianceBetweenAverages + varianceWithinAverages;
    }

    // Until errors have been seen, dispersion is what the log's items, or real sales at large, usually show.
    private readonly double EstimateDispersion(DemandPrior? prior)
    {
        var assumed = prior?.DispersionAt(Level) ?? UsualDispersion(Level, _errorCount);
        var periods = prior is null ? AssumedPeriods : PriorWeight * AssumedPeriods;
        var weight = periods * (Level + AssumedLevelFloor) / (1 + (_errorCount / AssumptionHalvingErrors));
        return Math.Max(Least, (_errors + (weight * assumed)) / (_poissonErrors + weight));
    }

    [InlineArray(Averages)]
    private struct PerAverage
    {
        private double _first;

        public Vector512<double> All
        {
            readonly get => Vector512.Create<double>(this);
            set => value.CopyTo(this);
        }
    }
}
