namespace QcdMdp.Inventory;

/// <summary>A shelf with lost sales: what it holds, what it costs and how it is supplied.</summary>
public sealed record InventorySettings
{
    /// <summary>The longest <see cref="LeadTime"/>, in periods.</summary>
    public const int MaxLeadTime = 100;

    /// <summary>A sanity limit: beyond any real price, and far from overflow when summed.</summary>
    private const double MaxCost = 1e12;

    /// <summary>The largest pack or minimum order. It keeps <see cref="SmallestOrder"/> within an int.</summary>
    private const double MaxOrderUnit = 1e8;

    /// <summary>
    /// The paper's N: the most that stock plus orders may reach. Only the adaptive controller can do without.
    /// </summary>
    public int? Capacity { get; init; }

    /// <summary>The paper's c: the cost of each unit ordered.</summary>
    public double UnitCost { get; init; }

    /// <summary>The paper's h: the cost of each unit left at the end of a period.</summary>
    public required double HoldingCost { get; init; }

    /// <summary>The paper's p: the cost of each unit of demand lost.</summary>
    public required double ShortageCost { get; init; }

    /// <summary>The cost of placing an order, whatever its size.</summary>
    public double OrderCost { get; init; }

    /// <summary>Orders are multiples of this.</summary>
    public int PackSize { get; init; } = 1;

    /// <summary>An order is nothing, or at least this.</summary>
    public int MinimumOrder { get; init; }

    /// <summary>An order placed in period t is on the shelf in period t + <see cref="LeadTime"/>.</summary>
    public int LeadTime { get; init; }

    /// <summary>The minimum order rounded up to whole packs, and at least one pack.</summary>
    internal int SmallestOrder => (Math.Max(MinimumOrder, 1) + PackSize - 1) / PackSize * PackSize;

    /// <summary>The capacity, or where there is none the most units that an observation can name.</summary>
    internal int Limit => Capacity ?? ObservationRules.MaxUnits;

    internal double CostOfOrder(int units) => units == 0 ? 0 : OrderCost + (UnitCost * units);

    /// <summary>
    /// The legal order nearest to the one wanted that fits on top of <paramref name="position"/> (stock plus orders).
    /// </summary>
    internal int LegalOrder(double wanted, long position)
    {
        var packsThatFit = Math.Max(0, Limit - position) / PackSize;
        var largestOrder = packsThatFit * PackSize;
        if (wanted <= 0 || largestOrder < SmallestOrder)
        {
            return 0;
        }

        var nearestPacks = Math.Floor((wanted / PackSize) + 0.5);
        return (int)Math.Clamp(nearestPacks * PackSize, SmallestOrder, largestOrder);
    }

    /// <summary>Why the stock figures of an observation cannot be right for this shelf, or null.</summary>
    internal string? Refusal(in Observation observation)
    {
        const string NegativeCure = "Stock cannot be negative.";
        const string ExcessCure = "Correct the count, or raise inventory.capacity.";
        var limit = Limit;

        // As unsigned, a negative number is huge, so one comparison checks both ends of a range.
        var opening = observation.State;
        if ((uint)opening > limit)
        {
            return ObservationRules.OutOfRange("state", opening, limit, opening < 0 ? NegativeCure : ExcessCure);
        }

        var closing = observation.NextState.GetValueOrDefault();
        if ((uint)closing > limit)
        {
            return ObservationRules.OutOfRange("nextState", closing, limit, closing < 0 ? NegativeCure : ExcessCure);
        }

        var received = observation.Action.GetValueOrDefault();
        var room = limit - opening;
        if ((uint)received > room)
        {
            var cure = received < 0 ? "Give the units received." : "More does not fit on the shelf. " + ExcessCure;
            return ObservationRules.OutOfRange("action", received, room, cure);
        }

        return null;
    }

    internal void Check(Problems problems, string place)
    {
        problems.CheckRange($"{place}.capacity", Capacity, 1, ObservationRules.MaxUnits);
        problems.CheckRange($"{place}.unitCost", UnitCost, 0, MaxCost);
        problems.CheckRange($"{place}.holdingCost", HoldingCost, 0, MaxCost);
        problems.CheckRange($"{place}.shortageCost", ShortageCost, 0, MaxCost);
        problems.CheckRange($"{place}.orderCost", OrderCost, 0, MaxCost);
        problems.CheckRange($"{place}.leadTime", LeadTime, 0, MaxLeadTime);
        var isPackValid = problems.CheckRange($"{place}.packSize", PackSize, 1, MaxOrderUnit);
        var isMinimumValid = problems.CheckRange($"{place}.minimumOrder", MinimumOrder, 0, MaxOrderUnit);
        if (isPackValid && isMinimumValid && Capacity > 0 && SmallestOrder > Capacity)
        {
            problems.Add(
                place,
                $"allows no order: the smallest is {SmallestOrder}, and capacity is {Capacity}. "
                    + $"Lower packSize or minimumOrder, or raise capacity."
            );
        }
    }
}
