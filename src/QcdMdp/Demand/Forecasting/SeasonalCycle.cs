using QcdMdp.Inventory;
using static QcdMdp.Forecasting.ForecastTuning.Seasons;

namespace QcdMdp.Forecasting;

/// <summary>
/// The seasonal factors of one cycle length. Each period is compared with the mean of the latest whole cycle, and the
/// ratios are shrunk towards a prior by as much as noise could explain them. So a cycle that is not there has no
/// effect.
/// </summary>
/// <param name="period">The number of phases.</param>
internal sealed class SeasonalCycle(int period)
{
    /// <summary>A limit on work, which saves a tenth of a step's time.</summary>
    private const int PeriodsBetweenLooks = 4;

    private readonly CyclePhase[] _phases = new CyclePhase[period];

    // What the phases' ratios are multiplied by so that they average as the prior does.
    private double _scale = 1;

    // How far each unit of a phase's usual demand moves its factor from the prior. 0 while no cycle shows.
    private double _trustPerUnit;

    // Discounted sums of squared errors within phases, and of what they would be for Poisson demand.
    private double _errors;
    private double _poissonErrors;

    private int _periodsTraded;

    // Counts up to one more than the period, and stays there.
    private int _periodsLearned;

    public int Period => period;

    /// <summary>The factors to start from, or null for ones.</summary>
    public double[]? Prior { get; set; }

    public double Factor(int phase)
    {
        var priorFactor = PriorFactor(phase);
        var weight = _trustPerUnit * _phases[phase].UsualDemand;
        if (weight <= 0)
        {
            return priorFactor;
        }

        var observedFactor = _scale * _phases[phase].Demand / _phases[phase].UsualDemand;
        return Math.Max(
            SeasonGroup.LeastFactor,
            priorFactor + ((observedFactor - priorFactor) * weight / (weight + 1))
        );
    }

    /// <summary>True if the shop has been closed in this phase for the last few cycles.</summary>
    public bool IsClosed(int phase) => _phases[phase].Closures >= CyclesUntilClosed;

    /// <summary>
    /// The phase of the period after one, and how many phases on that is. Those that have had no period lately are
    /// passed over.
    /// </summary>
    public (int Phase, int PhasesOn) PeriodAfter(int phase)
    {
        var next = phase;
        for (var phasesOn = 1; phasesOn < period; phasesOn++)
        {
            next = next + 1 == period ? 0 : next + 1;
            if (HasHadPeriods(in _phases[next]))
            {
                return (next, phasesOn);
            }
        }

        return ((phase + 1) % period, 1);
    }

    /// <summary>Notes that the phase had a period, whether or not anything could be learned.</summary>
    public void MarkTraded(int phase)
    {
        _periodsTraded++;
        _phases[phase].LastPeriod = _periodsTraded;
    }

    /// <summary>Notes that customers came in a phase, after some periods in which none did.</summary>
    public void MarkOpen(int phase, long closedPeriodsBefore)
    {
        _phases[phase].Closures = 0;

        // A longer closure is a holiday, and says nothing about any one phase.
        for (var back = 1; back <= closedPeriodsBefore && 2 * closedPeriodsBefore < period; back++)
        {
            ref var closed = ref _phases[(phase + period - back) % period];
            closed.Closures = Math.Min(closed.Closures + 1, CyclesUntilClosed);
            closed.HasDemand = false;
        }
    }

    public void Learn(int phase, double demand, double dispersion)
    {
        _phases[phase].LatestDemand = (float)demand;
        _phases[phase].HasDemand = true;
        _periodsLearned = Math.Min(_periodsLearned, period) + 1;
        if (_periodsLearned < period)
        {
            return;
        }

        // The first cycle has no mean until it is whole, and then counts all at once.
        var isFirstCycle = _periodsLearned == period;
        var newPhases = isFirstCycle ? _phases.AsSpan() : _phases.AsSpan(phase, 1);
        var usualDemand = (float)MeanOfLatestCycle();
        foreach (ref var newPhase in newPhases)
        {
            if (newPhase.HasDemand)
            {
                AddLatest(ref newPhase, usualDemand);
            }
        }

        // Most cycles never show, so until one does it is looked for only now and then.
        if (_trustPerUnit > 0 || isFirstCycle || _periodsTraded % PeriodsBetweenLooks == 0)
        {
            WeighEvidence(dispersion);
        }
    }

    /// <summary>Adds demand that a phase's latest period turns out to have had.</summary>
    public void CorrectLatest(int phase, double units)
    {
        ref var corrected = ref _phases[phase];
        corrected.LatestDemand += (float)units;

        // The sums are begun only once a whole cycle has been seen.
        if (corrected is { HasDemand: true, UsualDemand: > 0 })
        {
            corrected.Demand += (float)units;
            corrected.UsualDemand += (float)(units / period);
        }
    }

    public void Clear()
    {
        Array.Clear(_phases);
        _scale = 1;
        _trustPerUnit = 0;
        _errors = 0;
        _poissonErrors = 0;
        _periodsTraded = 0;
        _periodsLearned = 0;
    }

    public void Save(BinaryWriter writer)
    {
        foreach (var phase in _phases)
        {
            phase.Save(writer);
        }

        writer.Write(_scale);
        writer.Write(_trustPerUnit);
        writer.Write(_errors);
        writer.Write(_poissonErrors);
        writer.Write(_periodsTraded);
        writer.Write(_periodsLearned);
    }

    public void Load(BinaryReader reader, int version)
    {
        foreach (ref var phase in _phases.AsSpan())
        {
            phase.Load(reader, version);
        }

        _scale = reader.ReadDouble();
        _trustPerUnit = reader.ReadDouble();
        _errors = reader.ReadDouble();
        _poissonErrors = reader.ReadDouble();
        _periodsTraded = reader.ReadInt32();
        _periodsLearned = reader.ReadInt32();
    }

    private double PriorFactor(int phase) => Prior?[phase] ?? 1;

    private bool HasHadPeriods(in CyclePhase phase)
    {
        var periodsSince = (_periodsTraded - phase.LastPeriod) & (CyclePhase.PeriodModulus - 1);
        return periodsSince < CyclesUntilClosed * period;
    }

    private double MeanOfLatestCycle()
    {
        var demand = 0.0;
        var priorFactors = 0.0;
        var priors = Prior;
        for (var phase = 0; phase < _phases.Length; phase++)
        {
            ref readonly var latest = ref _phases[phase];
            if (latest.HasDemand && HasHadPeriods(in latest))
            {
                demand += latest.LatestDemand;
                priorFactors += priors?[phase] ?? 1;
            }
        }

        return demand / priorFactors;
    }

    private void AddLatest(ref CyclePhase phase, float usualDemand)
    {
        // How far a period falls from its phase's earlier ones measures the noise, whether or not there is a cycle.
        if (phase.UsualDemand > 0 && usualDemand > 0)
        {
            var error = phase.LatestDemand - (usualDemand * phase.Demand / phase.UsualDemand);
            var keepEachPeriod = 1 - (1 / (Memory * period));
            _errors =
                (keepEachPeriod * _errors) + (error * error * phase.UsualDemand / (phase.UsualDemand + usualDemand));
            _poissonErrors = (keepEachPeriod * _poissonErrors) + usualDemand;
        }

        const float KeepEachCycle = (float)(1 - (1 / Memory));
        phase.Demand = (KeepEachCycle * phase.Demand) + phase.LatestDemand;
        phase.UsualDemand = (KeepEachCycle * phase.UsualDemand) + usualDemand;
    }

    // Empirical Bayes: the variance of the true factors about the prior is what their scatter has beyond its noise.
    private void WeighEvidence(double dispersion)
    {
        var totals = SumOverPhases();
        _trustPerUnit = 0;
        if (totals.Demand < CycleTotals.NoDemand)
        {
            return;
        }

        _scale = totals.DemandByPrior / totals.Demand;
        var phases = totals.Phases;
        var measuredNoise = _poissonErrors > 0 ? _errors / _poissonErrors : double.PositiveInfinity;
        var noise = Math.Max(dispersion, measuredNoise);
        if (phases < 2 || totals.Demand < FewestSales * noise * phases)
        {
            return;
        }

        var timesNoise = totals.ChiSquare(_scale) / noise / (phases - 1);
        if (timesNoise > SignificantScatter)
        {
            // This rises from 0 at the threshold, so that a cycle comes in gradually.
            var excess = timesNoise - (SignificantScatter * SignificantScatter / timesNoise);
            _trustPerUnit = excess * phases / totals.UsualDemand;
        }
    }

    private CycleTotals SumOverPhases()
    {
        var totals = default(CycleTotals);
        for (var phase = 0; phase < _phases.Length; phase++)
        {
            totals.Add(in _phases[phase], PriorFactor(phase));
        }

        return totals;
    }
}
