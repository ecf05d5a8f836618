using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Profiles;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Layouts;

/// <summary>
/// Works out a table's layout from its header and sample. Each layout is a class in this folder that returns a
/// <see cref="ColumnMap"/>, or null to pass the table on, or asks if the table is of its kind and has two readings.
/// </summary>
internal static class LayoutRecogniser
{
    public static ColumnMap Recognise(Table table, LogOptions options)
    {
        options.Saved?.Require(table.Name, table.Header);
        var columns = ColumnsOf(table, options);
        ThrowIfHeaderIsData(columns);

        // From the most distinctive to the least. Sales takes whatever is left, or refuses it.
        var map = TransitionsLayout.TryRecognise(columns) ?? SystemLayout.TryRecognise(columns);
        if (map is null && VersionFinder.Find(columns) is { } versions)
        {
            return RecogniseActuals(table, options, versions);
        }

        return WithWhatLayoutsShare(map ?? RecogniseOtherTable(columns), columns);
    }

    private static ColumnMap RecogniseOtherTable(TableColumns columns)
    {
        if (ItemsDownLayout.TryRecognise(columns) is { } byPeriod)
        {
            return byPeriod;
        }

        var wide = ItemsAcrossLayout.TryRecognise(columns);
        var isPlainlyWide = wide is not null && (columns.IsLayoutGiven || ItemsAcrossLayout.AreAlike(wide.WideColumns));
        return LedgerLayout.TryRecognise(columns) ?? (isPlainlyWide ? wide! : SalesLayout.Recognise(columns, wide));
    }

    private static TableColumns ColumnsOf(Table table, LogOptions options) =>
        new(table, options) { CodeTables = ProfileFile.CodeTables };

    // A plan repeats each item's periods, so the layout shows only in the actual rows.
    private static ColumnMap RecogniseActuals(Table table, LogOptions options, RowRule versions)
    {
        var actuals = versions.Column.DistinctValues.FindAll(value => versions.EffectOf(value) == RowEffect.Sale);
        table.NarrowSample(row => actuals.Contains(versions.Column.CellOf(row)));
        var columns = ColumnsOf(table, options);
        var rule = versions with { Column = columns.All[versions.Column.Index] };
        columns.Claim([rule.Column]);
        columns.VersionColumn = rule.Column;
        var map = RecogniseOtherTable(columns);
        return WithWhatLayoutsShare(map with { Rules = [rule, .. map.Rules] }, columns);
    }

    private static ColumnMap WithWhatLayoutsShare(ColumnMap map, TableColumns columns)
    {
        var overruled = map.Rules.Select(rule => columns.Choices.Aggregate(rule, (so, choice) => choice.Overrule(so)));
        List<RowRule> rules =
        [
            .. columns.Choices.Select(choice => choice.ToRule()),
            .. overruled,
            .. RowMarks.FindInNames(map),
        ];
        var listsSales = map.Layout is LogLayout.Transactions or LogLayout.Sales;
        var order = listsSales && rules.Count > 0 ? map.Order ?? OrderLines.FindOrder(columns) : null;
        var hasPeriodRows = map.Layout != LogLayout.ItemsDown;
        return map with
        {
            Rules = rules.ConvertAll(rule => OrderLines.ForWholeOrders(rule, order)),
            Order = order,
            CarriedDown = listsSales ? OrderLines.FindCarriedDown(columns, map) : [],

            // Beside a single sale, "in stock" is about the day of the export, and "closed" about the order.
            OutOfStock = hasPeriodRows && map.Layout != LogLayout.Transactions ? columns.OutOfStock : null,
            Closed = hasPeriodRows && map.Layout != LogLayout.Transactions ? columns.Closed : null,
            DaysOutOfStock = map.Layout is LogLayout.Sales or LogLayout.Ledger ? columns.DaysOutOfStock : null,
            Drivers = columns.Drivers,
            Choices = columns.Choices,
            Reasons = columns.Reasons,
        };
    }

    // The row may be a customer's, so its other cells are not shown.
    private static void ThrowIfHeaderIsData(TableColumns columns)
    {
        if (columns.Time is SingleTimeColumn { Column: var time } && time.IsDate && DateText.IsDate(time.Header))
        {
            throw new LogException(
                Invariant(
                    $"{columns.Table.Name} line {columns.Table.HeaderLine}: the first row holds the date "
                        + $"{MessageText.Quote(time.Header)} where a header should be. "
                        + $"Add a row of column names, such as date,item,quantity."
                )
            );
        }
    }
}
