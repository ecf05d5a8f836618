using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;
using QcdMdp.Inventory;
using static QcdMdp.Forecasting.ForecastTuning.Dispersion;

namespace QcdMdp.Forecasting;

/// <summary>
/// What is believed of one item's demand, with the season taken out: a chance for each of a few explanations. Demand is
/// at its usual level, or has paused, or has shifted to one of two other levels. Bayes' rule weighs them.
/// </summary>
/// <remarks>A struct of structs, updated in place, so that a key is few objects.</remarks>
internal struct Belief
{
    public const int Usual = 0;
    public const int Pause = 1;
    public const int FirstShift = 2;
    public const int Count = 4;

    /// <summary>A new item that has only ever sold out is taken to sell this many times as much.</summary>
    private const double NewGrowth = 1 + (2 * ForecastTuning.Surprises.BeyondFloor);

    /// <summary>No explanation is ever ruled out, so that odds stay finite.</summary>
    private const double LeastChance = 1e-200;

    public UsualLevel UsualLevel;
    public Noise Noise;
    public RiseRecord Rises;

    private Explanations _explanations;

    /// <summary>False until demand has once been seen whole.</summary>
    public bool HasLevel { get; private set; }

    /// <summary>The present run of periods whose sales were only a floor.</summary>
    public int FloorsInARow { get; private set; }

    /// <summary>−ln of the chance that the belief gave to that run.</summary>
    public double SurpriseOfFloors { get; private set; }

    [UnscopedRef]
    public readonly ref readonly Explanation this[int index] => ref _explanations[index];

    /// <summary>The index of the likeliest explanation.</summary>
    public readonly int Leader => LikeliestBut(-1);

    /// <summary>The level in the last period, over all explanations.</summary>
    public readonly Moments Level
    {
        get
        {
            var mean = 0.0;
            var meanSquare = 0.0;
            foreach (ref readonly var one in _explanations)
            {
                mean += one.Chance * one.Level;
                meanSquare += one.Chance * ((one.Level * one.Level) + one.Variance);
            }

            return new Moments(mean, Math.Max(0, meanSquare - (mean * mean)));
        }
    }

    public readonly int LikeliestBut(int excluded)
    {
        var likeliest = excluded == Usual ? Pause : Usual;
        for (var index = Pause; index < Count; index++)
        {
            likeliest = index != excluded && this[index].Chance > this[likeliest].Chance ? index : likeliest;
        }

        return likeliest;
    }

    /// <summary>True if an explanation is a fall or a pause that had begun by some step.</summary>
    public readonly bool IsFallBy(int index, long step) =>
        this[index].Level < UsualLevel.Level && this[index].FirstStep <= step;

    /// <summary>How surprises of an explanation's kind come and go.</summary>
    public readonly SurpriseHabit HabitOf(int index, DemandHabits habits)
    {
        if (index == Pause)
        {
            return habits.Pauses;
        }

        return this[index].Level > UsualLevel.Level ? habits.Rises : habits.Falls;
    }

    /// <summary>Takes an open period.</summary>
    public Lesson Learn(in PeriodSales period, Assumptions assumed)
    {
        if (!HasLevel)
        {
            CountFloor(in period);
            return Begin(in period, assumed.Prior);
        }

        var before = LikeliestThatWasSeen();
        var limit = this[before].DemandIn(in period, in Noise).UpperLimit(MostDeviations);
        CountFloor(in period);
        MoveOn(period.Step, period.Weight, assumed.Habits);
        var (demand, likelihood) = period.IsBlind
            ? PassBlind(in period)
            : Weigh(period.Tempered(), before, assumed.Habits);
        demand = period.IsFloor ? demand : period.Sold;
        SurpriseOfFloors = period.IsFloor ? SurpriseOfFloors - Math.Log(likelihood) : 0;
        AdoptLastingShift(period.YearFactor);
        Settle(assumed.Prior);
        return new Lesson(demand, Math.Min(demand, limit), likelihood);
    }

    /// <summary>Gives a share of an explanation's chance to the usual level.</summary>
    public void Dismiss(int index, double share)
    {
        var chance = share * this[index].Chance;
        _explanations[index].Chance = Math.Max(LeastChance, this[index].Chance - chance);
        _explanations[Usual].Chance += chance;
    }

    /// <summary>Counts the periods seen by new factors for the time of year.</summary>
    /// <returns>How many times as high the level now is.</returns>
    public double Restate(SeasonTracker seasons, int latestPeriodsBack, DemandPrior? prior)
    {
        var levelBefore = UsualLevel.Level;
        UsualLevel.Restate(seasons, latestPeriodsBack);
        Settle(prior);
        var ratio = UsualLevel.Level / levelBefore;
        foreach (ref var shift in _explanations[FirstShift..])
        {
            shift.Level *= ratio;
            shift.Variance *= ratio * ratio;
        }

        return ratio;
    }

    /// <summary>Works out the usual level and the noise, after any change to their sums.</summary>
    public void Settle(DemandPrior? prior)
    {
        Noise.Estimate(UsualLevel.Level, prior);
        UsualLevel.Blend(in Noise, prior);
        _explanations[Usual].Level = UsualLevel.Level;
        _explanations[Usual].Variance = UsualLevel.Variance;
    }

    public readonly void Save(BinaryWriter writer)
    {
        UsualLevel.Save(writer);
        Noise.Save(writer);
        Rises.Save(writer);
        foreach (ref readonly var explanation in _explanations)
        {
            explanation.Save(writer);
        }

        writer.Write(HasLevel);
        writer.Write(FloorsInARow);
        writer.Write(SurpriseOfFloors);
    }

    public void Load(BinaryReader reader)
    {
        UsualLevel.Load(reader);
        Noise.Load(reader);
        Rises.Load(reader);
        foreach (ref var explanation in _explanations)
        {
            explanation.Load(reader);
        }

        HasLevel = reader.ReadBoolean();
        FloorsInARow = reader.ReadInt32();
        SurpriseOfFloors = reader.ReadDouble();
    }

    /// <summary>Takes up a belief of an earlier version as the usual level, with no surprise under way.</summary>
    public void TakeOver(EarlierBelief earlier, SeasonTracker seasons, DemandPrior? prior)
    {
        HasLevel = earlier.HasLevel;
        FloorsInARow = earlier.FloorsInARow;
        if (earlier.Level > 0)
        {
            Noise.Learn(new(earlier.Errors.Squared, earlier.Errors.Poisson), earlier.Errors.Count);
            UsualLevel.TakeOver(earlier, seasons, in Noise, prior);
            _explanations[Usual].Chance = 1;
            Settle(prior);
        }
    }

    // Until demand has once been seen whole, all that is known is a floor, and the latest is the best.
    private Lesson Begin(in PeriodSales period, DemandPrior? prior)
    {
        if (period.IsBlind)
        {
            return default;
        }

        if (period.IsFloor)
        {
            var guess = NewGrowth * period.Sold / period.Factor;
            UsualLevel.Restart(guess, 2 * Noise.At(guess) / guess, period.YearFactor);
        }
        else
        {
            UsualLevel.Learn(period.Sold, in period, weight: 1, Noise.At(period.Sold));
        }

        HasLevel = !period.IsFloor;
        _explanations[Usual].Chance = 1;

        // The level and the noise each depend on the other.
        Settle(prior);
        Settle(prior);
        var demand = period.IsFloor ? UsualLevel.Level * period.Factor : period.Sold;
        return new Lesson(demand, demand, Likelihood: 1);
    }

    private void CountFloor(in PeriodSales period) =>
        FloorsInARow = period.IsFloor ? Math.Min(FloorsInARow, int.MaxValue / 2) + 1 : 0;

    // The likeliest explanation whose level has been seen whole. A new level is measured from that.
    private readonly int LikeliestThatWasSeen()
    {
        // A pause ends at the usual level, however small a chance its zeros have left that.
        var likeliest = Usual;
        for (var index = FirstShift; index < Count; index++)
        {
            var isLikelier = this[index].Chance > Math.Max(this[likeliest].Chance, this[Pause].Chance);
            likeliest = isLikelier && this[index].Age > FloorsInARow ? index : likeliest;
        }

        return likeliest;
    }

    // A shift that has lasted becomes the usual level. A pause never does, so the level from before it is kept.
    private void AdoptLastingShift(double yearFactor)
    {
        var leader = Leader;
        ref readonly var shift = ref _explanations[leader];
        if (leader >= FirstShift && shift.Age - FloorsInARow > ForecastTuning.Alarms.PeriodsToLast)
        {
            UsualLevel.Restart(shift.Level, Noise.At(shift.Level) * shift.Level / shift.Variance, yearFactor);
            Dismiss(leader, share: 1);
        }
    }

    // Between two periods a surprise may end, and a pause may begin. Out of season, time all but stands still.
    private void MoveOn(long step, double weight, DemandHabits habits)
    {
        var ending = 0.0;
        for (var index = Pause; index < Count; index++)
        {
            ref var surprise = ref _explanations[index];
            var chance = weight * surprise.Chance * HabitOf(index, habits).EndingAt(surprise.Age);
            surprise.Chance -= chance;
            ending += chance;
        }

        foreach (ref var explanation in _explanations)
        {
            explanation.Age = Math.Min(explanation.Age, int.MaxValue / 2) + 1;
        }

        _explanations[Usual].Join(ending, step);
        var pauseRate = weight * habits.Pauses.Rate;
        var pausing = pauseRate * (1 - this[Pause].Chance);
        for (var index = 0; index < Count; index++)
        {
            _explanations[index].Chance *= index == Pause ? 1 : 1 - pauseRate;
        }

        _explanations[Pause].Join(pausing, step);
    }

    private (double Demand, double Likelihood) PassBlind(in PeriodSales period)
    {
        UsualLevel.Learn(demand: 0, in period, weight: 0, dispersion: 1);
        return (Level.Mean * period.Factor, Likelihood: 1);
    }

    private (double Demand, double Likelihood) Weigh(in PeriodSales period, int levelBefore, DemandHabits habits)
    {
        var trial = new Trial(_explanations, in period, in Noise);
        var before = trial.Expected(levelBefore);
        var newest = NewLevel.After(before, in period, in Noise, habits);
        newest.Chance *= period.Weight * Math.Max(LeastChance, 1 - this[Pause].Chance);

        // Bayes' rule.
        var chances =
            trial.Likelihoods * Vector256.Create(this[0].Chance, this[1].Chance, this[2].Chance, this[3].Chance);
        var total = Vector256.Sum(chances) + newest.Chance;
        chances = Vector256.MaxNative(chances / total, Vector256.Create(LeastChance));
        newest.Chance /= total;

        // A busy period scatters more, so each of its units says less.
        var dispersion = trial.Dispersion(Usual);
        var weight = chances[Usual] * Math.Min(1, Noise.At(UsualLevel.Level) / dispersion);
        UsualLevel.Learn(trial.Demands[Usual], in period, weight, dispersion);
        var errorIfNew = Noise.ErrorOfSurprise(before.Mean, trial.Dispersion(levelBefore), period.Sold);
        Noise.Learn(trial.Error(chances) + (errorIfNew * newest.Chance), weight: 1 - chances[Pause]);

        var (levels, variances) = trial.Updated(in Noise);
        _explanations[Usual].Chance = chances[Usual];
        _explanations[Pause].Chance = chances[Pause];
        for (var index = FirstShift; index < Count; index++)
        {
            ref var shift = ref _explanations[index];
            (shift.Chance, shift.Level, shift.Variance) = (chances[index], levels[index], variances[index]);

            // A rise that has only ever sold out may be as far beyond this floor as a new one would be.
            if (shift.Age <= FloorsInARow && shift.Level < newest.Level)
            {
                (shift.Level, shift.Variance) = (newest.Level, newest.Variance);
            }
        }

        Admit(in newest);
        Rises.Learn(ChanceOfRise());
        return (Vector256.Dot(chances, trial.Demands) + (newest.Chance * newest.Level * period.Factor), total);
    }

    // The list has room for few, so the least likely of the newest and the shifts is dropped.
    private void Admit(in Explanation newest)
    {
        var weakest = this[FirstShift].Chance <= this[FirstShift + 1].Chance ? FirstShift : FirstShift + 1;
        var dropped = Math.Min(newest.Chance, this[weakest].Chance);
        if (newest.Chance > dropped)
        {
            _explanations[weakest] = newest;
        }

        foreach (ref var explanation in _explanations)
        {
            explanation.Chance /= 1 - dropped;
        }
    }

    private readonly double ChanceOfRise()
    {
        var chance = 0.0;
        foreach (ref readonly var shift in _explanations[FirstShift..])
        {
            chance += shift.Level > UsualLevel.Level ? shift.Chance : 0;
        }

        return chance;
    }
}
