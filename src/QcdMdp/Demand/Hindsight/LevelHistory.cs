using static QcdMdp.Hindsight.HindsightTuning;

namespace QcdMdp.Hindsight;

/// <summary>One item's known periods, and the stretches of steady level that they fall into.</summary>
internal sealed class LevelHistory
{
    // Running sums, from 0, of demand and of seasonal factors.
    private readonly double[] _demand;
    private readonly double[] _exposure;

    // Variance is taken to be mean × (1 + this × mean), times a margin.
    private readonly double _excessVariance;

    public LevelHistory(IReadOnlyList<(double Demand, double Factor)> periods)
    {
        _demand = new double[periods.Count + 1];
        _exposure = new double[periods.Count + 1];
        for (var index = 0; index < periods.Count; index++)
        {
            _demand[index + 1] = _demand[index] + periods[index].Demand;
            _exposure[index + 1] = _exposure[index] + periods[index].Factor;
        }

        _excessVariance = MeasureExcessVariance(periods);
    }

    public int Count => _demand.Length - 1;

    /// <summary>Mean demand in a stretch, with the season taken out.</summary>
    public double LevelIn(Stretch stretch) => DemandIn(stretch) / ExposureIn(stretch);

    public double DispersionAt(double level) => 1 + (_excessVariance * level);

    /// <summary>ln of how much likelier two stretches are with a level each than with one.</summary>
    public double EvidenceOfStep(Stretch before, Stretch after)
    {
        var common = (DemandIn(before) + DemandIn(after)) / (ExposureIn(before) + ExposureIn(after));
        return (LogRatio(before, common) + LogRatio(after, common)) / NoiseMargin;
    }

    /// <summary>Splits at the clearest step again and again, then joins the neighbours that hardly differ.</summary>
    public List<Stretch> FindStretches()
    {
        var stretches = new List<Stretch>();
        var open = new Stack<Stretch>([new Stretch(0, Count)]);
        while (open.TryPop(out var stretch))
        {
            if (ClearestStepIn(stretch) is { } step)
            {
                open.Push(stretch with { Start = step });
                open.Push(stretch with { End = step });
            }
            else
            {
                stretches.Add(stretch);
            }
        }

        JoinAlike(stretches);
        return stretches;
    }

    // From neighbouring periods, which share a level. The largest errors are steps or spikes, so they count only in
    // part.
    private static double MeasureExcessVariance(IReadOnlyList<(double Demand, double Factor)> periods)
    {
        const int Rounds = 4;
        const double MostDeviationsSquared = 9;
        var excess = 0.0;
        for (var round = 0; round < Rounds; round++)
        {
            var beyondPoisson = 0.0;
            var perUnitOfExcess = 0.0;
            for (var index = 1; index < periods.Count; index++)
            {
                var both = periods[index - 1].Demand + periods[index].Demand;
                var share = periods[index].Factor / (periods[index - 1].Factor + periods[index].Factor);
                var poissonVariance = both * share * (1 - share);
                if (both > 1)
                {
                    var squaredScore = Math.Pow(periods[index].Demand - (share * both), 2) / poissonVariance;
                    var mean = (both - 1) / 2;
                    var weight = 1 / (1 + (excess * mean));
                    beyondPoisson += weight * (Math.Min(squaredScore, MostDeviationsSquared / weight) - 1);
                    perUnitOfExcess += weight * mean;
                }
            }

            excess = perUnitOfExcess > 0 ? Math.Max(0, beyondPoisson / perUnitOfExcess) : 0;
        }

        return excess;
    }

    private double DemandIn(Stretch stretch) => _demand[stretch.End] - _demand[stretch.Start];

    private double ExposureIn(Stretch stretch) => _exposure[stretch.End] - _exposure[stretch.Start];

    // The negative binomial's log-likelihood at the stretch's own level, less that at another.
    private double LogRatio(Stretch stretch, double otherLevel)
    {
        // An excess this small stands for Poisson demand, where the formula would divide by 0.
        const double LeastExcess = 1e-9;
        var demand = DemandIn(stretch);
        var level = LevelIn(stretch);
        var excess = Math.Max(_excessVariance, LeastExcess);
        var forSales = demand > 0 ? demand * Math.Log(level / otherLevel) : 0;
        var growth = excess * (level - otherLevel) / (1 + (excess * otherLevel));
        return forSales - ((demand + (ExposureIn(stretch) / excess)) * Math.Log(1 + growth));
    }

    // Each log-ratio is at most the squared difference over the common level's variance, taken at the lower of the
    // two. That needs no logarithm, and rules out nearly every step.
    private bool MayExceed(Stretch before, Stretch after, double evidence)
    {
        var (first, second) = (ExposureIn(before), ExposureIn(after));
        var (demandBefore, demandAfter) = (DemandIn(before), DemandIn(after));
        var imbalance = (demandBefore * second) - (demandAfter * first);
        var lowerLevel = imbalance < 0 ? demandBefore / first : demandAfter / second;
        return imbalance * imbalance
            > evidence * NoiseMargin * first * second * (demandBefore + demandAfter) * DispersionAt(lowerLevel);
    }

    // A short event drowns in a long stretch, so windows of every size are searched, each overlapping the last by half.
    private int? ClearestStepIn(Stretch stretch)
    {
        const int ShortestWindow = 8;
        var bestEvidence = LeastEvidence + Math.Log(Count);
        int? bestStep = null;
        var size = stretch.Length;
        do
        {
            for (var start = stretch.Start; start < stretch.End; start += Math.Max(1, size / 2))
            {
                var end = Math.Min(start + size, stretch.End);
                for (var step = start + 1; step < end; step++)
                {
                    var (before, after) = (new Stretch(start, step), new Stretch(step, end));
                    if (
                        MayExceed(before, after, bestEvidence)
                        && EvidenceOfStep(before, after) is var evidence
                        && evidence > bestEvidence
                    )
                    {
                        bestEvidence = evidence;
                        bestStep = step;
                    }
                }
            }

            size /= 2;
        } while (size >= ShortestWindow);

        return bestStep;
    }

    private void JoinAlike(List<Stretch> stretches)
    {
        while (stretches.Count > 1)
        {
            var doubtful = Enumerable
                .Range(1, stretches.Count - 1)
                .Where(index => !AreDistinct(stretches[index - 1], stretches[index]))
                .OrderBy(index => EvidenceOfStep(stretches[index - 1], stretches[index]))
                .FirstOrDefault();
            if (doubtful == 0)
            {
                return;
            }

            stretches[doubtful - 1] = stretches[doubtful - 1] with { End = stretches[doubtful].End };
            stretches.RemoveAt(doubtful);
        }
    }

    /// <summary>True if their levels differ both clearly and by enough to matter.</summary>
    public bool AreDistinct(Stretch before, Stretch after)
    {
        var lower = Math.Min(LevelIn(before), LevelIn(after));
        var higher = Math.Max(LevelIn(before), LevelIn(after));
        return higher > LeastRatio * lower && EvidenceOfStep(before, after) > LeastEvidence;
    }
}
