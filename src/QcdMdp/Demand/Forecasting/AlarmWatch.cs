using static QcdMdp.Forecasting.ForecastTuning.Alarms;

namespace QcdMdp.Forecasting;

/// <summary>
/// Raises an alarm when the belief has clearly left the level that was last announced. The statistic is a CUSUM of how
/// much better the belief has forecast than the mean since then has, so it needs no guess at the size of a change.
/// </summary>
/// <remarks>This is Lorden and Pollak's adaptive CUSUM, with the whole belief as its estimate.</remarks>
internal struct AlarmWatch
{
    /// <summary>
    /// Added to the demand since the last alarm, as by Jeffreys's prior, so that its level is never 0.
    /// </summary>
    private const double HalfUnit = 0.5;

    private AlarmReview _review;

    // The periods since the last alarm, but for the run of them that the statistic has been gathered in.
    private LevelSums _announced;
    private LevelSums _run;
    private long _firstStepOfRun;

    /// <summary>In nats.</summary>
    public double Statistic { get; private set; }

    /// <summary>Takes a period that said something.</summary>
    /// <param name="belief">The belief after it.</param>
    /// <param name="period">The period.</param>
    /// <param name="lesson">What the belief made of it.</param>
    /// <param name="threshold">The statistic above which an alarm is raised.</param>
    public Findings Follow(in Belief belief, in PeriodSales period, in Lesson lesson, double threshold)
    {
        ref readonly var leader = ref belief[belief.Leader];
        var steady = _announced + _run;
        var gap = leader.Level - steady.Level;
        var isApart = steady.Periods > 0 && gap * gap > leader.Variance;
        if (_run.Periods > 0 && gap * (_run.Level - _announced.Level) < 0)
        {
            // The belief has crossed to the other side, where the evidence so far does not count.
            EndRun();
        }

        var sum =
            (_run.Periods > 0 ? Statistic : 0) + (isApart ? Evidence(steady, belief.Noise, in period, in lesson) : 0);
        _firstStepOfRun = _run.Periods > 0 ? _firstStepOfRun : period.Step;
        _run += new LevelSums(lesson.UsualDemand, period.Factor);

        // An alarm states the new level, so it waits a few periods for the shelf to outlast demand.
        var mustWait = belief.FloorsInARow is > 0 and < MostFloorsAwaited;
        Statistic = isApart ? double.ClampNative(sum, 0, mustWait ? threshold : double.MaxValue) : 0;
        if (Statistic > threshold)
        {
            return Announce(in belief);
        }

        if (Statistic == 0)
        {
            EndRun();
        }

        return new Findings(Change: null, _review.Passed(leader.Level));
    }

    /// <summary>Adds demand that an earlier period turns out to have had.</summary>
    public void Correct(double units) => _announced += new LevelSums(units, Periods: 0);

    /// <summary>After a change of seasons, which has made the same sales stand for some times the level.</summary>
    public void Restate(double ratio, double level)
    {
        // Beyond this, the evidence so far was mostly of the season that was missing, and is dropped.
        const double MostKept = 1.1;
        if (Math.Max(ratio, 1 / ratio) > MostKept)
        {
            (_announced, _run, Statistic) = (new LevelSums(level, Periods: 1), default, 0);
            return;
        }

        _announced = _announced with { Periods = _announced.Periods / ratio };
        _run = _run with { Periods = _run.Periods / ratio };
    }

    /// <summary>
    /// Takes up the level of an earlier version, the change that it suspected, and a verdict that it still owed.
    /// </summary>
    public void TakeOver(EarlierBelief earlier)
    {
        _announced = new LevelSums(earlier.Level * earlier.Periods[1], earlier.Periods[1]);
        _review = earlier.Review;
        if (earlier is { Statistic: > 0, LeadingRun: { Periods: > 0, PeriodsBefore: > 0 } run })
        {
            _announced = new LevelSums(run.LevelBefore * run.PeriodsBefore, run.PeriodsBefore);
            _run = new LevelSums(run.Demand, run.Periods);
            _firstStepOfRun = run.FirstStep;
            Statistic = earlier.Statistic;
        }
    }

    public readonly void Save(BinaryWriter writer)
    {
        foreach (
            var number in (ReadOnlySpan<double>)
                [Statistic, _announced.Demand, _announced.Periods, _run.Demand, _run.Periods]
        )
        {
            writer.Write(number);
        }

        writer.Write(_firstStepOfRun);
        _review.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        Statistic = reader.ReadDouble();
        _announced = new LevelSums(reader.ReadDouble(), reader.ReadDouble());
        _run = new LevelSums(reader.ReadDouble(), reader.ReadDouble());
        _firstStepOfRun = reader.ReadInt64();
        _review.Load(reader);
    }

    // ln of how much likelier the belief had made the sales than one steady level since the last alarm does.
    private static double Evidence(LevelSums steady, in Noise noise, in PeriodSales period, in Lesson lesson)
    {
        var announced = new Explanation
        {
            Level = steady.Level,
            Variance = steady.Level * noise.At(steady.Level) / steady.Periods,
        };
        var weighed = period.Tempered();
        var likelihood = weighed.Likelihood(announced.DemandIn(in weighed, in noise));
        return Math.Min(MostEvidencePerPeriod, Math.Log(lesson.Likelihood / likelihood));
    }

    private void EndRun() => (_announced, _run) = (_announced + _run, default);

    private Findings Announce(in Belief belief)
    {
        // A surprise knows its own level. The usual level lags behind a change, so the run's mean stands for it.
        var before = _announced.Level;
        var surprise = belief[belief.LikeliestBut(Belief.Usual)];
        var after = belief.Leader == Belief.Usual ? _run.Level : surprise.Level;

        // The run begins only once the belief has moved, so a surprise of about that size dates the change better.
        var isOfThatSize = Math.Abs(surprise.Level - after) < Math.Abs(surprise.Level - before);
        var isDated = belief.Leader != Belief.Usual || (isOfThatSize && surprise.FirstStep < _firstStepOfRun);
        var change = new LevelChange(isDated ? surprise.FirstStep : _firstStepOfRun, before, after);

        // The periods that raised the alarm overstate the change, so the new level is learned afresh.
        (_announced, _run) = (new LevelSums(after, Periods: 1), default);
        return new Findings(change, _review.Alarmed(in change));
    }

    // Demand, and the periods that it came in, each counted by its seasonal factor.
    private readonly record struct LevelSums(double Demand, double Periods)
    {
        public double Level => (Demand + HalfUnit) / Periods;

        public static LevelSums operator +(LevelSums one, LevelSums other) =>
            new(one.Demand + other.Demand, one.Periods + other.Periods);
    }
}
