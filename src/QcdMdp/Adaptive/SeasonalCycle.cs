using static QcdMdp.Adaptive.AdaptiveTuning.Seasons;

namespace QcdMdp.Adaptive;

/// <summary>
/// The seasonal factors of one cycle length. Each period is compared with the mean of the latest whole cycle, and the
/// ratios are shrunk towards a prior by as much as noise could explain them. So a cycle that is not there has no
/// effect.
/// </summary>
/// <param name="period">The number of phases.</param>
/// <param name="prior">The factors to start from, or null for ones.</param>
internal sealed class SeasonalCycle(int period, IReadOnlyList<double>? prior)
{
    /// <summary>A sum of demand below this counts as none, and is not divided by.</summary>
    private const double NoDemand = 1e-6;

    private readonly CyclePhase[] _phases = new CyclePhase[period];

    // What the phases' ratios are multiplied by so that they average as the prior does.
    private double _scale = 1;

    // How far each unit of a phase's usual demand moves its factor from the prior. 0 while no cycle shows.
    private double _trustPerUnit;

    // Discounted sums of squared errors within phases, and of what they would be for Poisson demand.
    private double _errors;
    private double _poissonErrors;

    private int _openPeriods;

    // Counts up to one more than the period, and stays there.
    private int _periodsLearned;

    public int Period => period;

    public double Factor(int phase)
    {
        var priorFactor = PriorFactor(phase);
        var weight = _trustPerUnit * _phases[phase].UsualDemand;
        if (weight <= 0)
        {
            return priorFactor;
        }

        var observedFactor = _scale * _phases[phase].Demand / _phases[phase].UsualDemand;
        return Math.Max(LeastFactor, priorFactor + ((observedFactor - priorFactor) * weight / (weight + 1)));
    }

    public int NextOpenPhase(int phase)
    {
        for (var ahead = 1; ahead < period; ahead++)
        {
            var later = (phase + ahead) % period;
            if (IsOpen(later))
            {
                return later;
            }
        }

        return (phase + 1) % period;
    }

    /// <summary>Notes that the shop traded, whether or not anything could be learned.</summary>
    public void MarkOpen(int phase)
    {
        _openPeriods++;
        _phases[phase].LastOpen = (ushort)_openPeriods;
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
        var newPhases = _periodsLearned == period ? _phases.AsSpan() : _phases.AsSpan(phase, 1);
        var usualDemand = (float)MeanOfLatestCycle();
        foreach (ref var newPhase in newPhases)
        {
            if (newPhase.HasDemand)
            {
                AddLatest(ref newPhase, usualDemand);
            }
        }

        WeighEvidence(dispersion);
    }

    public void Clear()
    {
        Array.Clear(_phases);
        _scale = 1;
        _trustPerUnit = 0;
        _errors = 0;
        _poissonErrors = 0;
        _openPeriods = 0;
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
        writer.Write(_openPeriods);
        writer.Write(_periodsLearned);
    }

    public void Load(BinaryReader reader)
    {
        foreach (ref var phase in _phases.AsSpan())
        {
            phase.Load(reader);
        }

        _scale = reader.ReadDouble();
        _trustPerUnit = reader.ReadDouble();
        _errors = reader.ReadDouble();
        _poissonErrors = reader.ReadDouble();
        _openPeriods = reader.ReadInt32();
        _periodsLearned = reader.ReadInt32();
    }

    private double PriorFactor(int phase) => prior?[phase] ?? 1;

    private bool IsOpen(int phase)
    {
        var periodsSinceOpen = (ushort)(_openPeriods - _phases[phase].LastOpen);
        return periodsSinceOpen < CyclesUntilClosed * period;
    }

    private double MeanOfLatestCycle()
    {
        var demand = 0.0;
        var priorFactors = 0.0;
        for (var phase = 0; phase < period; phase++)
        {
            if (_phases[phase].HasDemand && IsOpen(phase))
            {
                demand += _phases[phase].LatestDemand;
                priorFactors += PriorFactor(phase);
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
        var demand = 0.0;
        var demandByPrior = 0.0;
        for (var phase = 0; phase < period; phase++)
        {
            demand += _phases[phase].Demand;
            demandByPrior += _phases[phase].UsualDemand * PriorFactor(phase);
        }

        _trustPerUnit = 0;
        if (demand < NoDemand)
        {
            return;
        }

        _scale = demandByPrior / demand;
        var (chiSquare, usualDemand, phases) = ScatterAboutPrior();
        var measuredNoise = _poissonErrors > 0 ? _errors / _poissonErrors : double.PositiveInfinity;
        var noise = Math.Max(DispersionMargin * dispersion, measuredNoise);
        if (phases < 2 || demand < FewestSales * noise * phases)
        {
            return;
        }

        var timesNoise = chiSquare / noise / (phases - 1);
        if (timesNoise > SignificantScatter)
        {
            // This rises from 0 at the threshold, so that a cycle comes in gradually.
            var excess = timesNoise - (SignificantScatter * SignificantScatter / timesNoise);
            _trustPerUnit = excess * phases / usualDemand;
        }
    }

    // Over the phases that have seen any demand.
    private (double ChiSquare, double UsualDemand, int Phases) ScatterAboutPrior()
    {
        var chiSquare = 0.0;
        var usualDemand = 0.0;
        var phases = 0;
        for (var phase = 0; phase < period; phase++)
        {
            var usual = _phases[phase].UsualDemand;
            if (usual < NoDemand)
            {
                continue;
            }

            var gap = (_scale * _phases[phase].Demand) - (usual * PriorFactor(phase));
            chiSquare += gap * gap / usual;
            usualDemand += usual;
            phases++;
        }

        return (chiSquare, usualDemand, phases);
    }
}
