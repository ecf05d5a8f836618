namespace QcdMdp.Calendars;

/// <summary>One item's record of something that moves its demand, such as its price.</summary>
/// <param name="Name">As in <see cref="Scenario.Drivers"/>.</param>
/// <param name="Values">One for each of the item's periods. NaN where nothing is said.</param>
public sealed record DriverSeries(string Name, IReadOnlyList<double> Values)
{
    /// <summary>
    /// False if a value was recorded only because something sold. To know it ahead would be to know of that sale, so
    /// a backtest or a replay expects the latest value to hold.
    /// </summary>
    public bool IsKnownAhead { get; init; } = true;
}
