using QcdMdp.Calendars;

namespace QcdMdp.Inventory;

/// <summary>One item's recorded demand, period by period.</summary>
/// <param name="Key">The item.</param>
/// <param name="Demand">
/// The units demanded in each period from the item's first, which is step 1. Null where it is not known.
/// </param>
public sealed record DemandSeries(string Key, IReadOnlyList<int?> Demand)
{
    /// <summary>When each period began, where the record has dates.</summary>
    public IReadOnlyList<DateTimeOffset>? Times { get; init; }

    /// <summary>
    /// For each period, true if nobody could buy. Its demand is 0 and says nothing. Null if there is no such period.
    /// </summary>
    public IReadOnlyList<bool>? Closed { get; init; }

    /// <summary>
    /// For each period, false if the item ran out, so that its demand is only a floor. Null if it never did.
    /// </summary>
    public IReadOnlyList<bool>? InStock { get; init; }

    /// <summary>How many periods of the whole record come before the item's first.</summary>
    public int Offset { get; init; }

    /// <summary>
    /// The periods that ended with an empty shelf. In those, true demand may have been higher than recorded.
    /// </summary>
    public int StockOuts { get; init; }

    /// <summary>What else was recorded of each period, such as a price.</summary>
    public IReadOnlyList<DriverSeries> Drivers { get; init; } = [];

    /// <summary>
    /// An observation of this item, with the drivers of its step and those that were known of later ones.
    /// </summary>
    /// <param name="observation">A transition or a request.</param>
    /// <param name="periodsAhead">The most periods to give in <see cref="Observation.Ahead"/>.</param>
    public Observation WithDrivers(in Observation observation, int periodsAhead)
    {
        if (Drivers.Count == 0)
        {
            return observation;
        }

        var index = (int)Math.Clamp(observation.Step, 0, Demand.Count) - 1;
        var count = Math.Clamp(periodsAhead, 0, Demand.Count - 1 - index);
        return observation with
        {
            Drivers = observation.Action is null ? null : DriversIn(index),
            Ahead = count == 0 ? null : new DriverValues.Ahead(Drivers, index, count),
        };
    }

    internal DriverValues? DriversIn(int index) => Drivers.Count == 0 ? null : new DriverValues(Drivers, index, index);
}
