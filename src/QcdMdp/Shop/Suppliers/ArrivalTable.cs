namespace QcdMdp.Suppliers;

/// <summary>When an order comes, if it does.</summary>
/// <param name="stillOpen">
/// For each age from 0: the chance that it has not come sooner. The last is that it never does.
/// </param>
internal readonly ref struct ArrivalTable(ReadOnlySpan<double> stillOpen)
{
    /// <summary>A chance below this is none, and is not divided by.</summary>
    private const double NoChance = 1e-9;

    private readonly ReadOnlySpan<double> _stillOpen = stillOpen;

    public double ChanceOfNever => _stillOpen[^1];

    /// <summary>The mean lead time of those that come.</summary>
    public double Mean
    {
        get
        {
            var mean = 0.0;
            foreach (var chance in _stillOpen[1..])
            {
                mean += chance - ChanceOfNever;
            }

            return mean / Math.Max(NoChance, 1 - ChanceOfNever);
        }
    }

    /// <summary>The chance that it takes at least some periods, or never comes.</summary>
    public double StillOpen(int age) => _stillOpen[Math.Clamp(age, 0, _stillOpen.Length - 1)];

    /// <summary>The chance that an open one of some age comes in the next period.</summary>
    public double Hazard(int age) => StillOpen(age) > NoChance ? 1 - (StillOpen(age + 1) / StillOpen(age)) : 0;

    /// <summary>The chance that an open one of some age comes at all.</summary>
    public double ChanceOfComing(int age) => StillOpen(age) > NoChance ? 1 - (ChanceOfNever / StillOpen(age)) : 0;

    /// <summary>The least lead time within which some share of those that are open at an age have come.</summary>
    /// <param name="age">That age.</param>
    /// <param name="share">The share, which is below their <see cref="ChanceOfComing"/>.</param>
    public int LeadTimeOf(int age, double share)
    {
        var leadTime = Math.Max(0, age);
        var left = (1 - share) * StillOpen(age);
        while (leadTime + 2 < _stillOpen.Length && _stillOpen[leadTime + 1] > left)
        {
            leadTime++;
        }

        return leadTime;
    }

    /// <summary>The least lead time within which some share of those that come have done so.</summary>
    public int Quantile(double share) => LeadTimeOf(age: 0, share * ChanceOfComing(age: 0));
}
