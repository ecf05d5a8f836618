using System.Globalization;

namespace QcdMdp.Discovery;

/// <summary>
/// The regimes of a fit in the order of a scenario, with their chain and the sentences that describe them.
/// </summary>
internal sealed class FoundRegimes(RegimeSearch.Found found)
{
    /// <summary>The fit's number for each regime of the scenario.</summary>
    public int[] Order { get; } = found.Fit.Order();

    /// <summary>Null if there is one regime.</summary>
    public double[][]? Chain => Order.Length == 1 ? null : [.. Order.Select(ChainFrom)];

    public static double Rounded(double value, int digits = DiscoveryTuning.Digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <param name="names">The regimes' names, in the scenario's order.</param>
    /// <param name="unit">What the log's steps are called.</param>
    public IEnumerable<string> Sentences(IReadOnlyList<string> names, string unit)
    {
        var (steps, withRegimes, withOne) = found.HeldOut;
        if (Order.Length == 1)
        {
            yield return "Found 1 regime.";
            yield return Invariant($"On the last {steps} {unit}, held out, the log-likelihood is {withOne:F4} a step.");
            yield break;
        }

        yield return Invariant($"Found {Order.Length} regimes. A new key starts in the first.");
        foreach (var (place, regime) in Order.Index())
        {
            var stay = 1 / (1 - ChainFrom(regime)[place]);
            var share = 100 * found.Fit.Shares[regime];
            yield return Invariant($"{names[place]} holds for {share:F0}% of the time, {stay:F0} {unit} at a stretch.");
        }

        yield return Invariant(
            $"On the last {steps} {unit}, held out, the log-likelihood is {withRegimes:F4} a step, "
                + $"against {withOne:F4} with one regime."
        );
        if (!found.IsLastNeeded || withRegimes <= withOne)
        {
            yield return "The log gives little support to so many regimes. Try fewer, or a longer log.";
        }
    }

    private double[] ChainFrom(int regime) =>
        [.. Order.Select(after => Rounded(found.Fit.Chain[(regime * Order.Length) + after]))];
}
