using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace QcdMdp.Detection;

/// <summary>
/// For each alternative, since some step: the sum of all log ratios, and the best sum that ends now, with its start.
/// </summary>
internal readonly struct RunningSums(int alternatives)
{
    private readonly double[] _totals = new double[alternatives];
    private readonly double[] _cusums = new double[alternatives];
    private readonly long[] _startSteps = new long[alternatives];

    public void Clear()
    {
        Array.Clear(_totals);
        Array.Clear(_cusums);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<double> logRatios, long step)
    {
        var terms = SimdVectors.Of(logRatios);
        var totals = SimdVectors.Of(_totals.AsSpan())[..terms.Length];
        var cusums = SimdVectors.Of(_cusums.AsSpan())[..terms.Length];
        var startSteps = SimdVectors.Of(_startSteps.AsSpan())[..terms.Length];
        var thisStep = Vector512.Create(step);
        for (var i = 0; i < terms.Length; i++)
        {
            var (term, total, cusum) = (terms[i], totals[i], cusums[i]);
            var carriesOn = Vector512.GreaterThan(cusum, Vector512<double>.Zero).AsInt64();
            startSteps[i] = Vector512.ConditionalSelect(carriesOn, startSteps[i], thisStep);
            cusums[i] = Vector512.MaxNative(cusum, Vector512<double>.Zero) + term;
            totals[i] = total + term;
        }

        // The same for the alternatives that do not fill a vector. A mask stands in for a branch on the data.
        for (var i = terms.Length * SimdVectors.Lanes; i < logRatios.Length; i++)
        {
            var startsHere = -(long)Unsafe.BitCast<bool, byte>(_cusums[i] <= 0);
            _startSteps[i] += (step - _startSteps[i]) & startsHere;
            _cusums[i] = double.MaxNative(_cusums[i], 0) + logRatios[i];
            _totals[i] += logRatios[i];
        }
    }

    /// <summary>The largest sum that ends now.</summary>
    /// <param name="earlier">By alternative: the best sum that ends just before these began.</param>
    public double Largest(ReadOnlySpan<double> earlier)
    {
        var before = SimdVectors.Of(earlier);
        var totals = SimdVectors.Of(_totals.AsSpan())[..before.Length];
        var cusums = SimdVectors.Of(_cusums.AsSpan())[..before.Length];
        var largestByLane = Vector512.Create(-EvidenceTable.Ceiling);
        for (var i = 0; i < before.Length; i++)
        {
            largestByLane = Vector512.MaxNative(largestByLane, Vector512.MaxNative(cusums[i], before[i] + totals[i]));
        }

        var largest = SimdVectors.Largest(largestByLane);
        for (var i = before.Length * SimdVectors.Lanes; i < earlier.Length; i++)
        {
            largest = double.MaxNative(largest, double.MaxNative(_cusums[i], earlier[i] + _totals[i]));
        }

        return largest;
    }

    /// <summary>
    /// Whose sum is the <see cref="Largest"/>, and its first step, or null if that is an earlier one.
    /// </summary>
    public (int Alternative, long? StartStep) Likeliest(ReadOnlySpan<double> earlier)
    {
        var largest = Largest(earlier);
        for (var i = 0; i < earlier.Length; i++)
        {
            if (_cusums[i] == largest || earlier[i] + _totals[i] == largest)
            {
                return (i, _cusums[i] == largest ? _startSteps[i] : null);
            }
        }

        // Every alternative is ruled out.
        return (0, 0);
    }
}
