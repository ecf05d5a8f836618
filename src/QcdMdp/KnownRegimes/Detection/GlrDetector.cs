using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace QcdMdp.Detection;

/// <summary>The generalised likelihood ratio with no window: the largest of one CUSUM for each regime.</summary>
internal struct GlrDetector(int alternatives) : ITableDetector
{
    // By alternative: W ← max(W, 0) + ln L, and the step of the first term in that sum.
    private readonly double[] _sums = new double[alternatives];
    private readonly long[] _startSteps = new long[alternatives];

    public double Statistic { get; private set; }

    public void Update(Evidence evidence)
    {
        var logRatios = evidence.LogRatios;
        var terms = SimdVectors.Of(logRatios);
        var sums = SimdVectors.Of(_sums.AsSpan())[..terms.Length];
        var startSteps = SimdVectors.Of(_startSteps.AsSpan())[..terms.Length];
        var thisStep = Vector512.Create(evidence.Step);
        var ceiling = Vector512.Create(EvidenceTable.Ceiling);
        var largestByLane = -ceiling;
        for (var i = 0; i < terms.Length; i++)
        {
            var previous = sums[i];
            var carriesOn = Vector512.GreaterThan(previous, Vector512<double>.Zero).AsInt64();
            startSteps[i] = Vector512.ConditionalSelect(carriesOn, startSteps[i], thisStep);

            var carried = Vector512.MaxNative(previous, Vector512<double>.Zero);
            var sum = Vector512.MinNative(carried + terms[i], ceiling);
            sums[i] = sum;
            largestByLane = Vector512.MaxNative(largestByLane, sum);
        }

        // The same for the alternatives that do not fill a vector.
        var largest = SimdVectors.Largest(largestByLane);
        for (var i = terms.Length * SimdVectors.Lanes; i < logRatios.Length; i++)
        {
            _startSteps[i] = _sums[i] > 0 ? _startSteps[i] : evidence.Step;

            var carried = double.MaxNative(_sums[i], 0);
            _sums[i] = double.MinNative(carried + logRatios[i], EvidenceTable.Ceiling);
            largest = double.MaxNative(largest, _sums[i]);
        }

        Statistic = largest;
    }

    public readonly (int Alternative, long Step) Estimate()
    {
        var likeliest = TensorPrimitives.IndexOfMax<double>(_sums);
        return (likeliest, _startSteps[likeliest]);
    }

    public void Reset()
    {
        Array.Clear(_sums);
        Array.Clear(_startSteps);
        Statistic = 0;
    }

    public void Resume(EvidenceTable table) => Statistic = Math.Max(_sums.Max(), -EvidenceTable.Ceiling);

    public readonly void Save(BinaryWriter writer)
    {
        for (var i = 0; i < _sums.Length; i++)
        {
            writer.Write(_sums[i]);
            writer.Write(_startSteps[i]);
        }
    }

    public readonly void Load(BinaryReader reader)
    {
        for (var i = 0; i < _sums.Length; i++)
        {
            _sums[i] = reader.ReadDouble();
            _startSteps[i] = reader.ReadInt64();
        }
    }
}
