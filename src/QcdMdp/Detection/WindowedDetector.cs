using System.Runtime.Intrinsics;

namespace QcdMdp.Detection;

/// <summary>
/// CUSUM or GLR over the last m + 1 terms, in O(1) amortised time for each regime. Time is cut into blocks of m + 1 steps. The best
/// sum starts either in the present block, where the usual recursion finds it, or in the last one, whose best sums from each place
/// onwards were tabulated when it ended. Nothing is ever subtracted, so rounding cannot build up and an infinite term does no harm.
/// </summary>
internal struct WindowedDetector(int alternatives, int window) : ITableDetector
{
    // A ring of the last m + 1 transitions, indexed by place in the block.
    private readonly int[] _symbols = new int[window + 1];
    private readonly long[] _steps = new long[window + 1];

    // Row j: the best sum that starts after place j of the last block and runs to its end.
    private readonly double[] _earlier = Filled((window + 1) * alternatives);
    private readonly double[] _blockSum = new double[alternatives];
    private readonly double[] _blockBest = new double[alternatives];
    private EvidenceTable? _table;
    private int _place;
    private bool _wrapped;

    public double Statistic { get; private set; }

    public void Update(Evidence evidence)
    {
        _table = evidence.Table;
        _symbols[_place] = evidence.Symbol;
        _steps[_place] = evidence.Step;
        Statistic = Math.Min(Add(evidence.LogRatios, _place), EvidenceTable.Ceiling);
        if (++_place > window)
        {
            _place = 0;
            _wrapped = true;
            TabulateBlock(from: 0);
        }
    }

    public readonly (int Alternative, long Step) Estimate()
    {
        var best = double.NegativeInfinity;
        var estimate = (0, 0L);
        for (var alternative = 0; alternative < alternatives; alternative++)
        {
            var sum = 0.0;
            for (var back = 1; back <= (_wrapped ? window + 1 : _place); back++)
            {
                var place = (_place - back + window + 1) % (window + 1);
                sum += _table!.LogRatios(_symbols[place])[alternative];
                if (sum > best)
                {
                    best = sum;
                    estimate = (alternative, _steps[place]);
                }
            }
        }

        return estimate;
    }

    public void Reset()
    {
        Statistic = 0;
        _place = 0;
        _wrapped = false;
        Array.Fill(_earlier, double.NegativeInfinity);
        Array.Clear(_blockSum);
        Array.Clear(_blockBest);
    }

    /// <summary>Rebuilds the sums from the ring, by the same operations in the same order, so to the same bits.</summary>
    public void Resume(EvidenceTable table)
    {
        _table = table;
        if (_wrapped)
        {
            TabulateBlock(from: _place);
        }
        for (var place = 0; place < _place; place++)
        {
            Add(table.LogRatios(_symbols[place]), place);
        }
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(Statistic);
        writer.Write(_place);
        writer.Write(_wrapped);
        for (var place = 0; place < (_wrapped ? window + 1 : _place); place++)
        {
            writer.Write7BitEncodedInt(_symbols[place]);
            writer.Write7BitEncodedInt64(_steps[place]);
        }
    }

    public void Load(BinaryReader reader)
    {
        Statistic = reader.ReadDouble();
        _place = reader.ReadInt32();
        _wrapped = reader.ReadBoolean();
        for (var place = 0; place < (_wrapped ? window + 1 : _place); place++)
        {
            _symbols[place] = reader.Read7BitEncodedInt();
            _steps[place] = reader.Read7BitEncodedInt64();
        }
    }

    private static double[] Filled(int length) => [.. Enumerable.Repeat(double.NegativeInfinity, length)];

    private readonly double Add(ReadOnlySpan<double> logRatios, int place)
    {
        var row = _earlier.AsSpan(place * alternatives, alternatives);
        var terms = SimdVectors.Of(logRatios);
        var earlier = SimdVectors.Of(row)[..terms.Length];
        var sums = SimdVectors.Of(_blockSum.AsSpan())[..terms.Length];
        var bests = SimdVectors.Of(_blockBest.AsSpan())[..terms.Length];
        var tops = Vector512.Create(-EvidenceTable.Ceiling);
        for (var i = 0; i < terms.Length; i++)
        {
            var sum = sums[i] + terms[i];
            var best = Vector512.MaxNative(bests[i], Vector512<double>.Zero) + terms[i];
            sums[i] = sum;
            bests[i] = best;
            tops = Vector512.MaxNative(tops, Vector512.MaxNative(best, earlier[i] + sum));
        }

        var top = SimdVectors.Largest(tops);
        for (var i = terms.Length * SimdVectors.Count; i < logRatios.Length; i++)
        {
            _blockSum[i] += logRatios[i];
            _blockBest[i] = double.MaxNative(_blockBest[i], 0) + logRatios[i];
            top = double.MaxNative(top, double.MaxNative(_blockBest[i], row[i] + _blockSum[i]));
        }

        return top;
    }

    private readonly void TabulateBlock(int from)
    {
        Array.Clear(_blockSum);
        for (var place = window; place > from; place--)
        {
            var logRatios = _table!.LogRatios(_symbols[place]);
            var rows = _earlier.AsSpan((place - 1) * alternatives, 2 * alternatives);
            var terms = SimdVectors.Of(logRatios);
            var sums = SimdVectors.Of(_blockSum.AsSpan())[..terms.Length];
            var row = SimdVectors.Of(rows)[..terms.Length];
            var later = SimdVectors.Of(rows[alternatives..])[..terms.Length];
            for (var i = 0; i < terms.Length; i++)
            {
                row[i] = Vector512.MaxNative(later[i], sums[i] += terms[i]);
            }
            for (var i = terms.Length * SimdVectors.Count; i < logRatios.Length; i++)
            {
                rows[i] = double.MaxNative(rows[alternatives + i], _blockSum[i] += logRatios[i]);
            }
        }

        Array.Clear(_blockSum);
        Array.Clear(_blockBest);
    }
}
