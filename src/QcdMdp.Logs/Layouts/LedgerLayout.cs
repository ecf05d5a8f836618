using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Layouts;

/// <summary>A row is an item's stock in a period: <c>month,product,opening,received,issued,closing</c>.</summary>
internal static class LedgerLayout
{
    public static ColumnMap? TryRecognise(TableColumns columns)
    {
        if (!columns.Allows(LogLayout.Ledger))
        {
            return null;
        }

        var opening = columns.GivenOpening ?? columns.FindSingle(ColumnRole.Opening, "--opening", "the opening stock");
        var closing = columns.GivenClosing ?? columns.FindSingle(ColumnRole.Closing, "--closing", "the closing stock");
        var level = columns.WithRole(ColumnRole.StockLevel) is [var onlyLevel] ? onlyLevel : null;
        var namesNeitherEnd = opening is null && closing is null;
        if (namesNeitherEnd && level is null)
        {
            columns.ThrowIfLayoutGiven("no one column is the stock level. Name it with --opening or --closing.");
            return null;
        }

        var received = columns.GivenReceived
            ?? columns.FindSingle(ColumnRole.Received, "--received", "the units received");
        var sold = FindSold(columns, received);
        if (
            sold is { Role: ColumnRole.Takings }
            && sold != columns.GivenDemand
            && IsMoney(sold, columns, opening, closing)
        )
        {
            columns.Explain(sold, "looks like money");
            sold = received is null ? columns.FindDemand(ColumnRole.Quantity) : null;
        }

        var onlyStock = opening is not null && closing is not null ? null : opening ?? closing ?? level;
        if (!columns.IsLayoutGiven && !columns.FlagsSayLedger && IsListOfSales(columns, onlyStock, received, sold))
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
            Key = columns.FindKey(oneRowPerPeriod: columns.Time is not null),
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
        return WithUnnamedOutflows(map, columns);
    }

    /// <summary>
    /// True for sales or movements with some stock figure beside each, which is no balance of periods.
    /// </summary>
    /// <param name="columns">The table.</param>
    /// <param name="onlyStock">The stock column, or null if there is one for each end of the period.</param>
    /// <param name="received">The column that reads as units received.</param>
    /// <param name="sold">The column that reads as units sold.</param>
    private static bool IsListOfSales(TableColumns columns, Column? onlyStock, Column? received, Column? sold)
    {
        var hasOneQuantity = received is null && sold?.Role is not (ColumnRole.UnitsSold or ColumnRole.Sold);
        if (hasOneQuantity && SalesLayout.FindMovements(columns).Count > 0)
        {
            return true;
        }

        if (onlyStock is null)
        {
            return false;
        }

        if (
            received is null
            && onlyStock.Role == ColumnRole.StockLevel
            && onlyStock.HasMoreBlanksThan(Thresholds.Key.MaxBlankShare)
        )
        {
            return true;
        }

        var isPerSale = SalesLayout.HasDocumentsOrCustomers(columns);
        if (isPerSale && (received is null || sold?.Role is not (ColumnRole.UnitsSold or ColumnRole.Sold)))
        {
            return true;
        }

        // The stock on the day of the export is the same in all of an item's rows.
        var item = columns.GivenKey?[^1] ?? KeyColumnFinder.FindProduct(KeyColumnFinder.Candidates(columns.Unclaimed));
        var mayBeToday = isPerSale || (onlyStock.Role == ColumnRole.StockLevel && (received is null || sold is null));
        if (
            !mayBeToday
            || item is null
            || !columns.Evidence.IsFixedBy(onlyStock, item)
            || IsMostlyZero(sold)
            || IsMostlyZero(onlyStock)
        )
        {
            return false;
        }

        columns.Explain(onlyStock, "is the same in all of an item's rows, so it is the stock on the day of the export");
        return true;
    }

    // Stock that hardly sells hardly changes, and fresh goods start every day from nothing.
    private static bool IsMostlyZero(Column? column) => column?.IsMostly(cell => NumberText.Read(cell) == 0) == true;

    /// <summary>Looks for what the rows need in order to add up, among columns whose headers say nothing.</summary>
    private static ColumnMap WithUnnamedOutflows(ColumnMap map, TableColumns columns)
    {
        if (
            map
            is not { Opening: { } opening, Received: { } received, Closing: { } closing, Adjustments: [], Waste: [] }
        )
        {
            return map;
        }

        var rows = Enumerable.Range(0, opening.Numbers.Length).ToList();
        var unnamed = columns
            .WithRole(ColumnRole.Unknown)
            .Where(column => column.IsNumeric && column.Numbers.Any(number => number > 0));
        var candidates = unnamed.Take(Thresholds.Quantity.MaxComparedColumns).ToList();
        if (map.Demand is { } sold)
        {
            var waste = candidates.Find(column => AddUp(sold, column));
            if (waste is not null)
            {
                columns.Explain(waste, "left the shelf without being sold, since the rows add up with it");
            }

            return waste is null ? map : map with { Waste = [waste] };
        }

        var outflows = candidates.FindAll(column => candidates.Any(other => other != column && AddUp(column, other)));
        return outflows.Count > 0 ? throw columns.Ambiguity(outflows, "be the units sold", "--demand") : map;

        bool AddUp(Column first, Column second) =>
            rows.All(row =>
            {
                var gone = opening.Numbers[row] + received.Numbers[row] - closing.Numbers[row];
                var stated = first.Numbers[row] + (double.IsNaN(second.Numbers[row]) ? 0 : second.Numbers[row]);
                return Math.Abs(gone - stated) < Thresholds.Ledger.FitTolerance;
            });
    }

    // Beside a column of deliveries, a mere "quantity" could be anything.
    private static Column? FindSold(TableColumns columns, Column? received)
    {
        var sold = columns.FindDemand(ColumnRole.UnitsSold, ColumnRole.Sold, ColumnRole.Takings);
        return sold is null && received is null ? columns.FindDemand(ColumnRole.Quantity) : sold;
    }

    // Money does not fit on the shelf.
    private static bool IsMoney(Column takings, TableColumns columns, Column? opening, Column? closing)
    {
        var stock = columns
            .WithRole(ColumnRole.Received, ColumnRole.StockLevel)
            .Append(opening)
            .Append(closing)
            .OfType<Column>()
            .ToList();
        var mostStock = stock.Sum(column => column.Numbers.Where(double.IsFinite).DefaultIfEmpty().Max());
        var hasOnlyFractions = !takings.IsWhole && stock.All(column => column.IsWhole);
        var exceedsStock = takings.Numbers.Count(number => number > mostStock) > takings.Numbers.Length / 2;
        return hasOnlyFractions || (exceedsStock && columns.WithRole(ColumnRole.Received).Count > 0);
    }

    // Beside other items, "Open sandwich" and "Chicken stock" are items too.
    private static bool CouldBeItemsAcross(TableColumns columns) =>
        !columns.IsLayoutGiven
        && columns.Unclaimed.Count(column => column.IsNumeric) >= Thresholds.Ledger.MinColumnsToBeItems;
}
