using System.Runtime.CompilerServices;

namespace QcdMdp.Adaptive;

/// <summary>
/// Four CUSUMs against the level since the last shift: a small and a large rise, a small and a large fall. Each keeps the level and
/// dispersion from the step where its run began, so that learning a change does not hide it. Plain data, saved as its bytes.
/// </summary>
internal struct ShiftWatch
{
    private const int Count = 4;
    private const double Memory = 200;

    /// <summary>The periods needed to know a level well enough to watch it.</summary>
    private const double Settling = 7;

    /// <summary>The most nats that one period can add, so that a spike is not a shift.</summary>
    private const double MostEvidence = 3;

    /// <summary>Dispersion is an estimate, and erring high keeps false alarms down.</summary>
    private const double Wariness = 1.1;

    private Runs _runs;
    private double _demand;
    private double _exposure;
    private int _leader;

    /// <summary>The largest of the sums, in nats.</summary>
    public double Statistic { get; private set; }

    public readonly bool SuspectsRise => _leader % 2 == 0;

    /// <summary>The likeliest shift: its first step, the levels either side of it, and the periods since.</summary>
    public readonly (long Step, double Before, double After, double Periods) Shift()
    {
        // Periods that emptied the shelf count at what they would be expected to hold, given the estimate itself.
        var run = _runs[_leader];
        var periods = run.Seen + run.Hidden;
        var after = Math.Max(run.Seen > 0 ? run.Demand / run.Seen : 0, (run.Demand + run.Sales) / periods);
        for (var round = 0; round < 5 && run.Hidden > 0; round++)
        {
            after =
                (run.Demand + (run.Hidden * new Forecast(after, run.Dispersion).AtLeast(run.Sales / run.Hidden).Mean))
                / periods;
        }
        return (run.Start, run.Level, after, periods);
    }

    /// <param name="step">The period's step.</param>
    /// <param name="sold">The units sold.</param>
    /// <param name="emptied">True if demand may have been more.</param>
    /// <param name="demand">The best estimate of demand, with a spike cut down.</param>
    /// <param name="factor">The period's seasonal factor.</param>
    /// <param name="dispersion">Variance over mean.</param>
    /// <param name="ceiling">The most that the statistic may be.</param>
    public void Update(
        long step,
        double sold,
        bool emptied,
        double demand,
        double factor,
        double dispersion,
        double ceiling
    )
    {
        Statistic = 0;
        for (var i = 0; i < Count && _exposure >= Settling; i++)
        {
            ref var run = ref _runs[i];
            if (run.Sum <= 0 || run.Seen + run.Hidden > 2 * run.Basis)
            {
                run = new Run
                {
                    Start = step,
                    Level = (_demand + 0.5) / _exposure,
                    Dispersion = Math.Max(1, dispersion) * Wariness,
                    Basis = _exposure,
                };
            }
            var usual = new Forecast(run.Level * factor, run.Dispersion);
            var size = Math.Clamp(Math.Sqrt(run.Dispersion / run.Level), 0.08, 0.8) * (i < 2 ? 0.8 : 1.8);
            var ratio = Math.Exp(i % 2 == 0 ? size : -size);
            var evidence = emptied
                ? Math.Log((usual.Times(ratio).Tail(sold) + 1e-6) / (usual.Tail(sold) + 1e-6))
                : usual.LogRatio(sold, ratio);
            if (emptied && sold > usual.Mean * Math.Exp(size) && usual.Tail(sold) < 1e-5)
            {
                evidence = ratio > 1 ? MostEvidence : -MostEvidence;
            }
            run.Sum += Math.Clamp(evidence, -2 * MostEvidence, MostEvidence);
            run.Fit += evidence;
            if (emptied)
            {
                run.Sales = run.Sales + sold;
                run.Hidden = run.Hidden + factor;
            }
            else
            {
                run.Demand = run.Demand + sold;
                run.Seen = run.Seen + factor;
            }
            Statistic = Math.Max(Statistic, Math.Min(ceiling, run.Strength));
        }

        // Among the runs that are well on, the one that fits best when no period's evidence is capped.
        var best = double.NegativeInfinity;
        for (var i = 0; i < Count; i++)
        {
            if (_runs[i].Strength >= 0.7 * Statistic && _runs[i].Fit > best)
            {
                best = _runs[i].Fit;
                _leader = i;
            }
        }

        // While a rise is still emptying the shelf, the new level is not yet known.
        var keep = emptied && _exposure < 2 ? 0 : 1 - (1 / Memory);
        _demand = (keep * _demand) + demand;
        _exposure = (keep * _exposure) + factor;
    }

    /// <summary>After an alarm: learns the new level afresh, since the periods that raised the alarm overstate the shift.</summary>
    public void Restart() => this = new ShiftWatch { Statistic = Statistic };

    private record struct Run(
        double Sum,
        double Fit,
        long Start,
        double Level,
        double Dispersion,
        double Basis,
        double Demand,
        double Seen,
        double Sales,
        double Hidden
    )
    {
        // The old level is an estimate too, so a long run against a short basis says less than its sum.
        public readonly double Strength => Sum <= 0 ? 0 : Sum * Basis / (Basis + (0.5 * (Seen + Hidden)));
    }

    [InlineArray(Count)]
    private struct Runs
    {
        private Run _first;
    }
}
