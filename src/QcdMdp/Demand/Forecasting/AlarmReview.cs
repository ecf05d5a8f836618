using static QcdMdp.Forecasting.ForecastTuning.Alarms;

namespace QcdMdp.Forecasting;

/// <summary>Watches the periods after an alarm, to say whether its change lasted.</summary>
internal struct AlarmReview
{
    private double _levelBefore;
    private double _levelAfter;

    // 0 while there is no alarm to judge.
    private int _periodsLeft;

    /// <summary>Takes an alarm. One that undoes the last is that alarm's verdict, and is not judged itself.</summary>
    public Verdict? Alarmed(in LevelChange change)
    {
        if (_periodsLeft > 0 && HasGoneBack(change.LevelAfter) && !HasOvershot(change.LevelAfter))
        {
            _periodsLeft = 0;
            return Verdict.Passing;
        }

        _levelBefore = change.LevelBefore;
        _levelAfter = change.LevelAfter;
        _periodsLeft = PeriodsToLast;
        return null;
    }

    /// <summary>Takes a period with no alarm.</summary>
    public Verdict? Passed(double level)
    {
        if (_periodsLeft == 0)
        {
            return null;
        }

        _periodsLeft--;
        if (_periodsLeft > 0)
        {
            return null;
        }

        return HasGoneBack(level) ? Verdict.Passing : Verdict.Lasting;
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(_levelBefore);
        writer.Write(_levelAfter);
        writer.Write(_periodsLeft);
    }

    public void Load(BinaryReader reader)
    {
        _levelBefore = reader.ReadDouble();
        _levelAfter = reader.ReadDouble();
        _periodsLeft = reader.ReadInt32();
    }

    // On the square root, a count's noise is the same at every level.
    private static double Distance(double level, double other) => Math.Abs(Math.Sqrt(level) - Math.Sqrt(other));

    private readonly bool HasGoneBack(double level) => Distance(level, _levelBefore) < Distance(level, _levelAfter);

    // A level far on the other side of the old one is a new change, not a return.
    private readonly bool HasOvershot(double level) =>
        Distance(level, _levelBefore) > Distance(_levelAfter, _levelBefore) / 2;
}
