using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace QcdMdp.Detection;

/// <summary>Eight regimes at a time. On narrower hardware the runtime splits each operation.</summary>
/// <remarks>
/// Callers cut their spans to one length, which lets the compiler drop bounds checks. They use MaxNative and MinNative,
/// which are one instruction each because they promise nothing about NaN.
/// </remarks>
internal static class SimdVectors
{
    /// <summary>The doubles in a 512-bit vector.</summary>
    public const int Lanes = 8;

    /// <summary>The whole vectors of a span. What is left over is for a scalar loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector512<T>> Of<T>(Span<T> values)
        where T : struct => MemoryMarshal.Cast<T, Vector512<T>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector512<double>> Of(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector512<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Vector512<double> values)
    {
        var four = Vector256.MaxNative(values.GetLower(), values.GetUpper());
        var two = Vector128.MaxNative(four.GetLower(), four.GetUpper());
        return double.MaxNative(two[0], two[1]);
    }
}
