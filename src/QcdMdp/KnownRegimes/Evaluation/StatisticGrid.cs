using QcdMdp.Control;
using QcdMdp.Detection;

namespace QcdMdp.Evaluation;

/// <summary>
/// Points of a detector's statistic from 0 to the alarm threshold, evenly spaced in nats: max(W, 0) for CUSUM, and
/// ln(1 + S) for Shiryaev.
/// </summary>
internal sealed class StatisticGrid
{
    // Limits on the size of the chain, whose links number about outcomes × intervals. Working choices, not derived.
    private const int MinIntervalsAllowed = 32;
    private const int MaxIntervals = 3000;
    private const long MaxOutcomesTimesIntervals = 6_000_000;

    /// <summary>Keeps the spacing above zero where the alarm threshold is 0.</summary>
    private const double MinHeight = 1e-9;

    private readonly PolicyTable _table;
    private readonly bool _isLogarithmic;
    private readonly double _spacing;

    /// <param name="table">The controller's table.</param>
    /// <param name="isLogarithmic">True for CUSUM, false for Shiryaev and Shiryaev-Roberts.</param>
    /// <param name="wantedSpacing">In nats. A large model gets a wider one.</param>
    /// <param name="outcomes">How many outcomes the model's rows have in all.</param>
    public StatisticGrid(PolicyTable table, bool isLogarithmic, double wantedSpacing, long outcomes)
    {
        _table = table;
        _isLogarithmic = isLogarithmic;
        var height = Math.Max(InNats(table.Alarm), MinHeight);
        var intervalsAllowed = Math.Clamp(MaxOutcomesTimesIntervals / outcomes, MinIntervalsAllowed, MaxIntervals);
        var intervals = (int)Math.Min(Math.Ceiling(height / wantedSpacing), intervalsAllowed);
        Points = intervals + 1;
        _spacing = height / intervals;
    }

    public int Points { get; }

    /// <summary>Where a symbol takes the statistic from a point.</summary>
    public Move MoveFrom(int point, int symbol)
    {
        var statistic = NextStatistic(point * _spacing, new Evidence(_table.Evidence, symbol, step: 0));
        var place = Math.Min(InNats(statistic) / _spacing, Points - 1);
        var lowerPoint = (int)place;
        return new Move(statistic, lowerPoint, UpperShare: place - lowerPoint);
    }

    private double InNats(double statistic) => _isLogarithmic ? Math.Max(statistic, 0) : Math.Log(1 + statistic);

    // The real detector takes the step. A new one is first brought to the point by one made-up ratio.
    private double NextStatistic(double nats, Evidence evidence)
    {
        if (_isLogarithmic)
        {
            var cusum = new CusumDetector();
            cusum.Update(logRatio: nats, step: 0);
            cusum.Update(evidence);
            return cusum.Statistic;
        }

        // From 0, a ratio L gives S = L / (1 − ρ).
        var statistic = Math.Exp(nats) - 1;
        var shiryaev = new ShiryaevDetector(_table.Prior);
        shiryaev.Update(ratio: statistic * (1 - _table.Prior), step: 0);
        shiryaev.Update(evidence);
        return shiryaev.Statistic;
    }

    /// <summary>
    /// The exact statistic, the point at or below it, and the share of the way from that to the next.
    /// </summary>
    internal readonly record struct Move(double Statistic, int LowerPoint, double UpperShare);
}
