using QcdMdp.Inventory;

namespace QcdMdp.Forecasting;

/// <summary>How much longer a surprise of some age will stay, as far as the coming periods go.</summary>
internal readonly struct Stay
{
    private readonly double _laterEnding;

    public Stay(SurpriseHabit habit, int age, int periods)
    {
        var chance = 1 - habit.EndingAt(age);
        var lengths = 0.0;
        var squaredLengths = 0.0;
        for (var length = 1; length < periods; length++)
        {
            var ending = chance * habit.EndingAt(age + length);
            chance -= ending;
            ChanceOfPassing += ending;
            lengths += ending * length;
            squaredLengths += ending * length * length;
        }

        ChanceOfHolding = chance;
        MeanPeriods = lengths + (chance * periods);
        _laterEnding = habit.EndingAt(age + periods);
        if (ChanceOfPassing > 0)
        {
            var mean = lengths / ChanceOfPassing;
            LengthIfPassing = new Moments(mean, Math.Max(0, (squaredLengths / ChanceOfPassing) - (mean * mean)));
        }
    }

    /// <summary>The chance that it stays for all of them.</summary>
    public double ChanceOfHolding { get; }

    /// <summary>The chance that it stays for the first, but not for all.</summary>
    public double ChanceOfPassing { get; }

    /// <summary>For how many it stays then.</summary>
    public Moments LengthIfPassing { get; }

    /// <summary>For how many it is expected to stay.</summary>
    public double MeanPeriods { get; }

    /// <summary>If it holds, how long it is expected to stay after them.</summary>
    public double PeriodsAfter => 1 / _laterEnding;
}
