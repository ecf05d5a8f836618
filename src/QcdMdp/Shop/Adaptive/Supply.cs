using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>
/// One course that supply may take: what an item has to sell in the coming periods, and when an order placed now comes.
/// </summary>
internal readonly ref struct Supply
{
    /// <summary>The units on the shelf that can still be sold. Below 0, customers are waiting.</summary>
    public required int Stock { get; init; }

    /// <summary>What arrives at the start of each period of the lead time.</summary>
    public required ReadOnlySpan<int> Due { get; init; }

    /// <summary>
    /// What is on order and arrives later than that, but before the next order could. It is counted as coming with the
    /// new order.
    /// </summary>
    public required int DueLater { get; init; }

    /// <summary>The periods from the new order's delivery to the next one's.</summary>
    public required int Periods { get; init; }

    /// <summary>The share of the new order that comes.</summary>
    public required double Yield { get; init; }

    /// <summary>Null for an item that keeps.</summary>
    public required StockAges? Ages { get; init; }

    /// <summary>What arrives at the start of a period, counted from 1.</summary>
    public int ArrivingIn(int period)
    {
        if (period >= 1 && period <= Due.Length)
        {
            return Due[period - 1];
        }

        return period == Due.Length + 1 ? DueLater : 0;
    }

    /// <summary>What goes out of date at the end of a period, unless it has been sold by then.</summary>
    public long ExpiringIn(int period)
    {
        if (Ages is null)
        {
            return 0;
        }

        var shelfLife = Ages.Expiring.Length;
        var onShelfNow = period <= shelfLife ? Ages.Expiring[period - 1] : 0;
        return (long)onShelfNow + ArrivingIn(period - shelfLife + 1);
    }
}
