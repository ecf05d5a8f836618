namespace QcdMdp.Inventory;

/// <summary>Draws by inverting the distribution function, so that one uniform number serves every regime and policy alike.</summary>
internal sealed class DemandSampler
{
    private readonly double[] _cumulative;
    private readonly int[] _guide;

    public DemandSampler(Demand demand)
    {
        _cumulative = new double[demand.Reach + 1];
        var sum = 0.0;
        for (var units = 0; units < _cumulative.Length; units++)
        {
            _cumulative[units] = sum += Math.Exp(demand.LogProbability(units));
        }
        for (var units = 0; units < _cumulative.Length; units++)
        {
            _cumulative[units] /= sum;
        }

        // Where the search starts, for each of many equal slices of [0, 1).
        _guide = new int[1024];
        for (int slice = 0, units = 0; slice < _guide.Length; slice++)
        {
            while (_cumulative[units] <= (double)slice / _guide.Length)
            {
                units++;
            }
            _guide[slice] = units;
        }
    }

    public int Draw(double uniform)
    {
        var units = _guide[(int)(uniform * _guide.Length)];
        while (_cumulative[units] <= uniform)
        {
            units++;
        }
        return units;
    }
}
