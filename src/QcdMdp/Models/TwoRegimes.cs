namespace QcdMdp.Models;

/// <summary>The paper's main case, a single change between two known regimes, which can be priced exactly.</summary>
internal static class TwoRegimes
{
    /// <summary>The regime in force at the start.</summary>
    public const int Before = 0;

    /// <summary>The regime after the change.</summary>
    public const int After = 1;

    /// <summary>About the rounding error of a sum of probabilities.</summary>
    private const double NegligibleProbability = 1e-16;

    /// <summary>The outcomes of a row that have a chance worth counting in either regime.</summary>
    public static IEnumerable<(int Next, int Symbol)> LikelyOutcomes(Model model, int row) =>
        model
            .Outcomes(row)
            .Where(outcome =>
                model.Probability[Before][outcome.Symbol] > NegligibleProbability
                || model.Probability[After][outcome.Symbol] > NegligibleProbability
            );

    public static (int Next, int Symbol)[][] LikelyOutcomesByRow(Model model) =>
        [.. Enumerable.Range(0, model.Rows).Select(row => LikelyOutcomes(model, row).ToArray())];

    /// <summary>The likely outcomes of all rows. Counting stops once it has passed <paramref name="limit"/>.</summary>
    public static long CountLikelyOutcomes(Model model, long limit)
    {
        var count = 0L;
        for (var row = 0; row < model.Rows && count <= limit; row++)
        {
            count += LikelyOutcomes(model, row).Count();
        }

        return count;
    }
}
