using QcdMdp.Ordering;

namespace QcdMdp.Logs.Stock;

/// <summary>One item of a stock list, with the settings that its row gives.</summary>
internal sealed record StockRow(StockLevel Level, StockItem Item, Dictionary<ItemSetting, double> Settings)
{
    /// <summary>True if it is not to be ordered again.</summary>
    public bool HasEnded { get; init; }
}
