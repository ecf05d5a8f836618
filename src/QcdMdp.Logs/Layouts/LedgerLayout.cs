using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Weighing;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Layouts;

/// <summary>A row is an item's stock in a period: <c>month,product,opening,received,issued,closing</c>.</summary>
internal static class LedgerLayout
{
    public static ColumnMap? TryRecognise(TableColumns columns)
    {
        if (
            !columns.Allows(LogLayout.Ledger)
            || columns.CountsRows
            || (columns.Options.Saved?.Demand is not null && !columns.FlagsSayLedger)
        )
        {
            return null;
        }

        var opening = columns.GivenOpening ?? FindSingle(columns, ColumnRole.Opening);
        var closing = columns.GivenClosing ?? FindSingle(columns, ColumnRole.Closing);
        if (LeavesRoomForBalance(columns, opening ?? closing) && UnheadedBalance.Find(columns) is { } balance)
        {
            columns.Claim([balance.Opening, balance.Received, balance.Demand, balance.Closing]);
            return balance with { Key = FindKey(columns), Time = columns.Time, Unit = columns.UnitOfMeasure };
        }

        var level = columns.WithRole(ColumnRole.StockLevel) is [var onlyLevel] ? onlyLevel : null;
        var namesNeitherEnd = opening is null && closing is null;
        if (namesNeitherEnd && level is null)
        {
            columns.ThrowIfLayoutGiven("no one column is the stock level. Name it with --opening or --closing.");
            return null;
        }

        var received = columns.GivenReceived ?? FindSingle(columns, ColumnRole.Received);
        var sold = FindSold(columns, received);
        var onlyStock = opening is not null && closing is not null ? null : opening ?? closing ?? level;
        var isInDoubt = !columns.IsLayoutGiven && !columns.FlagsSayLedger;
        var mayBeItem =
            columns.GuessItem() is null
            && SalesRows.MayBeNamesOfItems(columns.Unclaimed.FindAll(column => column.IsNumeric))
            && new[] { opening, closing, level }.All(stock => stock?.Name.SaysMoreThanStock() != false);
        if (isInDoubt && (mayBeItem || LedgerEvidence.IsListOfSales(columns, onlyStock, received, sold)))
        {
            return null;
        }

        if (sold is null && received is null)
        {
            var isPlainlyStock = opening is not null && closing is not null && level is null;
            if (!isPlainlyStock && CouldBeItemsAcross(columns))
            {
                return null;
            }

            throw columns.Refusal(
                "stock levels alone do not tell sales from deliveries. "
                    + "Name the units sold with --demand, or those received with --received."
            );
        }

        // A bare level stands in for the end of the period that has no column, and for the close if neither has.
        if (closing is null)
        {
            closing = level;
        }
        else
        {
            opening ??= level;
        }

        var outflows = sold is null ? null : MovementFinder.FindByWord(columns).FirstOrDefault();
        columns.Claim([outflows?.Column]);
        var map = new ColumnMap(LogLayout.Ledger, columns.All)
        {
            Key = FindKey(columns),
            Time = columns.RequireTime(rowOrderWillDo: true),
            Opening = opening,
            Closing = closing,
            HasBareStockLevel = namesNeitherEnd,
            Received = received,
            Demand = sold,
            Adjustments = columns.WithRole(ColumnRole.Adjustment, ColumnRole.OutwardAdjustment),
            Waste = columns.GivenWaste is { } waste ? [waste] : columns.WithRole(ColumnRole.Loss),
            Outflows = outflows,
            Unit = columns.UnitOfMeasure,
        };
        return LedgerFigures.Settle(map, columns);
    }

    // Where the headers name the stock and not what came in, a "quantity" may be either flow.
    private static bool LeavesRoomForBalance(TableColumns columns, Column? stock)
    {
        if (columns.FlagsSayLedger)
        {
            return false;
        }

        return stock is null
            ? !columns.Unclaimed.Exists(column =>
                column is { IsWhole: true, IsFlag: false } && column.Role.SuggestsDemand()
            )
            : columns.WithRole(
                ColumnRole.Received,
                ColumnRole.Adjustment,
                ColumnRole.OutwardAdjustment,
                ColumnRole.Loss
            )
                is [];
    }

    private static List<Column> FindKey(TableColumns columns) =>
        ReadingSearch.SettleKey(columns, KeySearch.List(columns, oneRowPerPeriod: columns.Time is not null));

    // "Received" beside "Received from stores" needs no asking.
    private static Column? FindSingle(TableColumns columns, ColumnRole role)
    {
        var candidates = columns.WithRole(role);
        if (candidates.FindAll(column => column.Name.Words.Length == 1) is [var plainest])
        {
            return plainest;
        }

        return candidates.Count <= 1
            ? candidates.FirstOrDefault()
            : throw columns.Ask(
                $"any of {Column.JoinNames(candidates)} may be {LedgerFigures.Describe(role)}.",
                candidates.ConvertAll(column => LedgerFigures.Name(role, column))
            );
    }

    // Takings that are money give way. Beside a column of deliveries, a mere "quantity" could be anything.
    private static Column? FindSold(TableColumns columns, Column? received)
    {
        var sold = columns.GivenDemand
            ?? FindSingle(columns, ColumnRole.UnitsSold)
            ?? FindSingle(columns, ColumnRole.Sold);
        sold ??= received is null ? FindSingle(columns, ColumnRole.Quantity) : null;
        if (sold is not null || FindSingle(columns, ColumnRole.Takings) is not { } takings)
        {
            return sold;
        }

        if (!LedgerEvidence.IsMoney(takings, columns))
        {
            return takings;
        }

        columns.Explain(takings, "looks like money");
        return null;
    }

    // Beside other items, "Open sandwich" and "Chicken stock" are items too.
    private static bool CouldBeItemsAcross(TableColumns columns) =>
        !columns.IsLayoutGiven
        && columns.Unclaimed.Count(column => column.IsNumeric) >= Thresholds.Ledger.MinColumnsToBeItems;
}
