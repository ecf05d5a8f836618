using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>
/// The learning half of the adaptive controller: from each period's sales to a belief about demand, its seasons, and
/// the shifts in its level.
/// </summary>
internal sealed class DemandLearner(AdaptivePlan plan)
{
    private DemandBelief _belief;

    public ref readonly DemandBelief Belief => ref _belief;

    public AdaptivePlan Plan => plan;

    public SeasonTracker Seasons { get; } = new(plan.Seasonality);

    /// <summary>Mean demand in the coming period.</summary>
    public double NextMean => BelievedLevel * Seasons.FactorOrZero(periodsAhead: 1);

    private double BelievedLevel => _belief.Levels.IsEmpty ? plan.Prior?.NewItemLevel ?? 0 : _belief.Levels.Level;

    /// <summary>The coming periods. An item with no history is taken to be like the log's new items.</summary>
    public DemandOutlook Outlook()
    {
        ref readonly var levels = ref _belief.Levels;
        if (!levels.IsEmpty)
        {
            return new DemandOutlook(Seasons, levels.Level, levels.Dispersion, levels.StandardError / levels.Level);
        }

        var dispersion = plan.Prior?.DispersionAt(BelievedLevel) ?? 1;
        return new DemandOutlook(Seasons, BelievedLevel, dispersion, Doubt: 0);
    }

    /// <summary>Takes up the plan's learned seasons. If they are new to this key, its level is restated.</summary>
    /// <param name="season">The seasons.</param>
    /// <param name="hasMovedOn">True if the present period is one that has not been learned yet.</param>
    public void Follow(ItemSeason? season, bool hasMovedOn)
    {
        Seasons.Follow(season);
        if (Seasons.Fingerprint == _belief.SeasonFingerprint)
        {
            return;
        }

        _belief.SeasonFingerprint = Seasons.Fingerprint;
        if (!_belief.Levels.IsEmpty)
        {
            var levelRatio = _belief.Levels.Restate(Seasons, latestPeriodsBack: hasMovedOn ? 1 : 0, plan.Prior);
            _belief.Shifts.Restate(levelRatio);
        }
    }

    /// <summary>Takes a period in which nobody could buy.</summary>
    public void PassClosedPeriod() => _belief.ClosedPeriodsInARow++;

    /// <summary>Takes a period's sales.</summary>
    /// <returns>The shift in level that it confirms, if any, and the verdict on an earlier one.</returns>
    public (Shift? Shift, Verdict? Verdict) Learn(long step, double sold, bool soldOut)
    {
        if (soldOut && sold == 0)
        {
            _belief.EmptyPeriodsInARow++;
            return default;
        }

        var period = new PeriodSales(step, sold, soldOut, Seasons.Factor(periodsAhead: 0));
        if (sold == 0 && HoldAsClosure(in period))
        {
            return default;
        }

        Seasons.MarkOpen(_belief.ClosedPeriodsInARow);
        _belief.ClosedPeriodsInARow = 0;
        _belief.HeldZeros = 0;
        var demand = LearnLevel(in period);
        if (_belief.WholePeriods > 0)
        {
            Seasons.Learn(demand, _belief.Levels.Dispersion);
        }

        if (_belief.Shifts.Statistic <= plan.Thresholds.Alarm)
        {
            return (null, _belief.Review.Passed(_belief.Levels.Level));
        }

        var shift = Switch();
        return (shift, _belief.Review.Alarmed(in shift));
    }

    /// <summary>Takes the sales of earlier periods that have only now been reported.</summary>
    /// <param name="step">The present period, which has not been learned yet.</param>
    /// <param name="lateSales">The units, by how many periods before the present one they were sold.</param>
    public void Correct(long step, IReadOnlyList<int> lateSales)
    {
        var passedOver = _belief.ClosedPeriodsInARow + _belief.EmptyPeriodsInARow;
        var levelBefore = _belief.Levels.Level;
        for (var periodsBack = lateSales.Count - 1; periodsBack > 0; periodsBack--)
        {
            var units = lateSales[periodsBack];
            if (units == 0)
            {
                continue;
            }

            if (periodsBack <= passedOver)
            {
                // It only seemed to have had no trade, and nothing has been learned since.
                LearnLevel(new PeriodSales(step - periodsBack, units, SoldOut: false, Seasons.PastFactor(periodsBack)));
                _belief.ClosedPeriodsInARow = Math.Min(_belief.ClosedPeriodsInARow, periodsBack - 1);
                _belief.HeldZeros = Math.Min(_belief.HeldZeros, periodsBack - 1);
            }
            else if (_belief.Levels.TryCorrect(units, periodsSince: periodsBack - passedOver - 1, plan.Prior))
            {
                _belief.Shifts.Correct(units);
                Seasons.Correct(periodsBack, units);
            }
        }

        // The evidence of a shift was gathered on figures that have proved wrong.
        if (Math.Abs(_belief.Levels.Level - levelBefore) > _belief.Levels.StandardError)
        {
            _belief.Shifts.Restart(_belief.Levels.Level);
        }
    }

    public void Clear()
    {
        _belief = default;
        Seasons.Clear();
    }

    public void Save(BinaryWriter writer)
    {
        _belief.Save(writer);
        Seasons.Save(writer);
    }

    public void Load(BinaryReader reader, int version)
    {
        _belief.Load(reader, version);
        Seasons.Load(reader, version);
        if (version < StateVersion.Fitted)
        {
            _belief.Levels.SeparateYear(Seasons);
        }
    }

    // No sale at all from an item that always sells is more often a closed shop than the end of its demand. So a few
    // such periods are held back. If they go on, they are learned after all.
    private bool HoldAsClosure(in PeriodSales period)
    {
        if (_belief.WholePeriods <= AdaptiveTuning.Spikes.PeriodsNeeded || _belief.LastSales == 0)
        {
            return false;
        }

        var chanceOfNoSale = 1 - _belief.Levels.Forecast(period.SeasonalFactor).Tail(1);
        var suspiciousChance = Seasons.WasQuietLastCycle
            ? AdaptiveTuning.Closures.ChanceInQuietPhase
            : AdaptiveTuning.Closures.Chance;
        var isHeld = chanceOfNoSale < suspiciousChance && _belief.HeldZeros < AdaptiveTuning.Closures.LongestHeld;
        if (isHeld)
        {
            _belief.HeldZeros++;
            _belief.ClosedPeriodsInARow++;
            return true;
        }

        for (var periodsBack = _belief.HeldZeros; periodsBack > 0; periodsBack--)
        {
            LearnLevel(period with { Step = period.Step - periodsBack });
            _belief.ClosedPeriodsInARow = 0;
        }

        return false;
    }

    // Returns the demand that the period is taken to have had.
    private double LearnLevel(in PeriodSales period)
    {
        if (period.Sold > 0 && _belief.Gap.LevelOnReturn(_belief.Levels.Dispersion, plan.Prior) is { } level)
        {
            _belief.Levels.Resume(level, plan.Prior);
        }

        _belief.RecordSales(period.Sold / period.SeasonalFactor, period.SoldOut);
        var demand = new Moments(period.Sold, Variance: 0);
        if (_belief.WholePeriods == 0)
        {
            // Until the shelf has once outlasted demand, all that is known is a floor, and the latest is the best.
            _belief.Levels = default;
        }
        else
        {
            demand = EstimateDemand(in period);
            WatchForShift(in period, demand.Mean);
        }

        if (!period.SoldOut)
        {
            _belief.WholePeriods++;
        }

        var counted = demand with { Variance = demand.Variance * AdaptiveTuning.Dispersion.SoldOutWeight };
        _belief.Levels.Learn(counted, period.SeasonalFactor, Seasons.YearFactor(periodsBack: 0), plan.Prior);
        _belief.Gap.Record(hasSold: period.Sold > 0, _belief.Levels.SteadyLevel);
        return demand.Mean;
    }

    // The demand to learn from: more than was sold if the shelf emptied, and less if it was a lone spike.
    private Moments EstimateDemand(in PeriodSales period)
    {
        var forecast = _belief.Levels.Forecast(period.SeasonalFactor);
        var demand = period.SoldOut ? forecast.AtLeast(period.Sold) : new Moments(period.Sold, Variance: 0);
        _belief.Surprise = period.SoldOut ? _belief.Surprise - Math.Log(forecast.Tail(period.Sold)) : 0;

        var spikeLimit = forecast.UpperLimit(AdaptiveTuning.Spikes.Deviations);
        return demand with { Mean = _belief.LimitSpike(demand.Mean, spikeLimit) };
    }

    private void WatchForShift(in PeriodSales period, double demand)
    {
        // An alarm states the new level, so it waits a few periods for the shelf to outlast demand.
        var mustWait = period.SoldOut && _belief.StockOutsInARow < AdaptiveTuning.Shifts.MostStockOutsAwaited;
        var ceiling = mustWait ? plan.Thresholds.Alarm : double.PositiveInfinity;
        _belief.Shifts.Update(in period, demand, _belief.Levels.Dispersion, ceiling);
    }

    private Shift Switch()
    {
        var shift = _belief.Shifts.LikeliestShift();

        // The run may begin with a few periods from before the change, which the latest level has already left behind.
        var direction = Math.Sign(shift.LevelAfter - shift.LevelBefore);
        var overshoot = (_belief.Levels.Level - shift.LevelAfter) * direction;
        if (overshoot > AdaptiveTuning.Shifts.OvershootErrors * _belief.Levels.StandardError)
        {
            shift = shift with { LevelAfter = _belief.Levels.Level, Periods = 1 };
        }

        _belief.Levels.Restart(shift.LevelAfter, shift.Periods, plan.Prior);
        _belief.Shifts.Restart(shift.LevelAfter);
        return shift;
    }
}
