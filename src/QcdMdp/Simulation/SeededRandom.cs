namespace QcdMdp.Simulation;

/// <summary>
/// Random numbers as a pure function of a stream and an index (the SplitMix64 finaliser). A draw does not depend on what was drawn
/// before, so policies meet the same luck, threads cannot change a result, and a simulation can resume at any step.
/// </summary>
internal static class SeededRandom
{
    public static ulong Stream(ulong seed, long index) => Mix(Mix(seed) + ((ulong)index * 0x9E3779B97F4A7C15));

    /// <summary>Strictly between 0 and 1.</summary>
    public static double Uniform(ulong stream, long index) =>
        ((Mix(stream + ((ulong)index * 0x9E3779B97F4A7C15)) >> 12) + 0.5) / (1L << 52);

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30) ^ 0x2545F4914F6CDD1D) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
