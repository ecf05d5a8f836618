using System.Runtime.Intrinsics;

namespace QcdMdp.Detection;

/// <summary>
/// CUSUM or GLR over the last m + 1 terms, m being the window. Every step takes the same time for each regime.
/// </summary>
/// <remarks>
/// The ring of m + 1 transitions is written one <em>half</em> at a time. So the window is what is left of the present
/// half's old entries, the whole of the other half, and the present half's new entries. A best sum that starts in the
/// last two is found by the usual recursion. For the first there is a table of the best sums from each place to the end
/// of its half, which was filled in, a row at each step, while the other half was being written. Nothing is ever
/// subtracted, so rounding cannot build up and an infinite term does no harm.
/// </remarks>
internal struct WindowedDetector(int alternatives, int window) : ITableDetector
{
    private readonly int[] _symbols = new int[window + 1];
    private readonly long[] _steps = new long[window + 1];

    // By place, then alternative: the best sum that starts after that place and runs to the end of its half.
    // Nothing starts after a half's last place, so those entries stay −∞.
    private readonly double[] _bestSuffixes =
    [
        .. Enumerable.Repeat(double.NegativeInfinity, (window + 1) * alternatives),
    ];

    // By alternative: the sum from the row that was last tabulated to the end of its half.
    private readonly double[] _sumsToEnd = new double[alternatives];

    private RunningSums _sinceOtherHalf = new(alternatives);
    private RunningSums _sinceThisHalf = new(alternatives);
    private EvidenceTable? _table;
    private int _nextPlace;
    private bool _isFull;

    // Where the last step read the table.
    private int _suffixPlace;

    public double Statistic { get; private set; }

    private readonly int Length => window + 1;

    /// <summary>Where the second half begins. With a window of 0 the first is empty.</summary>
    private readonly int Middle => Length / 2;

    private readonly int TransitionsHeld => _isFull ? Length : _nextPlace;

    public void Update(Evidence evidence)
    {
        _table = evidence.Table;
        _symbols[_nextPlace] = evidence.Symbol;
        _steps[_nextPlace] = evidence.Step;
        Take(_nextPlace);
        _suffixPlace = _isFull ? _nextPlace : window;
        Statistic = Math.Min(_sinceOtherHalf.Largest(SuffixesAfter(_suffixPlace)), EvidenceTable.Ceiling);

        _nextPlace++;
        if (_nextPlace == Length)
        {
            _nextPlace = 0;
            _isFull = true;
        }
    }

    /// <remarks>Ties go to the first alternative, and to the latest start.</remarks>
    public readonly (int Alternative, long Step) Estimate()
    {
        var (alternative, startStep) = _sinceOtherHalf.Likeliest(SuffixesAfter(_suffixPlace));
        return (alternative, startStep ?? _steps[StartOfBestSuffix(alternative)]);
    }

    public void Reset()
    {
        Statistic = 0;
        _nextPlace = 0;
        _isFull = false;
        _sinceThisHalf.Clear();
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

        // Taking the other half again tabulates this one, of which only rows for old entries will be read.
        var (start, _) = HalfOf(_nextPlace);
        var (otherStart, otherEnd) = OtherHalfOf(_nextPlace);
        for (var place = otherStart; place < Math.Min(otherEnd, TransitionsHeld); place++)
        {
            Take(place);
        }

        for (var place = start; place < _nextPlace; place++)
        {
            Take(place);
        }
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(Statistic);
        writer.Write(_nextPlace);
        writer.Write(_isFull);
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
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)_nextPlace, (uint)window);
        _isFull = reader.ReadBoolean();
        for (var place = 0; place < TransitionsHeld; place++)
        {
            _symbols[place] = reader.Read7BitEncodedInt();
            _steps[place] = reader.Read7BitEncodedInt64();
        }
    }

    private readonly (int Start, int End) HalfOf(int place) => place < Middle ? (0, Middle) : (Middle, Length);

    private readonly (int Start, int End) OtherHalfOf(int place) => place < Middle ? (Middle, Length) : (0, Middle);

    private readonly Span<double> SuffixesAfter(int place) => _bestSuffixes.AsSpan(place * alternatives, alternatives);

    // Adds the transition at a place to the running sums, and tabulates one row of the other half, from its end back.
    private void Take(int place)
    {
        var (start, _) = HalfOf(place);
        var (otherStart, otherEnd) = OtherHalfOf(place);
        if (place == start)
        {
            (_sinceOtherHalf, _sinceThisHalf) = (_sinceThisHalf, _sinceOtherHalf);
            _sinceThisHalf.Clear();
            Array.Clear(_sumsToEnd);
            if (otherStart == otherEnd)
            {
                _sinceOtherHalf.Clear();
            }
        }

        var logRatios = _table!.LogRatios(_symbols[place]);
        _sinceOtherHalf.Add(logRatios, _steps[place]);
        _sinceThisHalf.Add(logRatios, _steps[place]);
        var placeToTabulate = otherEnd - 1 - (place - start);
        if (placeToTabulate > otherStart && placeToTabulate < TransitionsHeld)
        {
            Tabulate(placeToTabulate);
        }
    }

    // The best sum from a place on either starts there, or is the best that starts after it.
    private readonly void Tabulate(int place)
    {
        var logRatios = _table!.LogRatios(_symbols[place]);
        var bestFromHere = SuffixesAfter(place - 1);
        var bestAfterHere = SuffixesAfter(place);
        var terms = SimdVectors.Of(logRatios);
        var sums = SimdVectors.Of(_sumsToEnd.AsSpan())[..terms.Length];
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
            _sumsToEnd[i] += logRatios[i];
            bestFromHere[i] = double.MaxNative(bestAfterHere[i], _sumsToEnd[i]);
        }
    }

    // The best sum after a place never rises with the place, and first falls at its own start. So halving finds that.
    private readonly int StartOfBestSuffix(int alternative)
    {
        var best = SuffixesAfter(_suffixPlace)[alternative];
        var (before, fallen) = (_suffixPlace, HalfOf(_suffixPlace).End - 1);
        while (fallen - before > 1)
        {
            var between = (before + fallen) / 2;
            (before, fallen) = SuffixesAfter(between)[alternative] < best ? (before, between) : (between, fallen);
        }

        return fallen;
    }
}
