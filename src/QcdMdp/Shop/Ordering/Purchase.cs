namespace QcdMdp.Ordering;

/// <summary>A line of a purchase order, past or open.</summary>
/// <param name="Key">The item.</param>
/// <param name="Ordered">The day on which it was placed.</param>
/// <param name="UnitsOpen">What is still to come. It is 0 once the line has all come, or has been closed.</param>
public sealed record Purchase(string Key, DateOnly Ordered, int UnitsOpen)
{
    /// <summary>Who it was ordered from. The lines of one supplier teach for all of its items.</summary>
    public string? Supplier { get; init; }

    /// <summary>The day for which it was promised.</summary>
    public DateOnly? Due { get; init; }

    /// <summary>The day on which it came, in whole or in part.</summary>
    public DateOnly? Received { get; init; }
}
