namespace QcdMdp.Models;

/// <summary>The outcomes that have a chance worth counting in some regime.</summary>
internal static class LikelyOutcomes
{
    /// <summary>About the rounding error of a sum of probabilities.</summary>
    private const double NegligibleProbability = 1e-16;

    public static (int Next, int Symbol)[][] LikelyOutcomesByRow(this Model model) =>
        [.. Enumerable.Range(0, model.Rows).Select(row => OfRow(model, row).ToArray())];

    /// <summary>Those of all rows. Counting stops once it has passed <paramref name="limit"/>.</summary>
    public static long CountLikelyOutcomes(this Model model, long limit)
    {
        var count = 0L;
        for (var row = 0; row < model.Rows && count <= limit; row++)
        {
            count += OfRow(model, row).Count();
        }

        return count;
    }

    private static IEnumerable<(int Next, int Symbol)> OfRow(Model model, int row) =>
        model.Outcomes(row).Where(outcome => IsLikely(model, outcome.Symbol));

    private static bool IsLikely(Model model, int symbol)
    {
        foreach (var ofRegime in model.Probability)
        {
            if (ofRegime[symbol] > NegligibleProbability)
            {
                return true;
            }
        }

        return false;
    }
}
