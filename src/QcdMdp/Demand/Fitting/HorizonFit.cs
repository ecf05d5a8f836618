using QcdMdp.Forecasting;
using QcdMdp.Inventory;
using static QcdMdp.Fitting.FitTuning.Habits;

namespace QcdMdp.Fitting;

/// <summary>
/// Learns, for each horizon, how far a level reverts or a trend carries on, and how widely a total then scatters. The
/// first is a ridge regression of later demand on the gaps between the level and two of its averages.
/// </summary>
internal sealed class HorizonFit
{
    /// <summary>A limit, so that one wrong figure in a log does not size every surge.</summary>
    private const double MostSurgeHeight = 10;

    /// <summary>A limit either way, since the spread of demand that is nearly Poisson is hardly measured.</summary>
    private const double LeastSpread = 0.3;

    /// <summary>A total that is expected to be smaller is too coarse to say where its range ends.</summary>
    private const double FewestUnits = 10;

    private const double HalfUnit = 0.5;

    private readonly RidgeRegression[] _levels =
    [
        .. Enumerable.Range(0, DemandHabits.HorizonSpans).Select(_ => new RidgeRegression(terms: 3)),
    ];
    private readonly List<Total>[] _totals =
    [
        .. Enumerable.Range(0, DemandHabits.HorizonSpans).Select(_ => new List<Total>()),
    ];

    /// <summary>Takes one item's periods, in order.</summary>
    public void Add(List<Moment> trail)
    {
        // Running sums, from 0.
        var demand = new double[trail.Count + 1];
        var exposure = new double[trail.Count + 1];
        var factorVariance = new double[trail.Count + 1];
        for (var index = 0; index < trail.Count; index++)
        {
            demand[index + 1] = demand[index] + trail[index].Demand;
            exposure[index + 1] = exposure[index] + trail[index].Factor;
            factorVariance[index + 1] =
                factorVariance[index] + (trail[index].DoubtOfFactor * trail[index].Factor * trail[index].Factor);
        }

        for (var span = 0; span < DemandHabits.HorizonSpans; span++)
        {
            var (first, last, middle) = ((1 << span) / 2, 1 << span, DemandHabits.MiddleOf(span));

            // Origins are as far apart as the span is long, so that no period counts twice.
            for (var origin = trail.Count - last; origin >= 0; origin -= last - first)
            {
                if (trail[origin] is not { IsUsual: true } then)
                {
                    continue;
                }

                var periods = exposure[origin + last] - exposure[origin + first];
                var level = (demand[origin + last] - demand[origin + first]) / periods;
                var noiseVariance = then.Level * then.Noise.At(then.Level);
                var variance = (noiseVariance / periods) + then.Variance + (then.Drift * first);
                var limit = ErrorLimit * (Math.Sqrt(variance) + (then.Noise.At(then.Level) / periods));

                // An error from a high level costs more, so it is weighted as one from the item's long average would
                // be.
                var timesLong = then.Level / (then.Level + then.ToLong);
                var weight = timesLong * Math.Sqrt(timesLong) / variance;
                _levels[span]
                    .Add(
                        [then.Level, then.ToRecent, then.ToLong],
                        Math.Clamp(level - then.Level, -limit, limit),
                        weight
                    );

                var covered = exposure[origin + middle] - exposure[origin];
                var dispersion = then.Noise.At(then.Level * covered / middle);
                var doubt = then.Variance + (then.Drift * (middle - 1) / 3);
                var poisson = then.Level / covered;
                var ofEffects = poisson * poisson * (factorVariance[origin + middle] - factorVariance[origin]);
                var sold = (demand[origin + middle] - demand[origin]) / covered;
                var fixedVariance = (Math.Min(1, dispersion) * poisson) + ofEffects;
                _totals[span]
                    .Add(
                        new Total(then, sold, covered, fixedVariance, (Math.Max(0, dispersion - 1) * poisson) + doubt)
                    );
            }
        }
    }

    public void Add(HorizonFit other)
    {
        for (var span = 0; span < DemandHabits.HorizonSpans; span++)
        {
            _levels[span].Add(other._levels[span]);
            _totals[span].AddRange(other._totals[span]);
        }
    }

    /// <summary>Each horizon starts from the one before, so one that the log is too short for is like that.</summary>
    /// <param name="honesty">
    /// How far the past's errors are those of a forecast, and not of a fit to that very past.
    /// </param>
    public Horizon[] Result(double honesty)
    {
        var horizons = new Horizon[DemandHabits.HorizonSpans];
        var before = Horizon.Plain;
        for (var span = 0; span < horizons.Length; span++)
        {
            var shares = _levels[span]
                .Solve([before.Growth, before.ToRecentAverage, before.ToLongAverage], [GrowthRidge, Ridge, Ridge]);
            var horizon = before with
            {
                Growth = Rounding.Factor(shares[0]),
                ToRecentAverage = Rounding.Factor(shares[1]),
                ToLongAverage = Rounding.Factor(shares[2]),
            };
            before = horizons[span] = WithScatter(horizon, _totals[span], honesty);
        }

        return horizons;
    }

    private static Horizon WithScatter(Horizon horizon, List<Total> totals, double honesty)
    {
        // The normal's 90% quantile.
        const double Deviations = 1.2816;
        var (surges, heights) = (0, 0.0);
        var spreads = new List<double>();
        foreach (var (then, level, covered, fixedVariance, beyond) in totals)
        {
            var error = level - then.Level - horizon.MoveOf(then.Level, then.ToRecent, then.ToLong);
            var variance = fixedVariance + beyond;
            if (error > (SurgeDeviations * Math.Sqrt(variance)) + (variance / then.Level))
            {
                surges++;
                heights += Math.Min(error / (then.Level + then.ToLong), MostSurgeHeight);
            }
            else if (then.Level * covered >= FewestUnits)
            {
                // The spread at which its range would just have held. A range is rounded outwards to whole units.
                var deviation = Math.Max(0, Math.Abs(error) - (HalfUnit / covered)) / Deviations;
                spreads.Add(((deviation * deviation) - fixedVariance) / beyond);
            }
        }

        spreads.Sort();
        var measured = spreads.Count == 0 ? 1 : spreads[(int)(ShareInRange * spreads.Count)];
        var trust = honesty * spreads.Count / (spreads.Count + AssumedTotals);
        return horizon with
        {
            Spread = Rounding.Figure(Math.Pow(Math.Clamp(measured, LeastSpread, 1 / LeastSpread), trust)),
            SurgeChance = Rounding.Figure(Math.Min(0.5, Math.Max(0, surges - 1) / (totals.Count + AssumedTotals))),
            SurgeHeight = Rounding.Figure(heights / Math.Max(1, surges)),
        };
    }

    /// <summary>What was believed before a period, and the demand that came.</summary>
    internal readonly record struct Moment
    {
        public Moment(in Belief belief, double factor)
        {
            ref readonly var usual = ref belief.UsualLevel;
            IsUsual = belief.HasLevel && belief.Leader == Belief.Usual;
            Level = usual.Level;
            Variance = usual.Variance;
            Drift = usual.Drift;
            ToRecent = usual.RecentAverage - Level;
            ToLong = usual.LongAverage - Level;
            Factor = factor;
            Noise = belief.Noise;
        }

        public bool IsUsual { get; }

        public double Level { get; }

        public double Variance { get; }

        public double Drift { get; }

        public double ToRecent { get; }

        public double ToLong { get; }

        public double Factor { get; }

        public Noise Noise { get; }

        public double Demand { get; init; }

        public double DoubtOfFactor { get; init; }
    }

    // Its variance has a part that is fixed, from Poisson noise and from effects, and one that a spread multiplies.
    private readonly record struct Total(Moment Then, double Level, double Periods, double Fixed, double Beyond);
}
