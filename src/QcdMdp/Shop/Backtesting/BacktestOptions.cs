namespace QcdMdp.Backtesting;

/// <summary>How a backtest is run.</summary>
public sealed record BacktestOptions
{
    /// <summary>
    /// The periods at the start of each item that are seen in full and cost nothing. Left out: a quarter of the longest
    /// series, up to 90.
    /// </summary>
    public int? WarmUp { get; init; }

    /// <summary>
    /// A plan of your own to compare, under its controller's name. It must be for inventory, with the same lead times.
    /// </summary>
    public Plan? Challenger { get; init; }

    /// <summary>
    /// Whether seasons and priors are learned across the items, again and again from what has been sold so far. A
    /// scenario that has <see cref="Scenario.Learned"/> is always used as it is.
    /// </summary>
    public bool Fit { get; init; } = true;

    /// <summary>The most threads to use. The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}
