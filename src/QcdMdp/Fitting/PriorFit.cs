using QcdMdp.Adaptive;
using QcdMdp.Inventory;
using static QcdMdp.Fitting.FitTuning.Priors;

namespace QcdMdp.Fitting;

/// <summary>Learns what the items of a log are like, one item at a time.</summary>
/// <param name="periods">The periods of the log so far.</param>
internal sealed class PriorFit(int periods)
{
    private readonly int _periodsUntilDead = Math.Clamp(periods / 3, 1, PeriodsUntilDead);
    private readonly List<ItemSummary> _items = [];
    private readonly List<double> _newItemLevels = [];

    // For each of the controller's averages: the sum of its log-likelihoods, over some periods.
    private readonly double[] _memoryScores = new double[DemandPrior.Memories];
    private double _periodsScored;

    private readonly DeadSpells _beforeFirstSale = new();
    private readonly DeadSpells _afterFirstSale = new();

    /// <param name="item">An item, estimated under its seasons.</param>
    /// <param name="factors">The factor of each period of the log.</param>
    public void Add(ItemSales item, double[] factors)
    {
        CountRevivals(item);
        var onSale = new List<(double Demand, double Factor)>();
        for (var index = item.ListedAt; index < item.Demand.Length; index++)
        {
            if (!float.IsNaN(item.Demand[index]))
            {
                onSale.Add((item.Demand[index], factors[item.FirstPeriod + index]));
            }
        }

        if (onSale.Count == 0)
        {
            return;
        }

        var exposure = onSale.Sum(period => period.Factor);
        var summary = new ItemSummary(onSale.Sum(period => period.Demand) / exposure, exposure, item.Dispersion);
        _items.Add(summary);
        if (summary.Level > 0)
        {
            ScoreMemories(onSale[Math.Max(0, onSale.Count - PeriodsScored)..], summary);
        }

        if (item.FirstPeriod + item.ListedAt > 0 && summary.Level > 0)
        {
            var first = onSale.Take(_periodsUntilDead).ToList();
            _newItemLevels.Add(first.Sum(period => period.Demand) / first.Sum(period => period.Factor));
        }
    }

    /// <summary>Null if there are too few items, or no sales.</summary>
    public DemandPrior? Result()
    {
        if (_items.Count < FewestItems || _items.All(item => item.Level == 0))
        {
            return null;
        }

        var level = _items.Average(item => item.Level);
        var newItemLevels =
            _newItemLevels.Count >= FewestItems ? _newItemLevels : _items.ConvertAll(item => item.Level);
        var bestScore = _memoryScores.Max();
        var weight = MemoryWeight * _items.Count / (_items.Count + ItemsForHalfWeight);
        double Handicap(double score) => weight * (bestScore - score) / Math.Max(1, _periodsScored);
        var unlistedPeriods = UnlistedShare * _items.Count * Math.Max(0, periods - _periodsUntilDead);
        return new DemandPrior
        {
            Level = Rounding.Figure(level),
            Shape = Rounding.Figure(Shape(level)),
            NewItemLevel = Rounding.Figure(newItemLevels.Order().ElementAt(newItemLevels.Count / 2)),
            Dispersions = [.. Enumerable.Range(0, DemandPrior.DispersionLevels).Select(DispersionAt)],
            MemoryScores =
            [
                .. _memoryScores.Select(score => Rounding.Factor(0 - Math.Min(MostHandicap, Handicap(score)))),
            ],

            Revival = ToPrior(_afterFirstSale, level, unseenPeriods: 0, life: RevivalLifeShare * periods),
            Launch = ToPrior(_beforeFirstSale, level, unlistedPeriods, life: periods),
        };
    }

    // With no such spell seen, one that ends at the usual level is assumed.
    private RevivalPrior ToPrior(DeadSpells spells, double usualLevel, double unseenPeriods, double life) =>
        new(
            Rate: Rounding.Figure((spells.Endings + 1) / (spells.DeadPeriods + unseenPeriods + _periodsUntilDead)),
            Level: Rounding.Figure((spells.DemandAfter + usualLevel) / (spells.PeriodsAfter + 1)),
            Life: Rounding.Figure(Math.Max(1, life))
        );

    // By moments: the variance of the true levels is what that of the measured ones has beyond their noise.
    private double Shape(double meanLevel)
    {
        var scatter = _items.Average(item => Math.Pow(item.Level - meanLevel, 2));
        var noise = _items.Average(item => item.Dispersion * item.Level / item.Exposure);
        var shape = scatter > noise ? meanLevel * meanLevel / (scatter - noise) : GreatestShape;
        return Math.Clamp(shape, LeastShape, GreatestShape);
    }

    // The mean of the items near that level. With none near, it is what is assumed of any log.
    private double DispersionAt(int place)
    {
        var level = Math.Pow(10, place - 1);
        var weights = AssumedItems;
        var sum = AssumedItems * LevelEstimator.UsualDispersion(level, errorsSeen: 0);
        foreach (var item in _items.Where(item => item.Level > 0))
        {
            var weight = Math.Max(0, 1 - Math.Abs(DemandPrior.PlaceOfLevel(item.Level) - place));
            weights += weight;
            sum += weight * item.Dispersion;
        }

        return Rounding.Figure(sum / weights);
    }

    // The wait for an item's first sale is counted apart from its later spells without one.
    private void CountRevivals(ItemSales item)
    {
        var periodsWithoutSale = 0;
        var periodsToWatch = 0;
        var watched = _afterFirstSale;
        var firstSale = Array.FindIndex(item.Demand, units => units > 0);
        for (var index = 0; index < item.Demand.Length; index++)
        {
            var units = item.Record.UnitsIn(item.FirstPeriod + index);
            if (float.IsNaN(units))
            {
                continue;
            }

            if (periodsToWatch > 0)
            {
                periodsToWatch--;
                watched.PeriodsAfter++;
                watched.DemandAfter += units > 0 ? item.Demand[index] : 0;
            }

            if (periodsWithoutSale >= _periodsUntilDead)
            {
                var spells = index <= firstSale ? _beforeFirstSale : _afterFirstSale;
                spells.DeadPeriods++;
                if (units > 0)
                {
                    spells.Endings++;
                    watched = spells;
                    periodsToWatch = _periodsUntilDead;
                }
            }

            periodsWithoutSale = units > 0 ? 0 : periodsWithoutSale + 1;
        }
    }

    // Each average forecasts each period from those before it, shrunk as the controller's own are.
    private void ScoreMemories(List<(double Demand, double Factor)> onSale, ItemSummary item)
    {
        const double PriorShape = AdaptiveTuning.Level.PriorShape;
        _periodsScored += onSale.Count - 1;
        for (var memory = 0; memory < DemandPrior.Memories; memory++)
        {
            var keep = 1 - (1 / AdaptiveTuning.Level.Memories[memory]);
            var (demandSum, exposure) = onSale[0];
            foreach (var (demand, factor) in onSale.Skip(1))
            {
                var level = (demandSum + PriorShape) / (exposure + (PriorShape / item.Level));
                var logLikelihood = (demand * Math.Log(level / item.Level)) - (factor * (level - item.Level));
                _memoryScores[memory] += logLikelihood / Math.Max(1, item.Dispersion);
                demandSum = (keep * demandSum) + demand;
                exposure = (keep * exposure) + factor;
            }
        }
    }

    /// <summary>Long runs with no sale, and what followed the sales that ended them.</summary>
    private sealed class DeadSpells
    {
        public double DeadPeriods { get; set; }

        public double Endings { get; set; }

        public double PeriodsAfter { get; set; }

        public double DemandAfter { get; set; }
    }

    private sealed record ItemSummary(double Level, double Exposure, double Dispersion);
}
