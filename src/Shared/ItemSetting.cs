using QcdMdp.Inventory;

namespace QcdMdp.Shared;

/// <summary>A setting that a table can give for each item, in a column of its name.</summary>
internal sealed record ItemSetting(string Name, bool IsWhole, Func<InventorySettings, double, InventorySettings> Apply)
{
    /// <summary>
    /// In the order in which to apply them: a fill rate comes after the shortage cost that it replaces.
    /// </summary>
    public static IReadOnlyList<ItemSetting> All { get; } =
    [
        new("unitCost", IsWhole: false, (item, value) => item with { UnitCost = value }),
        new("holdingCost", IsWhole: false, (item, value) => item with { HoldingCost = value }),
        new("shortageCost", IsWhole: false, (item, value) => item with { ShortageCost = value, FillRate = null }),
        new("orderCost", IsWhole: false, (item, value) => item with { OrderCost = value }),
        new("packSize", IsWhole: true, (item, value) => item with { PackSize = (int)value }),
        new("minimumOrder", IsWhole: true, (item, value) => item with { MinimumOrder = (int)value }),
        new("leadTime", IsWhole: true, (item, value) => item with { LeadTime = (int)value, LeadTimes = null }),
        new("capacity", IsWhole: true, (item, value) => item with { Capacity = (int)value }),
        new("reviewPeriod", IsWhole: true, (item, value) => item with { ReviewPeriod = (int)value }),
        new("fillRate", IsWhole: false, (item, value) => item with { FillRate = value }),
        new("shelfLife", IsWhole: true, (item, value) => item with { ShelfLife = (int)value }),
        new("wasteCost", IsWhole: false, (item, value) => item with { WasteCost = value }),
    ];

    /// <summary>True for a number of units, or a cost for each unit.</summary>
    public bool DependsOnUnit => Name is not ("orderCost" or "leadTime" or "reviewPeriod" or "fillRate" or "shelfLife");

    /// <summary>Whatever the case, spaces and punctuation of the heading.</summary>
    public static ItemSetting? Named(string heading) =>
        All.FirstOrDefault(setting => DelimitedText.Normalise(setting.Name) == DelimitedText.Normalise(heading));

    /// <summary>The usual settings with some of them replaced.</summary>
    public static InventorySettings ApplyAll(
        InventorySettings usual,
        IReadOnlyDictionary<ItemSetting, double> values
    ) => All.Where(values.ContainsKey).Aggregate(usual, (item, setting) => setting.Apply(item, values[setting]));

    public bool Accepts(double value) => !IsWhole || value == Math.Floor(value);
}
