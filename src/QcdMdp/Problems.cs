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

    private readonly List<string> _shown = [];
    private readonly HashSet<string> _places = [];

    public int Count => _places.Count;

    /// <summary>Keeps the first problem of each place: later ones follow from it.</summary>
    public void Add(string place, InvariantText text)
    {
        var isFirstAtPlace = _places.Add(place);
        if (isFirstAtPlace && _shown.Count < MaxShown)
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

    public void CheckDistribution(string place, IReadOnlyList<double> probabilities)
    {
        for (var i = 0; i < probabilities.Count; i++)
        {
            // Tested here first, so that a table of millions does not format a place for every entry.
            if (probabilities[i] is not (>= 0 and <= 1))
            {
                CheckRange($"{place}[{i}]", probabilities[i], 0, 1);
                return;
            }
        }

        var sum = probabilities.Sum();
        if (Math.Abs(sum - 1) > SumTolerance + (RoundingPerEntry * probabilities.Count))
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
        var notShown = Count - _shown.Count;
        if (notShown > 0)
        {
            lines.Add(Invariant($"There are {notShown} more problems."));
        }

        throw new ScenarioException(lines);
    }
}
