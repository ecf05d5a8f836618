using static QcdMdp.Adaptive.AdaptiveTuning.Shifts;

namespace QcdMdp.Adaptive;

/// <summary>
/// One CUSUM since it last stood at zero. It keeps the level and dispersion from the step where it began, so that
/// learning a change does not hide it. Periods are counted by their seasonal factors.
/// </summary>
internal struct CusumRun
{
    /// <summary>Added to both chances of selling out, so that their ratio stays finite.</summary>
    private const double ChanceFloor = 1e-6;

    /// <summary>
    /// Near that floor the ratio says too little, so a stock-out this unlikely counts as full evidence.
    /// </summary>
    private const double TinyChance = 1e-5;

    /// <summary>
    /// The level and the demand that stock-outs hid depend on each other. This many rounds settle both.
    /// </summary>
    private const int EstimationRounds = 5;

    private double _sum;
    private long _firstStep;
    private double _periodsBefore;
    private double _wholeDemand;
    private double _wholePeriods;
    private double _soldOutSales;
    private double _soldOutPeriods;

    public CusumRun(long firstStep, double levelBefore, double dispersion, double periodsBefore)
    {
        _firstStep = firstStep;
        LevelBefore = levelBefore;
        Dispersion = dispersion;
        _periodsBefore = periodsBefore;
    }

    /// <summary>The level when the run began.</summary>
    public double LevelBefore { get; private set; }

    /// <summary>Variance over mean when the run began.</summary>
    public double Dispersion { get; private set; }

    /// <summary>The sum of log ratios when no period's evidence is capped.</summary>
    public double Fit { get; private set; }

    /// <summary>
    /// The sum, discounted: the old level is an estimate too, so a long run on a short history says less.
    /// </summary>
    public readonly double Strength =>
        _sum <= 0 ? 0 : _sum * _periodsBefore / (_periodsBefore + (RunLengthPenalty * Periods));

    public readonly bool IsOver => _sum <= 0 || Periods > LongestRun * _periodsBefore;

    private readonly double Periods => _wholePeriods + _soldOutPeriods;

    /// <summary>ln of how much likelier a stock-out is if the level has shifted by a factor of e^logShift.</summary>
    public readonly double EvidenceOfStockOut(in PeriodSales period, double logShift)
    {
        var unshifted = new Forecast(LevelBefore * period.SeasonalFactor, Dispersion);
        var chanceUnshifted = unshifted.Tail(period.Sold);
        if (chanceUnshifted < TinyChance && period.Sold > unshifted.Mean * Math.Exp(Math.Abs(logShift)))
        {
            return logShift > 0 ? MostEvidenceFor : -MostEvidenceFor;
        }

        var chanceShifted = unshifted.Times(Math.Exp(logShift)).Tail(period.Sold);
        return Math.Log((chanceShifted + ChanceFloor) / (chanceUnshifted + ChanceFloor));
    }

    /// <param name="period">The period.</param>
    /// <param name="evidence">ln of how much likelier it is after the shift than without it.</param>
    public void Add(in PeriodSales period, double evidence)
    {
        // A stock-out says little however large the shift, so it is never taken for a chance lean.
        var isFarClearer = evidence > MostEvidenceFor && evidence > ClearerStart * Fit;
        if (isFarClearer && _soldOutPeriods == 0)
        {
            StartShiftAt(period.Step);
        }

        _sum += Math.Clamp(evidence, -MostEvidenceAgainst, MostEvidenceFor);
        Fit += evidence;
        if (period.SoldOut)
        {
            _soldOutSales += period.Sold;
            _soldOutPeriods += period.SeasonalFactor;
        }
        else
        {
            _wholeDemand += period.Sold;
            _wholePeriods += period.SeasonalFactor;
        }
    }

    /// <inheritdoc cref="ShiftDetector.Restate"/>
    public void Restate(double levelRatio)
    {
        LevelBefore *= levelRatio;
        _wholePeriods /= levelRatio;
        _soldOutPeriods /= levelRatio;
    }

    public readonly Shift ToShift()
    {
        var meanOfWhole = _wholePeriods > 0 ? _wholeDemand / _wholePeriods : 0;
        var meanSales = (_wholeDemand + _soldOutSales) / Periods;
        var level = Math.Max(meanOfWhole, meanSales);

        // Periods that sold out count at what they would be expected to hold, given the estimate itself.
        for (var round = 0; round < EstimationRounds && _soldOutPeriods > 0; round++)
        {
            var hidden = new Forecast(level, Dispersion).AtLeast(_soldOutSales / _soldOutPeriods);
            level = (_wholeDemand + (_soldOutPeriods * hidden.Mean)) / Periods;
        }

        return new Shift(_firstStep, LevelBefore, level, Periods);
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(_sum);
        writer.Write(Fit);
        writer.Write(_firstStep);
        writer.Write(LevelBefore);
        writer.Write(Dispersion);
        writer.Write(_periodsBefore);
        writer.Write(_wholeDemand);
        writer.Write(_wholePeriods);
        writer.Write(_soldOutSales);
        writer.Write(_soldOutPeriods);
    }

    public void Load(BinaryReader reader)
    {
        _sum = reader.ReadDouble();
        Fit = reader.ReadDouble();
        _firstStep = reader.ReadInt64();
        LevelBefore = reader.ReadDouble();
        Dispersion = reader.ReadDouble();
        _periodsBefore = reader.ReadDouble();
        _wholeDemand = reader.ReadDouble();
        _wholePeriods = reader.ReadDouble();
        _soldOutSales = reader.ReadDouble();
        _soldOutPeriods = reader.ReadDouble();
    }

    // The periods so far only leaned this way by chance. Their evidence stays, but they no longer date or size the
    // shift.
    private void StartShiftAt(long step)
    {
        _firstStep = step;
        _wholeDemand = 0;
        _wholePeriods = 0;
        _soldOutSales = 0;
        _soldOutPeriods = 0;
    }
}
