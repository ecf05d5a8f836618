namespace QcdMdp.Inventory;

/// <summary>A shelf with lost sales: what it holds, what it costs and how it is supplied.</summary>
public sealed record InventorySettings
{
    /// <summary>The longest <see cref="LeadTime"/>, in periods.</summary>
    public const int MaxLeadTime = 100;

    /// <summary>The paper's N: the most that stock plus orders may reach. Only the adaptive controller can do without.</summary>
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

    internal int SmallestOrder => (Math.Max(MinimumOrder, 1) + PackSize - 1) / PackSize * PackSize;

    internal int Limit => Capacity ?? ObservationRules.MaxUnits;

    internal double CostOfOrder(int units) => units == 0 ? 0 : OrderCost + (UnitCost * units);

    /// <summary>The legal order nearest to the one wanted that fits on top of <paramref name="position"/> (stock plus orders).</summary>
    internal int LegalOrder(double wanted, long position)
    {
        var room = Math.Max(0, Limit - position) / PackSize * PackSize;
        if (wanted <= 0 || room < SmallestOrder)
        {
            return 0;
        }
        return (int)Math.Clamp(Math.Floor((wanted / PackSize) + 0.5) * PackSize, SmallestOrder, room);
    }

    /// <summary>Why the stock figures of an observation cannot be right for this shelf, or null.</summary>
    internal string? Refusal(in Observation o)
    {
        const string Cure = "Correct the count, or raise inventory.capacity.";
        var limit = Limit;
        var action = o.Action.GetValueOrDefault();
        var next = o.NextState.GetValueOrDefault();
        if ((uint)o.State > limit)
        {
            return ObservationRules.OutOfRange(
                "state",
                o.State,
                limit,
                o.State < 0 ? "Stock cannot be negative." : Cure
            );
        }
        if ((uint)next > limit)
        {
            return ObservationRules.OutOfRange("nextState", next, limit, next < 0 ? "Stock cannot be negative." : Cure);
        }
        if ((uint)action > limit - o.State)
        {
            return ObservationRules.OutOfRange(
                "action",
                action,
                limit - o.State,
                action < 0 ? "Give the units received." : "More does not fit on the shelf. " + Cure
            );
        }
        return null;
    }

    internal void Check(Problems problems, string place)
    {
        const double MaxCost = 1e12;
        problems.Range($"{place}.capacity", Capacity, 1, ObservationRules.MaxUnits);
        problems.Range($"{place}.unitCost", UnitCost, 0, MaxCost);
        problems.Range($"{place}.holdingCost", HoldingCost, 0, MaxCost);
        problems.Range($"{place}.shortageCost", ShortageCost, 0, MaxCost);
        problems.Range($"{place}.orderCost", OrderCost, 0, MaxCost);
        problems.Range($"{place}.leadTime", LeadTime, 0, MaxLeadTime);
        var sized =
            problems.Range($"{place}.packSize", PackSize, 1, 1e8)
            & problems.Range($"{place}.minimumOrder", MinimumOrder, 0, 1e8);
        if (sized && Capacity > 0 && SmallestOrder > Capacity)
        {
            problems.Add(
                place,
                $"allows no order: the smallest is {SmallestOrder}, and capacity is {Capacity}. Lower packSize or minimumOrder, or raise capacity."
            );
        }
    }
}
