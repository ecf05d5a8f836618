using QcdMdp.Ordering;

namespace QcdMdp.Logs.Stock;

/// <summary>Adds up the rows of an item that lies in several bins or lots.</summary>
internal static class StockParts
{
    /// <summary>
    /// True if every row has the same orders, as when an export repeats the item's own beside each bin.
    /// </summary>
    public static bool RepeatOrders(List<StockRow> parts) =>
        parts is [{ Level: var first }, _, ..]
        && OrdersOf(first).Any(units => units > 0)
        && parts.TrueForAll(part =>
            part.Level.OnOrder == first.OnOrder && OrdersOf(part.Level).SequenceEqual(OrdersOf(first))
        );

    public static StockRow Sum(List<StockRow> parts)
    {
        var levels = parts.ConvertAll(part => part.Level);
        var withOrders = RepeatOrders(parts) ? levels[..1] : levels;
        var periods = withOrders.Max(level => level.Due?.Count ?? 0);

        // Beside dated orders, one with no date counts as due next.
        int[] due =
        [
            .. Enumerable
                .Range(0, periods)
                .Select(period => Total(withOrders, level => OrdersOf(level).ElementAtOrDefault(period))),
        ];
        var level = new StockLevel(levels[0].Key, Total(levels, level => level.OnHand))
        {
            Unavailable = Total(levels, level => level.Unavailable),
            OnOrder = periods > 0 || levels[0].OnOrder is null ? null : Total(withOrders, level => level.OnOrder ?? 0),
            Due = periods > 0 ? due : null,
        };
        var settings = parts.SelectMany(part => part.Settings).DistinctBy(setting => setting.Key).ToDictionary();
        return new StockRow(
            level,
            parts.Select(part => part.Item).Aggregate((first, second) => first.Or(second)),
            settings
        )
        {
            HasEnded = parts.TrueForAll(part => part.HasEnded),
        };
    }

    private static IReadOnlyList<int> OrdersOf(StockLevel level) => level.Due ?? [level.OnOrder ?? 0];

    // A total past the limit stays past it, and is refused with the order.
    private static int Total(List<StockLevel> levels, Func<StockLevel, int> figure) =>
        int.CreateSaturating(levels.Sum(level => (long)figure(level)));
}
