namespace QcdMdp;

/// <summary>
/// Gathers everything wrong with a scenario, so that it is all reported at once. A problem is a sentence that starts
/// with its <em>place</em> in the file, such as <c>regimes[1].demand.mean</c>.
/// </summary>
internal sealed class Problems
{
    /// <summary>About a screenful. The rest are only counted.</summary>
    private const int MaxShown = 40;

    /// <summary>How far any list of probabilities may be from summing to 1.</summary>
    private const double SumTolerance = 1e-5;

    /// <summary>
    /// What each entry adds to that: the error of rounding to six places, as in three times 0.333333.
    /// </summary>
    private const double RoundingPerEntry = 5e-7;

    /// <summary>Far above the rounding error of adding doubles, and far below any slip of a person's.</summary>
    private const double AdditionError = 1e-12;

    private readonly List<string> _shown = [];
    private readonly HashSet<string> _places = [];

    /// <summary>Also counts a further problem at one place, so that a step can tell whether it has found any.</summary>
    public int Count { get; private set; }

    /// <summary>False once further problems are only counted, so that a costly cure need not be worked out.</summary>
    public bool HasRoom => _shown.Count < MaxShown;

    /// <summary>Keeps the first problem of each place: later ones follow from it.</summary>
    public void Add(string place, InvariantText text)
    {
        Count++;
        var isFirstAtPlace = _places.Add(place);
        if (isFirstAtPlace && HasRoom)
        {
            _shown.Add($"{place} {Invariant(text)}");
        }
    }

    /// <returns>True if the value is left out or within the range. NaN is not.</returns>
    public bool CheckRange(string place, double? value, double min, double max)
    {
        if (value is null || (value >= min && value <= max))
        {
            return true;
        }

        Add(place, $"is {value}, but must be from {min} to {max}.");
        return false;
    }

    public void CheckProbability(string place, double? value)
    {
        var isValid = value is null or (> 0 and < 1);
        if (!isValid)
        {
            Add(place, $"is {value}, but must be above 0 and below 1.");
        }
    }

    public void CheckDistribution(string place, IReadOnlyList<double> probabilities) =>
        CheckDistribution(place, probabilities.Index(), probabilities.Count);

    /// <param name="place">The list's place.</param>
    /// <param name="entries">Its entries, of which those that are 0 may be left out.</param>
    /// <param name="entriesRounded">How many may carry an error of rounding.</param>
    public void CheckDistribution(string place, IEnumerable<(int Index, double Value)> entries, int entriesRounded)
    {
        var sum = 0.0;
        foreach (var (index, probability) in entries)
        {
            // Tested here first, so that a table of millions does not format a place for every entry. Parts of one
            // entry that were added up may pass 1 by a rounding.
            if (probability is not (>= 0 and <= 1 + AdditionError))
            {
                CheckRange($"{place}[{index}]", probability, 0, 1);
                return;
            }

            sum += probability;
        }

        if (Math.Abs(sum - 1) > SumTolerance + (RoundingPerEntry * entriesRounded))
        {
            Add(place, $"sums to {sum:G6}. Make the probabilities sum to 1.");
        }
    }

    public void ThrowIfAny()
    {
        if (Count == 0)
        {
            return;
        }

        List<string> lines = [.. _shown];
        var notShown = _places.Count - _shown.Count;
        if (notShown > 0)
        {
            lines.Add(Invariant($"There are {notShown} more problems."));
        }

        throw new ScenarioException(lines);
    }
}
