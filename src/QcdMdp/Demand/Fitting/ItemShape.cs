using QcdMdp.Inventory;
using static QcdMdp.Fitting.FitTuning.Groups;

namespace QcdMdp.Fitting;

/// <summary>
/// How one item departs from the seasons of all items, by weekday and by month. It is measured twice, on alternate
/// weeks and alternate years, so that what one half suggests can be tested on the other.
/// </summary>
internal sealed class ItemShape
{
    /// <summary>The weekdays, then the months.</summary>
    public const int Bins = SeasonGroup.DaysInWeek + SeasonGroup.MonthsInYear;

    public const int Halves = 2;

    private readonly double[,] _departure = new double[Halves, Bins];
    private readonly double[,] _precision = new double[Halves, Bins];

    /// <param name="item">The item.</param>
    /// <param name="factors">Each period's factor under the seasons of all items.</param>
    /// <param name="places">Each period's places.</param>
    public ItemShape(ItemSales item, double[] factors, Place[][] places)
    {
        Item = item;
        var demand = new double[Halves, Bins];
        var expected = new double[Halves, Bins];
        for (var index = item.ListedAt; index < item.Demand.Length; index++)
        {
            var period = item.FirstPeriod + index;
            foreach (var (half, bin) in float.IsNaN(item.Demand[index]) ? [] : places[period])
            {
                demand[half, bin] += item.Demand[index];
                expected[half, bin] += item.Level[index] * factors[period];
            }
        }

        for (var half = 0; half < Halves; half++)
        {
            for (var bin = 0; bin < Bins; bin++)
            {
                if (expected[half, bin] > 0)
                {
                    _departure[half, bin] = (demand[half, bin] / expected[half, bin]) - 1;
                    _precision[half, bin] = 1 / ((1 / (item.Weight * expected[half, bin])) + (Drift * Drift));
                }
            }
        }
    }

    public ItemSales Item { get; }

    /// <summary>The precision-weighted mean departure of some items, over some halves.</summary>
    public static double[] MeanOf(IEnumerable<ItemShape> shapes, int[] halves)
    {
        var sums = new double[Bins];
        var precisions = new double[Bins];
        foreach (var shape in shapes)
        {
            foreach (var half in halves)
            {
                for (var bin = 0; bin < Bins; bin++)
                {
                    sums[bin] += shape._precision[half, bin] * shape._departure[half, bin];
                    precisions[bin] += shape._precision[half, bin];
                }
            }
        }

        // One unit of precision at 0 keeps a bin with next to no sales from being believed.
        return [.. sums.Zip(precisions, (sum, precision) => sum / (precision + 1))];
    }

    /// <summary>The chi-square of this item about some departures, over some halves.</summary>
    public double DistanceFrom(double[] departures, int[] halves)
    {
        var distance = 0.0;
        foreach (var half in halves)
        {
            for (var bin = 0; bin < Bins; bin++)
            {
                var gap = _departure[half, bin] - departures[bin];
                distance += _precision[half, bin] * gap * gap;
            }
        }

        return distance;
    }

    /// <summary>A bin that a period counts in, and in which half.</summary>
    internal readonly record struct Place(int Half, int Bin);
}
