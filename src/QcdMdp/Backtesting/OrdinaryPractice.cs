using MathNet.Numerics.Distributions;
using QcdMdp.Inventory;

namespace QcdMdp.Backtesting;

/// <summary>The order-up-to rules that shops use, on one item's known periods. With a lead time they cover it and one period more.</summary>
internal sealed class OrdinaryPractice(int[] demand, int warmUp, InventorySettings settings)
{
    private readonly int _cover = settings.LeadTime + 1;

    private readonly double _share = Math.Clamp(
        settings.ShortageCost / Math.Max(settings.ShortageCost + settings.HoldingCost, 1e-300),
        1e-9,
        1 - 1e-9
    );

    /// <summary>Up to the least level that would have covered the critical share of the warm-up.</summary>
    public BacktestScore Static()
    {
        var needs =
            warmUp < _cover
                ? [.. demand[..warmUp].Select(units => (double)units * _cover)]
                : Enumerable
                    .Range(0, warmUp - _cover + 1)
                    .Select(from => demand.Skip(from).Take(_cover).Sum(units => (double)units))
                    .ToArray();
        Array.Sort(needs);
        var level = needs[Math.Max(0, (int)Math.Ceiling((_share * needs.Length) - 1e-9) - 1)];
        var shelf = new Shelf(settings);
        var score = default(BacktestScore);
        foreach (var units in demand.AsSpan(warmUp))
        {
            score = ClosedLoop.Trade(shelf, UpTo(level, shelf), units, score);
        }
        return score;
    }

    /// <summary>Up to ⌈m + z√v⌉, with m and v smoothed from sales.</summary>
    /// <param name="constant">The weight of the latest period.</param>
    /// <param name="factors">Each period's seasonal factor, or null for none.</param>
    public BacktestScore Smoothing(double constant, double[]? factors = null)
    {
        double Factor(int period) => factors?[period] ?? 1;
        var start = demand.Take(warmUp).Select((units, period) => units / Factor(period)).ToArray();
        var mean = start.Average();
        var variance = start.Average(units => (units - mean) * (units - mean));
        var z = Normal.InvCDF(0, 1, _share);
        var shelf = new Shelf(settings);
        var score = default(BacktestScore);
        for (var period = 0; period < demand.Length; period++)
        {
            if (period >= warmUp)
            {
                var factor = 0.0;
                for (var ahead = 0; ahead < _cover; ahead++)
                {
                    factor += Factor(Math.Min(period + ahead, demand.Length - 1)) / _cover;
                }
                var level = Math.Ceiling(factor * ((_cover * mean) + (z * Math.Sqrt(_cover * variance))));
                score = ClosedLoop.Trade(shelf, UpTo(level, shelf), demand[period], score);
            }

            var error = ((demand[period] - shelf.Lost) / Factor(period)) - mean;
            variance = ((1 - constant) * variance) + (constant * error * error);
            mean += constant * error;
        }

        return score;
    }

    private int UpTo(double level, Shelf shelf)
    {
        var position = (long)shelf.Stock + shelf.OnOrder;
        return settings.LegalOrder(Math.Ceiling((level - position) / settings.PackSize) * settings.PackSize, position);
    }
}
