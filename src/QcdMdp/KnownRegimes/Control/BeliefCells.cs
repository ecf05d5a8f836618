using System.Runtime.CompilerServices;

namespace QcdMdp.Control;

/// <summary>Cuts the Shiryaev statistic S into cells, 32 for each doubling of 1 + S.</summary>
/// <remarks>
/// The bits of a positive double, read as an integer, are its exponent followed by its fraction. Keeping the exponent
/// and the first five bits of the fraction therefore gives a logarithmic scale without taking a logarithm.
/// </remarks>
internal static class BeliefCells
{
    /// <summary>The length of a double's fraction, in IEEE 754.</summary>
    private const int FractionBits = 52;

    /// <summary>2⁵ = 32 cells for each doubling.</summary>
    private const int KeptBits = 5;

    private const int DroppedBits = FractionBits - KeptBits;
    private const long HalfCell = 1L << (DroppedBits - 1);

    /// <summary>The double 1.0, where S = 0 and cell 0 begins.</summary>
    private const long BitsOfOne = 0x3FF0_0000_0000_0000;

    /// <summary>The cell that holds a statistic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(double statistic) =>
        (int)((BitConverter.DoubleToInt64Bits(1 + statistic) - BitsOfOne) >> DroppedBits);

    /// <summary>The statistic in the middle of a cell.</summary>
    public static double Middle(int cell) =>
        BitConverter.Int64BitsToDouble(BitsOfOne + ((long)cell << DroppedBits) + HalfCell) - 1;

    /// <summary>The probability that the change has happened: ρS / (1 + ρS).</summary>
    public static double Posterior(double statistic, double changeProbability) =>
        changeProbability * statistic / (1 + (changeProbability * statistic));

    /// <summary>The statistic at which the probability of no change has fallen to ζ: (1 − ζ) / (ζρ).</summary>
    public static double StatisticAt(double noChangeProbability, double changeProbability) =>
        (1 - noChangeProbability) / (noChangeProbability * changeProbability);
}
