namespace QcdMdp;

/// <summary>What a <see cref="ShopCalendar"/> says of one day.</summary>
/// <param name="Date">The day.</param>
public sealed record CalendarRow(DateOnly Date)
{
    /// <summary>The item, or its part before or after a slash, such as a site. Null for all items.</summary>
    public string? Key { get; init; }

    /// <summary>The values of some of the scenario's drivers.</summary>
    public IReadOnlyDictionary<string, double>? Drivers { get; init; }

    /// <summary>
    /// The name of a holiday, a match or the like. Its effect is learned from the times that it has come.
    /// </summary>
    public string? Event { get; init; }

    /// <summary>True if nobody can buy.</summary>
    public bool? Closed { get; init; }

    /// <summary>The planner's own multiplier of demand, on top of all else.</summary>
    public double? Factor { get; init; }
}
