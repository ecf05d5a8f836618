namespace QcdMdp;

/// <summary>Gathers everything wrong with a scenario, so that it is all reported at once.</summary>
internal sealed class Problems
{
    private const int MostShown = 40;
    private readonly List<string> _found = [];
    private readonly HashSet<string> _places = [];

    public int Count => _places.Count;

    /// <summary>Keeps the first problem of each place: later ones follow from it.</summary>
    public void Add(string place, InvariantText text)
    {
        if (_places.Add(place) && _found.Count < MostShown)
        {
            _found.Add($"{place} {Invariant(text)}");
        }
    }

    public bool Range(string place, double? value, double min, double max)
    {
        if (value is null || (value >= min && value <= max))
        {
            return true;
        }
        Add(place, $"is {value}, but must be from {min} to {max}.");
        return false;
    }

    public void Probability(string place, double? value)
    {
        if (value is not (null or (> 0 and < 1)))
        {
            Add(place, $"is {value}, but must be above 0 and below 1.");
        }
    }

    /// <summary>Allows for rounding to six places, as in three times 0.333333.</summary>
    public void Distribution(string place, IReadOnlyList<double> probabilities)
    {
        for (var i = 0; i < probabilities.Count; i++)
        {
            if (probabilities[i] is not (>= 0 and <= 1))
            {
                Range($"{place}[{i}]", probabilities[i], 0, 1);
                return;
            }
        }

        var sum = probabilities.Sum();
        if (Math.Abs(sum - 1) > 1e-5 + (5e-7 * probabilities.Count))
        {
            Add(place, $"sums to {sum:G6}. Make the probabilities sum to 1.");
        }
    }

    public void ThrowIfAny()
    {
        if (Count > 0)
        {
            throw new ScenarioException(
                Count > _found.Count
                    ? [.. _found, Invariant($"There are {Count - _found.Count} more problems.")]
                    : _found
            );
        }
    }
}
