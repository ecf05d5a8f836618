using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using static QcdMdp.Tracking.SignalTuning.Cycles;

namespace QcdMdp.Tracking;

/// <summary>What the coming steps were like in earlier cycles, as shares above or below those cycles' mean.</summary>
internal static class CycleProfile
{
    /// <summary>A limit on work, for cycles of thousands of steps.</summary>
    private const int MostSmoothedSteps = 32;

    /// <param name="history">The values so far.</param>
    /// <param name="origin">The value that counts as nothing.</param>
    /// <param name="cycle">The steps in a cycle.</param>
    /// <param name="sharp">Receives the share for each coming step, or 0 where no whole cycle has been seen.</param>
    /// <param name="smooth">Receives the same, averaged with the steps around each.</param>
    public static void Write(
        ReadOnlySpan<double> history,
        double origin,
        int cycle,
        Span<double> sharp,
        Span<double> smooth
    )
    {
        var margin = Math.Min((int)Math.Ceiling(cycle * SmoothedShare), MostSmoothedSteps);
        var repeats = Math.Min(history.Length / cycle, MostRepeats);
        var cycles = history[^(repeats * cycle)..];
        var total = (SumOf(cycles) / cycle) - (repeats * origin);
        if (!(total > 0))
        {
            sharp.Clear();
            smooth.Clear();
            return;
        }

        Span<double> shares = stackalloc double[sharp.Length + (2 * margin)];
        SumOverRepeats(cycles, cycle, firstPhase: cycle - margin, shares);
        foreach (ref var share in shares)
        {
            share = (Math.Max(0, share - (repeats * origin)) / total) - 1;
        }

        shares.Slice(margin, sharp.Length).CopyTo(sharp);
        var window = Sums.Of(shares[..(2 * margin)]);
        for (var ahead = 0; ahead < smooth.Length; ahead++)
        {
            window += shares[ahead + (2 * margin)];
            smooth[ahead] = window / ((2 * margin) + 1);
            window -= shares[ahead];
        }
    }

    // Lane by lane and then in order, so that the rounding does not depend on the processor.
    private static double SumOf(ReadOnlySpan<double> values)
    {
        var lanes = Vector256<double>.Zero;
        var width = Vector256<double>.Count;
        for (; values.Length >= width; values = values[width..])
        {
            lanes += Vector256.Create(values);
        }

        return lanes[0] + lanes[1] + lanes[2] + lanes[3] + Sums.Of(values);
    }

    private static void SumOverRepeats(ReadOnlySpan<double> cycles, int cycle, int firstPhase, Span<double> sums)
    {
        for (var phase = firstPhase; sums.Length > 0; phase = 0)
        {
            var stretch = sums[..Math.Min(sums.Length, cycle - phase)];
            for (var start = phase; start < cycles.Length; start += cycle)
            {
                TensorPrimitives.Add(stretch, cycles.Slice(start, stretch.Length), stretch);
            }

            sums = sums[stretch.Length..];
        }
    }
}
