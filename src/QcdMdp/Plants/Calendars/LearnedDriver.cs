namespace QcdMdp.Calendars;

/// <summary>What a log has shown of one driver.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Scale">How its values are measured.</param>
/// <param name="Effect">
/// The logarithm of what a distance of 1 multiplies demand by. For a price, the elasticity.
/// </param>
internal sealed record LearnedDriver(string Name, DriverScale Scale, Effect Effect)
{
    /// <summary>
    /// For a price: what is added to the effect above the usual one. It cancels it where rises are only inflation.
    /// </summary>
    public Effect? OfRise { get; init; }

    /// <summary>
    /// For a price: each item's usual one at the log's start and at its end, for a key that has seen none.
    /// </summary>
    public IReadOnlyDictionary<string, (double First, double Last)> UsualPrices { get; init; } =
        new Dictionary<string, (double, double)>();
}
