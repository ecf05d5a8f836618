using System.Runtime.CompilerServices;
using static QcdMdp.Adaptive.AdaptiveTuning.Shifts;

namespace QcdMdp.Adaptive;

/// <summary>
/// Four CUSUMs against the level since the last shift. In order they watch for a small rise, a small fall, a large rise
/// and a large fall.
/// </summary>
internal struct ShiftDetector
{
    private const int RunCount = 4;

    private Runs _runs;

    // Discounted sums of demand and of seasonal factors since the last shift. Their ratio is the level.
    private double _demand;
    private double _periods;

    // The run that best explains the latest periods.
    private int _leader;

    /// <summary>The strength of the strongest run, in nats.</summary>
    public double Statistic { get; private set; }

    public readonly bool SuspectsRise => IsRise(_leader);

    public readonly Shift LikeliestShift() => _runs[_leader].ToShift();

    /// <param name="period">The period.</param>
    /// <param name="demand">The best estimate of its demand, with a spike cut down.</param>
    /// <param name="dispersion">Variance over mean.</param>
    /// <param name="ceiling">The most that the statistic may be.</param>
    public void Update(in PeriodSales period, double demand, double dispersion, double ceiling)
    {
        Statistic = _periods >= SettlingPeriods ? Math.Min(ceiling, UpdateRuns(in period, dispersion)) : 0;
        ChooseLeader();

        // While a rise is still emptying the shelf, the new level is not yet known.
        var keep = period.SoldOut && _periods < FewestPeriodsKept ? 0 : 1 - (1 / Memory);
        _demand = (keep * _demand) + demand;
        _periods = (keep * _periods) + period.SeasonalFactor;
    }

    /// <summary>
    /// After an alarm: learns the new level afresh, since the periods that raised it overstate the shift.
    /// </summary>
    public void Restart() => this = new ShiftDetector { Statistic = Statistic };

    public readonly void Save(BinaryWriter writer)
    {
        foreach (ref readonly var run in _runs)
        {
            run.Save(writer);
        }

        writer.Write(_demand);
        writer.Write(_periods);
        writer.Write(_leader);
        writer.Write(Statistic);
    }

    public void Load(BinaryReader reader, int version)
    {
        foreach (ref var run in _runs)
        {
            run.Load(reader);
        }

        _demand = reader.ReadDouble();
        _periods = reader.ReadDouble();
        _leader = reader.ReadInt32();
        if (version == 1)
        {
            // Version 1 is the struct's memory, which has four bytes of padding here.
            _ = reader.ReadInt32();
        }

        Statistic = reader.ReadDouble();
    }

    private static bool IsRise(int run) => run % 2 == 0;

    private static double SizeOf(int run) => run < 2 ? SmallShift : LargeShift;

    // Returns the greatest strength.
    private double UpdateRuns(in PeriodSales period, double dispersion)
    {
        var strongest = 0.0;
        for (var index = 0; index < RunCount; index++)
        {
            ref var run = ref _runs[index];
            if (run.IsOver)
            {
                var level = (_demand + PriorUnits) / _periods;
                run = new CusumRun(period.Step, level, Math.Max(1, dispersion) * DispersionMargin, _periods);
            }

            run.Add(in period, SizeOf(index), IsRise(index));
            strongest = Math.Max(strongest, run.Strength);
        }

        return strongest;
    }

    // Among the runs that are well on, the one that fits best when no period's evidence is capped.
    private void ChooseLeader()
    {
        var bestFit = double.NegativeInfinity;
        for (var index = 0; index < RunCount; index++)
        {
            ref var run = ref _runs[index];
            if (run.Strength >= ContenderShare * Statistic && run.Fit > bestFit)
            {
                bestFit = run.Fit;
                _leader = index;
            }
        }
    }

    [InlineArray(RunCount)]
    private struct Runs
    {
        private CusumRun _first;
    }
}
