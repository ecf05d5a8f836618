using System.Runtime.Intrinsics;

namespace QcdMdp.Detection;

/// <summary>
/// CUSUM or GLR over the last m + 1 terms, m being the window, in O(1) amortised time for each regime.
/// </summary>
/// <remarks>
/// Time is cut into blocks of m + 1 steps. The best sum starts either in the present block, where the usual recursion
/// finds it, or in the previous one, whose best sums from each place onwards were tabulated when it ended. Nothing is
/// ever subtracted, so rounding cannot build up and an infinite term does no harm.
/// </remarks>
internal struct WindowedDetector(int alternatives, int window) : ITableDetector
{
    // A ring of the last m + 1 transitions, indexed by place in the block.
    private readonly int[] _symbols = new int[window + 1];
    private readonly long[] _steps = new long[window + 1];

    // By place, then alternative: the best sum that starts after that place of the previous block and runs to its end.
    // Nothing starts after the last place, so its entries stay −∞.
    private readonly double[] _bestSuffixes =
    [
        .. Enumerable.Repeat(double.NegativeInfinity, (window + 1) * alternatives),
    ];

    // By alternative: the sum of the present block so far, and the best sum that starts within it and ends now.
    private readonly double[] _blockSums = new double[alternatives];
    private readonly double[] _blockCusums = new double[alternatives];
    private EvidenceTable? _table;
    private int _nextPlace;
    private bool _hasPreviousBlock;

    public double Statistic { get; private set; }

    private readonly int BlockLength => window + 1;

    private readonly int TransitionsHeld => _hasPreviousBlock ? BlockLength : _nextPlace;

    public void Update(Evidence evidence)
    {
        _table = evidence.Table;
        _symbols[_nextPlace] = evidence.Symbol;
        _steps[_nextPlace] = evidence.Step;
        var largestSum = AddToBlock(evidence.LogRatios, _nextPlace);
        Statistic = Math.Min(largestSum, EvidenceTable.Ceiling);

        _nextPlace++;
        if (_nextPlace >= BlockLength)
        {
            _nextPlace = 0;
            _hasPreviousBlock = true;
            CloseBlock(firstPlaceNeeded: 0);
        }
    }

    /// <remarks>Needed only at an alarm, so it tries every alternative and start.</remarks>
    public readonly (int Alternative, long Step) Estimate()
    {
        var largestSum = double.NegativeInfinity;
        var estimate = (Alternative: 0, Step: 0L);
        for (var alternative = 0; alternative < alternatives; alternative++)
        {
            var sum = 0.0;
            for (var stepsBack = 1; stepsBack <= TransitionsHeld; stepsBack++)
            {
                var place = (_nextPlace - stepsBack + BlockLength) % BlockLength;
                sum += _table!.LogRatios(_symbols[place])[alternative];
                if (sum > largestSum)
                {
                    largestSum = sum;
                    estimate = (alternative, _steps[place]);
                }
            }
        }

        return estimate;
    }

    public void Reset()
    {
        Statistic = 0;
        _nextPlace = 0;
        _hasPreviousBlock = false;
        Array.Fill(_bestSuffixes, double.NegativeInfinity);
        Array.Clear(_blockSums);
        Array.Clear(_blockCusums);
    }

    /// <summary>
    /// Rebuilds the sums from the ring, by the same operations in the same order, so to the same bits.
    /// </summary>
    public void Resume(EvidenceTable table)
    {
        _table = table;
        for (var place = 0; place < TransitionsHeld; place++)
        {
            var symbol = table.Model.FromSaved(_symbols[place]);
            if (symbol < 0 || symbol >= table.Model.Symbols)
            {
                throw new FormatException("The window holds a transition that the model does not have.");
            }

            _symbols[place] = symbol;
        }

        if (_hasPreviousBlock)
        {
            CloseBlock(firstPlaceNeeded: _nextPlace);
        }

        for (var place = 0; place < _nextPlace; place++)
        {
            AddToBlock(table.LogRatios(_symbols[place]), place);
        }
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(Statistic);
        writer.Write(_nextPlace);
        writer.Write(_hasPreviousBlock);
        for (var place = 0; place < TransitionsHeld; place++)
        {
            writer.Write7BitEncodedInt(_table!.Model.ToSaved(_symbols[place]));
            writer.Write7BitEncodedInt64(_steps[place]);
        }
    }

    public void Load(BinaryReader reader)
    {
        Statistic = reader.ReadDouble();
        _nextPlace = reader.ReadInt32();
        _hasPreviousBlock = reader.ReadBoolean();
        for (var place = 0; place < TransitionsHeld; place++)
        {
            _symbols[place] = reader.Read7BitEncodedInt();
            _steps[place] = reader.Read7BitEncodedInt64();
        }
    }

    /// <summary>Takes the terms at a place of the present block, and returns the largest sum in the window.</summary>
    private readonly double AddToBlock(ReadOnlySpan<double> logRatios, int place)
    {
        var suffixesAtPlace = _bestSuffixes.AsSpan(place * alternatives, alternatives);
        var terms = SimdVectors.Of(logRatios);
        var suffixes = SimdVectors.Of(suffixesAtPlace)[..terms.Length];
        var sums = SimdVectors.Of(_blockSums.AsSpan())[..terms.Length];
        var cusums = SimdVectors.Of(_blockCusums.AsSpan())[..terms.Length];
        var largestByLane = Vector512.Create(-EvidenceTable.Ceiling);
        for (var i = 0; i < terms.Length; i++)
        {
            var sum = sums[i] + terms[i];
            var cusum = Vector512.MaxNative(cusums[i], Vector512<double>.Zero) + terms[i];
            sums[i] = sum;
            cusums[i] = cusum;
            var fromPreviousBlock = suffixes[i] + sum;
            largestByLane = Vector512.MaxNative(largestByLane, Vector512.MaxNative(cusum, fromPreviousBlock));
        }

        // The same for the alternatives that do not fill a vector.
        var largest = SimdVectors.Largest(largestByLane);
        for (var i = terms.Length * SimdVectors.Lanes; i < logRatios.Length; i++)
        {
            _blockSums[i] += logRatios[i];
            _blockCusums[i] = double.MaxNative(_blockCusums[i], 0) + logRatios[i];
            var fromPreviousBlock = suffixesAtPlace[i] + _blockSums[i];
            largest = double.MaxNative(largest, double.MaxNative(_blockCusums[i], fromPreviousBlock));
        }

        return largest;
    }

    /// <summary>
    /// Tabulates the best suffixes of the block in the ring, from its end back, and starts a new one.
    /// </summary>
    private readonly void CloseBlock(int firstPlaceNeeded)
    {
        // The block's sums are finished with, so their array is borrowed for the sums from each place to the end.
        var sumsToEnd = _blockSums;
        Array.Clear(sumsToEnd);
        for (var place = window; place > firstPlaceNeeded; place--)
        {
            // The best sum from this place on either starts here, or is the best that starts after it.
            var logRatios = _table!.LogRatios(_symbols[place]);
            var bestFromHere = _bestSuffixes.AsSpan((place - 1) * alternatives, alternatives);
            var bestAfterHere = _bestSuffixes.AsSpan(place * alternatives, alternatives);
            var terms = SimdVectors.Of(logRatios);
            var sums = SimdVectors.Of(sumsToEnd.AsSpan())[..terms.Length];
            var fromHere = SimdVectors.Of(bestFromHere)[..terms.Length];
            var afterHere = SimdVectors.Of(bestAfterHere)[..terms.Length];
            for (var i = 0; i < terms.Length; i++)
            {
                var sum = sums[i] + terms[i];
                sums[i] = sum;
                fromHere[i] = Vector512.MaxNative(afterHere[i], sum);
            }

            for (var i = terms.Length * SimdVectors.Lanes; i < logRatios.Length; i++)
            {
                sumsToEnd[i] += logRatios[i];
                bestFromHere[i] = double.MaxNative(bestAfterHere[i], sumsToEnd[i]);
            }
        }

        Array.Clear(_blockSums);
        Array.Clear(_blockCusums);
    }
}
