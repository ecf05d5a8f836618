using System.Runtime.CompilerServices;

namespace QcdMdp.Control;

/// <summary>Cuts the Shiryaev statistic into cells, 32 for each doubling of 1 + S, read straight from the bits of that number.</summary>
internal static class BeliefCells
{
    private const int Shift = 52 - 5;
    private const long One = 0x3FF0_0000_0000_0000;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(double statistic) => (int)((BitConverter.DoubleToInt64Bits(1 + statistic) - One) >> Shift);

    public static double Middle(int cell) =>
        BitConverter.Int64BitsToDouble(One + ((long)cell << Shift) + (1L << (Shift - 1))) - 1;

    /// <summary>The probability that the change has happened: ρS / (1 + ρS).</summary>
    public static double Posterior(double statistic, double changeProbability) =>
        changeProbability * statistic / (1 + (changeProbability * statistic));

    /// <summary>The statistic at which the probability of no change has fallen to <paramref name="doubt"/>: (1 − ζ) / (ζρ).</summary>
    public static double StatisticAt(double doubt, double changeProbability) =>
        (1 - doubt) / (doubt * changeProbability);
}
