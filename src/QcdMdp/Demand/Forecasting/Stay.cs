using QcdMdp.Inventory;

namespace QcdMdp.Forecasting;

/// <summary>How much longer a surprise of some age will stay, as far as the coming periods go.</summary>
internal readonly struct Stay
{
    /// <summary>A surprise passes soon if it stays for fewer than one in this many of the periods.</summary>
    private const int SoonDivisor = 3;

    /// <summary>
    /// That it stays for a few of the first. Most that pass do so, and are over before an order could arrive.
    /// </summary>
    public readonly Passing Soon;

    /// <summary>That it stays for more, but not for all.</summary>
    public readonly Passing Later;

    private readonly double _laterEnding;

    public Stay(SurpriseHabit habit, int age, int periods)
    {
        var chance = 1 - habit.EndingAt(age);
        for (var length = 1; length < periods; length++)
        {
            var ending = chance * habit.EndingAt(age + length);
            chance -= ending;
            ref var passing = ref length * SoonDivisor < periods ? ref Soon : ref Later;
            passing = passing.With(ending, length);
        }

        ChanceOfHolding = chance;
        MeanPeriods = Soon.Lengths + Later.Lengths + (chance * periods);
        _laterEnding = habit.EndingAt(age + periods);
    }

    /// <summary>The chance that it stays for all of them.</summary>
    public double ChanceOfHolding { get; }

    /// <summary>For how many it is expected to stay.</summary>
    public double MeanPeriods { get; }

    /// <summary>If it holds, how long it is expected to stay after them.</summary>
    public double PeriodsAfter => 1 / _laterEnding;

    /// <summary>
    /// Some ways to pass: their chance, and the sums of their lengths and squared lengths, each by its chance.
    /// </summary>
    internal readonly record struct Passing(double Chance, double Lengths, double SquaredLengths)
    {
        /// <summary>For how many periods it stays, if it passes so.</summary>
        public Moments Length =>
            new(Lengths / Chance, Math.Max(0, (SquaredLengths / Chance) - Math.Pow(Lengths / Chance, 2)));

        public Passing With(double chance, int length) =>
            new(Chance + chance, Lengths + (chance * length), SquaredLengths + (chance * length * length));
    }
}
