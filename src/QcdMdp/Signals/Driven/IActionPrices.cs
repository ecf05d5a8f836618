namespace QcdMdp.Driven;

/// <summary>
/// What a look ahead has found out about the first actions, each known by its place in the state's list.
/// </summary>
internal interface IActionPrices
{
    /// <summary>The place of the best.</summary>
    int Best { get; }

    /// <summary>The expected cost of an action and the steps after it. Later steps count for less and less.</summary>
    double CostOf(int place);

    /// <summary>
    /// What a cost counts for at each step ahead. It tapers, so that the horizon is no cliff to plan for.
    /// </summary>
    static double[] Weights(int horizon) =>
        [.. Enumerable.Range(0, horizon).Select(ahead => 1 - ((double)ahead / horizon))];
}
