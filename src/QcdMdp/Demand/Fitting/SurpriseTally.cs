using QcdMdp.Inventory;
using static QcdMdp.Fitting.FitTuning.Habits;

namespace QcdMdp.Fitting;

/// <summary>Counts the surprises of one kind that came to be the likeliest explanation, and when they ended.</summary>
internal sealed class SurpriseTally
{
    private readonly double[] _periods = new double[DemandHabits.AgeSpans];
    private readonly double[] _endings = new double[DemandHabits.AgeSpans];
    private double _starts;

    public void AddStart() => _starts++;

    /// <summary>Takes a period that began with a surprise of some age.</summary>
    public void AddPeriod(int age, bool hasEnded)
    {
        var span = DemandHabits.SpanOf(age, DemandHabits.AgeSpans);
        _periods[span]++;
        _endings[span] += hasEnded ? 1 : 0;
    }

    public void Add(SurpriseTally other)
    {
        _starts += other._starts;
        for (var span = 0; span < DemandHabits.AgeSpans; span++)
        {
            _periods[span] += other._periods[span];
            _endings[span] += other._endings[span];
        }
    }

    /// <param name="usual">What is assumed of any log.</param>
    /// <param name="periods">All the periods that were followed.</param>
    public SurpriseHabit Result(SurpriseHabit usual, double periods)
    {
        double Ending(double assumed, int span) =>
            Rounding.Figure((_endings[span] + AssumedEndings) / (_periods[span] + (AssumedEndings / assumed)));

        // Small surprises never come to lead, so what was counted is averaged with what is assumed.
        var rate = (usual.Rate + ((_starts + 1) / (periods + (1 / usual.Rate)))) / 2;
        return new SurpriseHabit(Rounding.Figure(rate), [.. usual.Endings.Select(Ending)]);
    }
}
