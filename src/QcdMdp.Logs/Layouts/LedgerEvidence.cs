using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Layouts;

/// <summary>What the content says of a table whose headers sound like a ledger's.</summary>
internal static class LedgerEvidence
{
    /// <summary>
    /// True for sales or movements with some stock figure beside each, which is no balance of periods.
    /// </summary>
    /// <param name="columns">The table.</param>
    /// <param name="onlyStock">The stock column, or null if there is one for each end of the period.</param>
    /// <param name="received">The column that reads as units received.</param>
    /// <param name="sold">The column that reads as units sold.</param>
    public static bool IsListOfSales(TableColumns columns, Column? onlyStock, Column? received, Column? sold)
    {
        var saysSold = sold?.Role is ColumnRole.UnitsSold or ColumnRole.Sold;
        if (received is null && !saysSold && HasMovements(columns))
        {
            return true;
        }

        if (onlyStock is null)
        {
            return false;
        }

        if (received is null && (HasCancelledRows(columns) || IsNoStock(onlyStock, sold)))
        {
            return true;
        }

        var hasBothFlows = received is not null && sold is not null;
        if (SalesLayout.HasDocumentsOrCustomers(columns))
        {
            return !hasBothFlows || !saysSold || IsTodaysStock(onlyStock, sold, columns);
        }

        return !hasBothFlows && onlyStock.Role == ColumnRole.StockLevel && IsTodaysStock(onlyStock, sold, columns);
    }

    /// <summary>
    /// True for takings that have fractions where the stock has none, or that would not fit on the shelf.
    /// </summary>
    public static bool IsMoney(Column takings, TableColumns columns)
    {
        var stock = columns.WithRole(
            ColumnRole.Opening,
            ColumnRole.Received,
            ColumnRole.Closing,
            ColumnRole.StockLevel
        );
        var mostStock = stock.Sum(column => column.Numbers.Where(double.IsFinite).DefaultIfEmpty().Max());
        var exceedsStock = takings.Numbers.Count(number => number > mostStock) > takings.Numbers.Length / 2;
        return (!takings.IsWhole && stock.All(column => column.IsWhole))
            || (exceedsStock && stock.Any(column => column.Role == ColumnRole.Received));
    }

    private static bool HasMovements(TableColumns columns) =>
        MovementFinder.Find(columns).Count > 0
        || columns.Unclaimed.Exists(column =>
            MovementFinder.HoldsUnknownTypes(column, columns)
            || RouteFinder.FindOtherEnd(column, columns.Unclaimed.Except([column])) is not null
        );

    private static bool HasCancelledRows(TableColumns columns) =>
        StatusFinder
            .Find(columns.Unclaimed)
            .Any(rule => rule.Column.DistinctValues.Any(value => rule.EffectOf(value) == RowEffect.LeftOut));

    // A "balance" in cents beside whole units is money.
    private static bool IsNoStock(Column level, Column? sold) =>
        level.Role == ColumnRole.StockLevel
        && (level.HasMoreBlanksThan(Thresholds.Key.MaxBlankShare) || (!level.IsWhole && sold is { IsWhole: true }));

    // Stock that hardly sells hardly changes either, and fresh goods start every day from nothing.
    private static bool IsTodaysStock(Column stock, Column? sold, TableColumns columns)
    {
        var isFixed = columns.GuessItem() is { } item && columns.Evidence.IsFixedBy(stock, item);
        if (!isFixed || IsMostlyZero(sold) || IsMostlyZero(stock))
        {
            return false;
        }

        columns.Explain(stock, "is the same in all of an item's rows, so it is the stock on the day of the export");
        return true;
    }

    private static bool IsMostlyZero(Column? column) => column?.IsMostly(cell => NumberText.Read(cell) == 0) == true;
}
