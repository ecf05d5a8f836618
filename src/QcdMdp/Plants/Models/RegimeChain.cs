namespace QcdMdp.Models;

/// <summary>How the regime moves: a Markov chain that takes one step before each transition of the plant.</summary>
internal sealed class RegimeChain
{
    // By the regime before, then the regime after.
    private readonly double[] _probabilities;

    /// <param name="rows">A valid <see cref="Scenario.RegimeTransitions"/>.</param>
    public RegimeChain(IReadOnlyList<IReadOnlyList<double>> rows)
    {
        Regimes = rows.Count;
        _probabilities = [.. rows.SelectMany(Normalised)];

        static IEnumerable<double> Normalised(IReadOnlyList<double> row)
        {
            var total = row.Sum();
            return row.Select(probability => probability / total);
        }
    }

    public int Regimes { get; }

    /// <summary>Null if the scenario's regimes do not recur.</summary>
    public static RegimeChain? Of(Scenario scenario) => scenario.RegimeTransitions is { } rows ? new(rows) : null;

    /// <summary>The chance of each regime, one step after a given one.</summary>
    public ReadOnlySpan<double> From(int regime) => _probabilities.AsSpan(regime * Regimes, Regimes);

    /// <summary>The chance that a regime lasts for one more step.</summary>
    public double Staying(int regime) => _probabilities[regime * (Regimes + 1)];

    /// <summary>The chance that the next step is in a regime, given the chances for the last step.</summary>
    public double Predict(ReadOnlySpan<double> belief, int regime)
    {
        var chance = 0.0;
        for (var before = 0; before < belief.Length; before++)
        {
            chance += belief[before] * _probabilities[(before * belief.Length) + regime];
        }

        return chance;
    }

    /// <summary>The mean, one step after a regime, of a figure that is given by regime.</summary>
    public double ExpectAfter(int regime, ReadOnlySpan<double> figures)
    {
        var chances = From(regime);
        var mean = 0.0;
        for (var after = 0; after < chances.Length; after++)
        {
            mean += chances[after] * figures[after];
        }

        return mean;
    }
}
