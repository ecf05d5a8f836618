namespace QcdMdp.Models;

/// <summary>Rows of probabilities by next state, of which only the entries that are not zero are kept.</summary>
internal sealed class SparseRows
{
    /// <summary>A longer row is searched by halves.</summary>
    private const int LongestScannedRow = 16;

    // Row r is the entries from _starts[r] up to _starts[r + 1], in order of next state.
    private readonly int[] _starts;
    private readonly int[] _nextStates;
    private readonly double[] _probabilities;

    /// <param name="rows">The entries of each row, in any order. Those of one next state are added up.</param>
    /// <param name="maxEntries">The most entries to keep.</param>
    /// <exception cref="ScenarioException">There are more.</exception>
    public SparseRows(IEnumerable<IEnumerable<(int Next, double Probability)>> rows, int maxEntries)
    {
        List<int> starts = [0];
        List<int> nextStates = [];
        List<double> probabilities = [];
        foreach (var row in rows)
        {
            foreach (var (next, probability) in InOrder(row))
            {
                var repeatsLast = nextStates.Count > starts[^1] && nextStates[^1] == next;
                if (repeatsLast)
                {
                    probabilities[^1] += probability;
                }
                else
                {
                    nextStates.Add(next);
                    probabilities.Add(probability);
                }
            }

            starts.Add(nextStates.Count);
            if (nextStates.Count > maxEntries)
            {
                throw new ScenarioException(
                    Invariant($"transitions has more than {maxEntries} entries that are not 0. Merge states.")
                );
            }
        }

        _starts = [.. starts];
        _nextStates = [.. nextStates];
        _probabilities = [.. probabilities];
    }

    public int EntryCount => _nextStates.Length;

    /// <summary>The number of a row's first entry, counted over all rows.</summary>
    public int FirstEntry(int row) => _starts[row];

    public ReadOnlySpan<int> NextStates(int row) => _nextStates.AsSpan(_starts[row].._starts[row + 1]);

    public ReadOnlySpan<double> Probabilities(int row) => _probabilities.AsSpan(_starts[row].._starts[row + 1]);

    public IEnumerable<(int Next, double Probability)> Entries(int row)
    {
        for (var entry = _starts[row]; entry < _starts[row + 1]; entry++)
        {
            yield return (_nextStates[entry], _probabilities[entry]);
        }
    }

    /// <summary>The mean, over a row's next states, of a figure that is given by state.</summary>
    public double MeanOf(int row, ReadOnlySpan<double> byState)
    {
        var mean = 0.0;
        for (var entry = _starts[row]; entry < _starts[row + 1]; entry++)
        {
            mean += _probabilities[entry] * byState[_nextStates[entry]];
        }

        return mean;
    }

    /// <summary>The number of the entry for a next state, counted over all rows. Negative if there is none.</summary>
    public int Find(int row, int next)
    {
        var first = _starts[row];
        var end = _starts[row + 1];
        if (end - first > LongestScannedRow)
        {
            return Array.BinarySearch(_nextStates, first, end - first, next);
        }

        // Where a transition leads is unpredictable, so counting the entries before it beats branching on each.
        var found = first;
        for (var entry = first; entry < end; entry++)
        {
            found += _nextStates[entry] < next ? 1 : 0;
        }

        return found < end && _nextStates[found] == next ? found : -1;
    }

    /// <summary>The row and next state of an entry.</summary>
    public (int Row, int Next) Locate(int entry)
    {
        // Empty rows share their start with the row after them.
        var found = Array.BinarySearch(_starts, entry);
        var row = found < 0 ? ~found - 1 : found;
        while (_starts[row + 1] == entry)
        {
            row++;
        }

        return (row, _nextStates[entry]);
    }

    /// <summary>A row with its zeros.</summary>
    public double[] Dense(int row, int states)
    {
        var dense = new double[states];
        foreach (var (next, probability) in Entries(row))
        {
            dense[next] = probability;
        }

        return dense;
    }

    // The entries that are not zero. The sort keeps the order of equals, on which their sum's last bit depends.
    private static List<(int Next, double Probability)> InOrder(IEnumerable<(int Next, double Probability)> row)
    {
        List<(int Next, double Probability)> entries = [];
        var isSorted = true;
        foreach (var entry in row)
        {
            if (entry.Probability != 0)
            {
                isSorted &= entries.Count == 0 || entries[^1].Next <= entry.Next;
                entries.Add(entry);
            }
        }

        return isSorted ? entries : [.. entries.OrderBy(entry => entry.Next)];
    }
}
