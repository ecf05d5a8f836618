using MathNet.Numerics.Distributions;
using QcdMdp.Inventory;

namespace QcdMdp.Tests.Inventory;

/// <summary>
/// The least cost a period for known Poisson demand and a shelf life of 2 or 3 with no lead time, by relative value
/// iteration. The state is the units with one period left and those with two.
/// </summary>
internal sealed class PerishableOptimum(InventorySettings shelf, double mean)
{
    private const int Sweeps = 40;

    private readonly int _mostUnits = (int)(mean + (4 * Math.Sqrt(mean))) + 2;

    public double CostPerPeriod()
    {
        var chances = Enumerable.Range(0, 2 * _mostUnits).Select(units => Poisson.PMF(mean, units)).ToArray();
        var values = new double[_mostUnits + 1, _mostUnits + 1];
        var gain = 0.0;
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            var next = new double[_mostUnits + 1, _mostUnits + 1];
            for (var old = 0; old <= _mostUnits; old++)
            {
                for (var young = 0; young <= (shelf.ShelfLife == 3 ? _mostUnits - old : 0); young++)
                {
                    var orders = Enumerable.Range(0, _mostUnits - old - young + 1);
                    next[old, young] = orders.Min(order => Expected(old, young, order, chances, values));
                }
            }

            gain = next[0, 0] - values[0, 0];
            values = next;
        }

        return gain;
    }

    private double Expected(int old, int young, int order, double[] chances, double[,] values)
    {
        var expected = shelf.UnitCost * order;
        for (var demand = 0; demand < chances.Length; demand++)
        {
            var wasted = Math.Max(0, old - demand);
            var youngLeft = Math.Clamp(old + young - demand, 0, young);
            var freshLeft = Math.Clamp(old + young + order - demand, 0, order);
            var lost = Math.Max(0, demand - old - young - order);
            var cost = (shelf.WasteCost * wasted) + (shelf.HoldingCost * (youngLeft + freshLeft));
            var later = shelf.ShelfLife == 3 ? values[youngLeft, freshLeft] : values[freshLeft, 0];
            expected += chances[demand] * (cost + (shelf.ShortageCost * lost) + later);
        }

        return expected;
    }
}
