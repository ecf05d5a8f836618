using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static QcdMdp.Adaptive.AdaptiveTuning.Shifts;

namespace QcdMdp.Adaptive;

/// <summary>
/// Four CUSUMs against the level since the last shift. In order they watch for a small rise, a small fall, a large rise
/// and a large fall.
/// </summary>
internal struct ShiftDetector
{
    private const int RunCount = 4;

    // The shift that each run watches for, in coefficients of variation.
    private static readonly Vector256<double> Sizes = Vector256.Create(
        SmallShift,
        -SmallShift,
        LargeShift,
        -LargeShift
    );

    private Runs _runs;

    // Discounted sums of demand and of seasonal factors since the last shift. Their ratio is the level.
    private double _demand;
    private double _periods;

    // The level that the last alarm announced. It stands in until the new level has been seen for long enough.
    private double? _announcedLevel;

    // The run that best explains the latest periods.
    private int _leader;

    /// <summary>The strength of the strongest run, in nats.</summary>
    public double Statistic { get; private set; }

    public readonly bool SuspectsRise => Sizes[_leader] > 0;

    public readonly Shift LikeliestShift() => _runs[_leader].ToShift();

    /// <param name="period">The period.</param>
    /// <param name="demand">The best estimate of its demand, with a spike cut down.</param>
    /// <param name="dispersion">Variance over mean.</param>
    /// <param name="ceiling">The most that the statistic may be.</param>
    public void Update(in PeriodSales period, double demand, double dispersion, double ceiling)
    {
        var hasLevel = _periods >= SettlingPeriods || _announcedLevel is not null;
        Statistic = hasLevel ? Math.Min(ceiling, UpdateRuns(in period, dispersion)) : 0;
        ChooseLeader();

        // While a rise is still emptying the shelf, the new level is not yet known.
        var keep = period.SoldOut && _periods < FewestPeriodsKept ? 0 : 1 - (1 / Memory);
        _demand = (keep * _demand) + demand;
        _periods = (keep * _periods) + period.SeasonalFactor;
    }

    /// <summary>
    /// After an alarm: learns the new level afresh, since the periods that raised it overstate the shift.
    /// </summary>
    public void Restart(double announcedLevel) =>
        this = new ShiftDetector { Statistic = Statistic, _announcedLevel = announcedLevel };

    /// <summary>Adds demand that an earlier period turns out to have had.</summary>
    public void Correct(double units) => _demand += units;

    /// <summary>After a change of seasons, which has made the same sales stand for some times the level.</summary>
    public void Restate(double levelRatio)
    {
        _demand *= levelRatio;
        _announcedLevel *= levelRatio;
        foreach (ref var run in _runs)
        {
            run.Restate(levelRatio);
        }
    }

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
        writer.Write(_announcedLevel ?? double.NaN);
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
        if (version == StateVersion.Raw)
        {
            // Version 1 is the struct's memory, which has four bytes of padding here.
            _ = reader.ReadInt32();
        }

        Statistic = reader.ReadDouble();
        var announced = version >= StateVersion.Fitted ? reader.ReadDouble() : double.NaN;
        _announcedLevel = double.IsNaN(announced) ? null : announced;
    }

    // Returns the greatest strength.
    private double UpdateRuns(in PeriodSales period, double dispersion)
    {
        var newRun = StartRun(period.Step, Math.Max(1, dispersion) * DispersionMargin);
        foreach (ref var run in _runs)
        {
            if (run.IsOver)
            {
                run = newRun;
            }
        }

        var evidence = EvidenceOf(in period);
        var strongest = 0.0;
        for (var index = 0; index < RunCount; index++)
        {
            ref var run = ref _runs[index];
            run.Add(in period, evidence[index]);
            strongest = Math.Max(strongest, run.Strength);
        }

        return strongest;
    }

    // What a period says to each run. The four are one vector, which takes a tenth off the controller's step.
    private readonly Vector256<double> EvidenceOf(in PeriodSales period)
    {
        var levels = Vector256.Create(
            _runs[0].LevelBefore,
            _runs[1].LevelBefore,
            _runs[2].LevelBefore,
            _runs[3].LevelBefore
        );
        var dispersions = Vector256.Create(
            _runs[0].Dispersion,
            _runs[1].Dispersion,
            _runs[2].Dispersion,
            _runs[3].Dispersion
        );
        var variations = Vector256.ClampNative(
            Vector256.Sqrt(dispersions / levels),
            Vector256.Create(LeastVariation),
            Vector256.Create(MostVariation)
        );
        var logShifts = variations * Sizes;
        if (!period.SoldOut)
        {
            return Forecast.LogRatios(period.Sold, levels * period.SeasonalFactor, dispersions, logShifts);
        }

        Span<double> evidence = stackalloc double[RunCount];
        for (var index = 0; index < RunCount; index++)
        {
            evidence[index] = _runs[index].EvidenceOfStockOut(in period, logShifts[index]);
        }

        return Vector256.Create<double>(evidence);
    }

    private readonly CusumRun StartRun(long step, double dispersion)
    {
        if (_periods >= SettlingPeriods)
        {
            return new CusumRun(step, (_demand + PriorUnits) / _periods, dispersion, _periods);
        }

        // The announced level is rough, so only a shift far from it can be told.
        var level = (_demand + PriorUnits + ((SettlingPeriods - _periods) * _announcedLevel!.Value)) / SettlingPeriods;
        return new CusumRun(step, level, SettlingMargin * dispersion, SettlingPeriods);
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
