namespace QcdMdp;

/// <summary>
/// Random numbers as a pure function of a <em>stream</em>, which names one sequence, and an index into it. A draw does
/// not depend on what was drawn before, so policies meet the same draws, threads cannot change a result, and a
/// simulation can resume at any step.
/// </summary>
/// <remarks>The generator is SplitMix64, whose n-th number is a hash of its seed plus n increments.</remarks>
internal static class SeededRandom
{
    /// <summary>SplitMix64's increment: 2⁶⁴ divided by the golden ratio.</summary>
    private const ulong Increment = 0x9E3779B97F4A7C15;

    // The multipliers of SplitMix64's hash.
    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    private const ulong SecondMultiplier = 0x94D049BB133111EB;

    /// <summary>Not part of SplitMix64: without it, 0 would hash to 0.</summary>
    private const ulong Salt = 0x2545F4914F6CDD1D;

    /// <summary>The random bits in a uniform number. With the half that is added, they fill a double exactly.</summary>
    private const int UniformBits = 52;

    /// <summary>One of the many independent streams of a seed, such as that of one plant.</summary>
    public static ulong Stream(ulong seed, long index) => Draw(Hash(seed), index);

    /// <summary>Strictly between 0 and 1.</summary>
    public static double Uniform(ulong stream, long index)
    {
        var topBits = Draw(stream, index) >> (64 - UniformBits);
        return (topBits + 0.5) / (1L << UniformBits);
    }

    /// <summary>The place that a uniform number falls on. Where the weights fall short of it, the last one.</summary>
    public static int Pick(ReadOnlySpan<double> weights, double uniform)
    {
        var picked = 0;
        var remaining = uniform;
        for (var place = 0; place < weights.Length && remaining >= 0; place++)
        {
            if (weights[place] > 0)
            {
                picked = place;
                remaining -= weights[place];
            }
        }

        return picked;
    }

    /// <summary>Fisher and Yates's shuffle.</summary>
    public static void Shuffle(ulong stream, Span<double> numbers)
    {
        for (var last = numbers.Length - 1; last > 0; last--)
        {
            var other = (int)(Uniform(stream, last) * (last + 1));
            (numbers[last], numbers[other]) = (numbers[other], numbers[last]);
        }
    }

    private static ulong Draw(ulong stream, long index) => Hash(stream + ((ulong)index * Increment));

    // The shifts are SplitMix64's too.
    private static ulong Hash(ulong bits)
    {
        bits = (bits ^ (bits >> 30) ^ Salt) * FirstMultiplier;
        bits = (bits ^ (bits >> 27)) * SecondMultiplier;
        return bits ^ (bits >> 31);
    }
}
