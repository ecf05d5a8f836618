namespace QcdMdp.Calendars;

/// <summary>What a log has shown of one driver.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Scale">How its values are measured.</param>
/// <param name="Effect">
/// The logarithm of what a distance of 1 multiplies demand by. For a price, the elasticity.
/// </param>
/// <param name="UsualPrices">For a price: each item's at the log's end, for a key that has yet to see one.</param>
internal sealed record LearnedDriver(
    string Name,
    DriverScale Scale,
    Effect Effect,
    IReadOnlyDictionary<string, double> UsualPrices
);
