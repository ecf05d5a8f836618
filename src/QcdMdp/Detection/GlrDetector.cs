using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace QcdMdp.Detection;

/// <summary>The generalised likelihood ratio with no window: the largest of one CUSUM for each regime.</summary>
internal struct GlrDetector(int alternatives) : ITableDetector
{
    private readonly double[] _sums = new double[alternatives];
    private readonly long[] _starts = new long[alternatives];

    public double Statistic { get; private set; }

    public void Update(Evidence evidence)
    {
        var logRatios = evidence.LogRatios;
        var terms = SimdVectors.Of(logRatios);
        var sums = SimdVectors.Of(_sums.AsSpan())[..terms.Length];
        var starts = SimdVectors.Of(_starts.AsSpan())[..terms.Length];
        var now = Vector512.Create(evidence.Step);
        var ceiling = Vector512.Create(EvidenceTable.Ceiling);
        var tops = -ceiling;
        for (var i = 0; i < terms.Length; i++)
        {
            var carried = sums[i];
            starts[i] = Vector512.ConditionalSelect(
                Vector512.GreaterThan(carried, Vector512<double>.Zero).AsInt64(),
                starts[i],
                now
            );
            var sum = Vector512.MinNative(Vector512.MaxNative(carried, Vector512<double>.Zero) + terms[i], ceiling);
            sums[i] = sum;
            tops = Vector512.MaxNative(tops, sum);
        }

        var top = SimdVectors.Largest(tops);
        for (var i = terms.Length * SimdVectors.Count; i < logRatios.Length; i++)
        {
            _starts[i] = _sums[i] > 0 ? _starts[i] : evidence.Step;
            _sums[i] = double.MinNative(double.MaxNative(_sums[i], 0) + logRatios[i], EvidenceTable.Ceiling);
            top = double.MaxNative(top, _sums[i]);
        }

        Statistic = top;
    }

    public readonly (int Alternative, long Step) Estimate()
    {
        var best = TensorPrimitives.IndexOfMax<double>(_sums);
        return (best, _starts[best]);
    }

    public void Reset()
    {
        Array.Clear(_sums);
        Array.Clear(_starts);
        Statistic = 0;
    }

    public void Resume(EvidenceTable table) => Statistic = Math.Max(_sums.Max(), -EvidenceTable.Ceiling);

    public readonly void Save(BinaryWriter writer)
    {
        for (var i = 0; i < _sums.Length; i++)
        {
            writer.Write(_sums[i]);
            writer.Write(_starts[i]);
        }
    }

    public readonly void Load(BinaryReader reader)
    {
        for (var i = 0; i < _sums.Length; i++)
        {
            _sums[i] = reader.ReadDouble();
            _starts[i] = reader.ReadInt64();
        }
    }
}
