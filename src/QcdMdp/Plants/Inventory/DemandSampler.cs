namespace QcdMdp.Inventory;

/// <summary>
/// Draws by inverting the distribution function, so that one uniform number serves every regime and policy alike.
/// </summary>
internal sealed class DemandSampler
{
    /// <summary>With [0, 1) cut into this many equal slices, a search rarely takes more than a step.</summary>
    private const int Slices = 1024;

    private readonly double[] _cumulative;

    // By slice: the least demand that a number in it can give.
    private readonly int[] _searchStarts = new int[Slices];

    public DemandSampler(Demand demand)
    {
        _cumulative = CumulativeProbabilities(demand);
        var units = 0;
        for (var slice = 0; slice < Slices; slice++)
        {
            while (_cumulative[units] <= (double)slice / Slices)
            {
                units++;
            }

            _searchStarts[slice] = units;
        }
    }

    /// <summary>The least demand whose cumulative probability exceeds a number from [0, 1).</summary>
    public int Draw(double uniform)
    {
        var units = _searchStarts[(int)(uniform * Slices)];
        while (_cumulative[units] <= uniform)
        {
            units++;
        }

        return units;
    }

    private static double[] CumulativeProbabilities(Demand demand)
    {
        var cumulative = new double[demand.PracticalMaximum + 1];
        var total = 0.0;
        for (var units = 0; units < cumulative.Length; units++)
        {
            total += Math.Exp(demand.LogProbability(units));
            cumulative[units] = total;
        }

        // The last entry becomes exactly 1, so every search ends.
        for (var units = 0; units < cumulative.Length; units++)
        {
            cumulative[units] /= total;
        }

        return cumulative;
    }
}
