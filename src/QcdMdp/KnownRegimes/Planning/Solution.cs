namespace QcdMdp.Planning;

/// <summary>
/// The best policy for one regime that lasts for ever. With seasonality, the lists hold one run of states for each
/// phase.
/// </summary>
public sealed class Solution
{
    internal Solution(int[] policy, double[] values, double errorBound, int iterations, bool converged)
    {
        Policy = policy;
        Values = values;
        ErrorBound = errorBound;
        Iterations = iterations;
        Converged = converged;
    }

    /// <summary>The action for each state. Ties go to the lowest.</summary>
    public IReadOnlyList<int> Policy { get; }

    /// <summary>The expected discounted cost from each state.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>No value is further than this from the optimum.</summary>
    public double ErrorBound { get; }

    /// <summary>The Bellman backups made.</summary>
    public int Iterations { get; }

    /// <summary>False if the iterations ran out before <see cref="ErrorBound"/> reached the tolerance.</summary>
    public bool Converged { get; }
}
