using MathNet.Numerics.Distributions;
using QcdMdp.Inventory;

namespace QcdMdp.Backtesting;

/// <summary>
/// The order-up-to rules that shops use, on one item's known periods. They cover the lead time and one review period.
/// </summary>
internal sealed class OrdinaryPractice
{
    /// <summary>
    /// Keeps the critical share off 0 and 1, and a product with it from rounding up to the next rank.
    /// </summary>
    private const double Tolerance = 1e-9;

    private readonly DemandSeries _item;
    private readonly InventorySettings _settings;
    private readonly int[] _warmUp;
    private readonly int _knownPeriods;
    private readonly int _periodsCovered;
    private readonly double _leadTimeVariance;

    // The share of periods in which it pays to have enough stock.
    private readonly double _criticalShare;

    public OrdinaryPractice(DemandSeries item, int warmUp, InventorySettings settings)
    {
        _item = item;
        _settings = settings;
        int[] known = [.. item.Demand.OfType<int>()];
        _warmUp = known[..warmUp];
        _knownPeriods = known.Length;
        _periodsCovered = settings.UsualLeadTime + settings.PeriodsPerOrder;
        _leadTimeVariance = LeadTimeVariance(settings);

        // A unit too many is held until the next delivery, unless it has been thrown away by then.
        var leftOverCost =
            settings.ShelfLife is { } life && life <= settings.ReviewPeriod
                ? (settings.HoldingCost * (life - 1)) + settings.WasteCost
                : settings.HoldingCost * (settings.Backorders ? 1 : settings.ReviewPeriod);
        var bothCosts = settings.ShortageCost + leftOverCost;
        _criticalShare = Math.Clamp(bothCosts > 0 ? settings.ShortageCost / bothCosts : 0, Tolerance, 1 - Tolerance);
    }

    /// <summary>
    /// Up to the least level that would have covered the critical share of the warm-up, or met the fill rate in it.
    /// </summary>
    public BacktestScore Static()
    {
        var needs = WarmUpNeeds().Order().ToArray();
        var rank = (int)Math.Ceiling((_criticalShare * needs.Length) - Tolerance);
        var level = _settings.FillRate is null ? needs[Math.Max(0, rank - 1)] : LevelForFillRate(needs);

        var shelf = new ScoredShelf(_item, _settings, _warmUp.Length);
        for (var period = 0; period < _knownPeriods; period++)
        {
            shelf.Trade(OrderUpTo(level, shelf));
        }

        return shelf.Score;
    }

    /// <summary>Up to ⌈m + z√v⌉, with the mean m and the variance v smoothed from sales.</summary>
    /// <param name="constant">The weight of the latest period.</param>
    /// <param name="seasonalFactors">Each known period's factor, or null for none.</param>
    public BacktestScore Smoothing(double constant, List<double>? seasonalFactors = null) =>
        Smoothing(constant, seasonalFactors, isToldLostSales: false);

    /// <summary>The same, but smoothed from each period's whole demand, which no real shop knows.</summary>
    public BacktestScore InformedSmoothing(double constant) =>
        Smoothing(constant, seasonalFactors: null, isToldLostSales: true);

    private BacktestScore Smoothing(double constant, List<double>? seasonalFactors, bool isToldLostSales)
    {
        double Factor(int period) => seasonalFactors?[Math.Min(period, _knownPeriods - 1)] ?? 1;

        var adjustedWarmUp = _warmUp.Select((units, period) => units / Factor(period)).ToArray();
        var mean = adjustedWarmUp.Average();
        var variance = adjustedWarmUp.Average(units => (units - mean) * (units - mean));
        var safetyFactor = Normal.InvCDF(0, 1, _criticalShare);
        var shelf = new ScoredShelf(_item, _settings, _warmUp.Length);
        for (var period = 0; period < _knownPeriods; period++)
        {
            var meanFactor = 0.0;
            for (var ahead = 0; ahead < _periodsCovered; ahead++)
            {
                meanFactor += Factor(period + ahead) / _periodsCovered;
            }

            var deviation = Math.Sqrt((_periodsCovered * variance) + (_leadTimeVariance * mean * mean));
            var safetyStock =
                deviation
                * (_settings.FillRate is null ? safetyFactor : SafetyFactorFor(AllowedLoss(mean) / deviation));
            var unadjustedLevel = (_periodsCovered * mean) + safetyStock;
            var seen = shelf.Trade(OrderUpTo(Math.Ceiling(meanFactor * unadjustedLevel), shelf))!.Value;

            var units = seen.Demand ?? (isToldLostSales ? shelf.Demand : seen.UnitsSold);
            var error = (units / Factor(period)) - mean;
            variance = ((1 - constant) * variance) + (constant * error * error);
            mean += constant * error;
        }

        return shelf.Score;
    }

    // The textbook's term for a lead time that varies. A lost order counts as one that takes until it is replaced.
    private static double LeadTimeVariance(InventorySettings settings)
    {
        if (settings.LeadTimes is not { } chances)
        {
            return 0;
        }

        var ofLost =
            Math.Max(0, 1 - chances.Sum()) * Math.Max(chances.Count, settings.ReviewPeriod) * settings.ReviewPeriod;
        return ofLost
            + chances.Select((chance, leadTime) => chance * Math.Pow(leadTime - settings.MeanLeadTime, 2)).Sum();
    }

    // The z whose normal loss, E[max(0, Z − z)], is as given. The loss falls as z rises.
    private static double SafetyFactorFor(double loss)
    {
        const double Widest = 6;
        const int Rounds = 16;

        var (low, high) = (-Widest, Widest);
        for (var round = 0; round < Rounds; round++)
        {
            var z = (low + high) / 2;
            var lossAtZ = Normal.PDF(0, 1, z) - (z * Normal.CDF(0, 1, -z));
            (low, high) = lossAtZ > loss ? (z, high) : (low, z);
        }

        return high;
    }

    // The sales that the fill rate allows to be lost between two reviews.
    private double AllowedLoss(double meanDemand) =>
        (1 - _settings.FillRate!.Value) * _settings.ReviewPeriod * meanDemand;

    // The needs are in rising order. Between two of them, the mean loss falls in a straight line.
    private double LevelForFillRate(double[] needs)
    {
        var allowedInAll = AllowedLoss(_warmUp.Average()) * needs.Length;
        var level = 0.0;
        var largestNeeds = 0.0;
        for (var count = 1; count <= needs.Length; count++)
        {
            largestNeeds += needs[^count];
            level = Math.Max(level, (largestNeeds - allowedInAll) / count);
        }

        return Math.Ceiling(level - Tolerance);
    }

    // The demand of each stretch of the warm-up that one order would have had to cover.
    private IEnumerable<double> WarmUpNeeds()
    {
        if (_warmUp.Length < _periodsCovered)
        {
            return _warmUp.Select(units => (double)units * _periodsCovered);
        }

        var stretches = _warmUp.Length - _periodsCovered + 1;
        return Enumerable
            .Range(0, stretches)
            .Select(first => _warmUp.Skip(first).Take(_periodsCovered).Sum(units => (double)units));
    }

    private int OrderUpTo(double level, ScoredShelf shelf)
    {
        var inWholePacks = Math.Ceiling((level - shelf.Position) / _settings.PackSize) * _settings.PackSize;
        return shelf.IsReview() ? _settings.LegalOrder(inWholePacks, shelf.Position) : 0;
    }
}
