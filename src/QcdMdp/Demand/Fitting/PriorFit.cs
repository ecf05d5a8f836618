using QcdMdp.Forecasting;
using QcdMdp.Inventory;
using static QcdMdp.Fitting.FitTuning.Priors;

namespace QcdMdp.Fitting;

/// <summary>Learns what the items of a log are like, one item at a time.</summary>
internal sealed class PriorFit
{
    // Limits on the gamma shape of the items' levels.
    private const double LeastShape = 0.2;
    private const double GreatestShape = 10;

    /// <summary>
    /// A limit on what one item's dispersion counts, so that a wrong figure does not widen every other.
    /// </summary>
    private const double MostTimesUsual = 10;

    private readonly List<ItemSummary> _items = [];
    private readonly List<double> _newItemLevels = [];

    /// <param name="item">An item, estimated under its seasons.</param>
    /// <param name="factors">The factor of each period of the log.</param>
    public void Add(ItemSales item, double[] factors)
    {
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
        if (item.FirstPeriod + item.ListedAt > 0 && summary.Level > 0)
        {
            var first = onSale.Take(ForecastTuning.Alarms.PeriodsToLast).ToList();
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
        return new DemandPrior
        {
            Level = Rounding.Figure(level),
            Shape = Rounding.Figure(Shape(level)),
            NewItemLevel = Rounding.Figure(newItemLevels.Order().ElementAt(newItemLevels.Count / 2)),
            Dispersions = [.. Enumerable.Range(0, DemandPrior.DispersionLevels).Select(DispersionAt)],
            MemoryScores = new double[DemandPrior.Memories],
        };
    }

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
        var weights = 1.0;
        var sum = Noise.UsualDispersion(level);
        foreach (var item in _items.Where(item => item.Level > 0))
        {
            var weight = Math.Max(0, 1 - Math.Abs(DemandPrior.PlaceOfLevel(item.Level) - place));
            weights += weight;
            sum += weight * Math.Min(item.Dispersion, MostTimesUsual * Noise.UsualDispersion(item.Level));
        }

        return Rounding.Figure(sum / weights);
    }

    private sealed record ItemSummary(double Level, double Exposure, double Dispersion);
}
