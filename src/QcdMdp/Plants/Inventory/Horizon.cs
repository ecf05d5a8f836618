namespace QcdMdp.Inventory;

/// <summary>What becomes of an item's usual level, over one span of periods ahead.</summary>
/// <param name="Growth">The share by which it grows, whatever its past.</param>
/// <param name="ToRecentAverage">
/// The share of the way that it moves to its recent average. Below 0, a trend carries on.
/// </param>
/// <param name="ToLongAverage">The same for its average of a hundred periods or more.</param>
/// <param name="Spread">
/// What the variance of the total up to then is multiplied by, as far as it is beyond Poisson.
/// </param>
/// <param name="SurgeChance">The chance that a rise takes that total far beyond its range.</param>
/// <param name="SurgeHeight">What it then adds to each period on average, in multiples of the long average.</param>
internal sealed record Horizon(
    double Growth,
    double ToRecentAverage,
    double ToLongAverage,
    double Spread,
    double SurgeChance,
    double SurgeHeight
)
{
    /// <summary>The level stays, and scatters as the forecaster by itself expects.</summary>
    public static Horizon Plain { get; } = new(0, 0, 0, Spread: 1, 0, 0);

    /// <summary>How far a level moves, given how far two of its averages are above it.</summary>
    public double MoveOf(double level, double toRecent, double toLong) =>
        (Growth * level) + (ToRecentAverage * toRecent) + (ToLongAverage * toLong);
}
