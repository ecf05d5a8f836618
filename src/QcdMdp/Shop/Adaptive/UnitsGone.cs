using QcdMdp.Forecasting;

namespace QcdMdp.Adaptive;

/// <summary>The distribution of a <see cref="Depletion"/>: some units for certain, and a count on top.</summary>
internal readonly struct UnitsGone(Moments moments, double certain)
{
    private readonly CountDistribution _count = (moments with { Mean = moments.Mean - certain }).ToDistribution();

    public Moments Moments => moments;

    /// <summary>The chance that a unit of the queue, counted from 1, has gone.</summary>
    public double ChanceOfReaching(double unit) => _count.Tail(unit - certain);

    /// <summary>That chance, and how many are then expected to have gone.</summary>
    public (double Chance, double Mean) Reaching(double unit)
    {
        var (chance, count) = _count.AtLeast(unit - certain);
        return (chance, count.Mean + certain);
    }

    /// <summary>The expected amount by which it passes some units.</summary>
    public double ExcessOver(double units) => _count.Loss(units - certain);

    /// <summary>The chance that it passes some units, and the amount by which it does, which is otherwise 0.</summary>
    public (double Chance, Moments Excess) Beyond(double units)
    {
        var (chance, count) = _count.AtLeast(units + 1 - certain);
        var excess = count.Mean + certain - units;
        return (chance, new Moments(chance * excess, chance * (count.Variance + ((1 - chance) * excess * excess))));
    }
}
