namespace QcdMdp.Fitting;

/// <summary>For each period of the log: what some items sold together, and what was expected of them.</summary>
/// <remarks>Both are weighted, so that the variance of their ratio is about 1 over what was expected.</remarks>
internal sealed class PooledRatios
{
    private readonly double[] _demand;
    private readonly double[] _expected;

    private PooledRatios(double[] demand, double[] expected)
    {
        _demand = demand;
        _expected = expected;
    }

    public int Count => _demand.Length;

    /// <summary>The periods of which anything is known.</summary>
    public IEnumerable<int> Known => Enumerable.Range(0, Count).Where(period => _expected[period] > 0);

    /// <summary>Against the items' levels alone.</summary>
    public static PooledRatios Of(IEnumerable<ItemSales> items, int periods)
    {
        var pooled = new PooledRatios(new double[periods], new double[periods]);
        foreach (var item in items)
        {
            var weight = item.Weight;
            for (var index = item.ListedAt; index < item.Demand.Length; index++)
            {
                if (!float.IsNaN(item.Demand[index]))
                {
                    pooled._demand[item.FirstPeriod + index] += weight * item.Demand[index];
                    pooled._expected[item.FirstPeriod + index] += weight * item.Level[index];
                }
            }
        }

        return pooled;
    }

    public double Ratio(int period) => _demand[period] / _expected[period];

    public double Expected(int period) => _expected[period];

    /// <summary>What is left once some factors are expected too.</summary>
    public PooledRatios Beyond(Func<int, double> factorOf) =>
        new(_demand, [.. _expected.Select((expected, period) => expected > 0 ? expected * factorOf(period) : 0)]);

    /// <summary>Each period merged with its neighbours, which count less the further away they are.</summary>
    public PooledRatios Smoothed(int reach)
    {
        var smoothed = new PooledRatios(new double[Count], new double[Count]);
        foreach (var period in Known)
        {
            for (var other = Math.Max(0, period - reach); other <= Math.Min(Count - 1, period + reach); other++)
            {
                var weight = 1 - (Math.Abs(other - period) / (reach + 1.0));
                smoothed._demand[period] += weight * _demand[other];
                smoothed._expected[period] += weight * _expected[other];
            }
        }

        return smoothed;
    }
}
