using QcdMdp.Logs.Stock;
using QcdMdp.Ordering;

namespace QcdMdp.Cli.Orders;

/// <summary>One item of an order.</summary>
/// <param name="Advice">What to order of it.</param>
/// <param name="Item">What the stock list and the list of suppliers say of it.</param>
/// <param name="Stock">The stock that the advice is for. Null where there is no advice.</param>
internal sealed record OrderLine(OrderAdvice Advice, StockItem Item, StockLevel? Stock)
{
    private const int DecimalsOfMoney = 6;

    public ShopUnit Unit { get; init; } = new();

    /// <summary>When it is ordered. Null if the log has no dates.</summary>
    public OrderDay? Day { get; init; }

    /// <summary>When an order placed on that day comes.</summary>
    public DateOnly? Delivery { get; init; }

    public string Title => Item.Name is null ? Advice.Key : $"{Advice.Key} {Item.Name}";

    /// <summary>True if it may be ordered today.</summary>
    public bool IsOpen => Stock is not null && Day is not { IsDue: false };

    public double? Value => Item.UnitCost is { } cost ? Math.Round(Advice.Order * cost, DecimalsOfMoney) : null;

    public DateOnly? Arrives => Advice.Order > 0 ? Delivery : null;

    /// <summary>
    /// The chance of losing a sale from now until the next delivery. With no order, a shelf that is empty early is
    /// empty later too. Otherwise the two stretches are taken to be independent.
    /// </summary>
    public double Risk =>
        Advice.Order == 0
            ? Math.Max(Advice.EarlyStockOutChance, Advice.StockOutChance)
            : 1 - ((1 - Advice.EarlyStockOutChance) * (1 - Advice.StockOutChance));
}
