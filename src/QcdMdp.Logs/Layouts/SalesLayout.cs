using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Layouts;

/// <summary>
/// A row is an item's sales in a period, as in <c>date,item,sold</c>, or it is a single sale, which makes the layout
/// transactions.
/// </summary>
internal static class SalesLayout
{
    private const string DemandCure = "with --demand, or count each row as one unit with --layout transactions.";

    public static ColumnMap Recognise(TableColumns columns)
    {
        var isPerSale = columns.IsLayoutGiven ? MayCountRows(columns) : HasSignsOfSingleSales(columns);
        var demand = FindDemandByHeader(columns, isPerSale);

        var mayHaveQuantity = demand is not null || columns.Unclaimed.Any(HoldsUnexplainedNumbers);
        var key = columns.FindKey(oneRowPerPeriod: !isPerSale && columns.Time is not null && mayHaveQuantity);
        if (demand is null && !MayCountRows(columns))
        {
            demand = FindDemandByElimination(columns, key, isPerSale);
        }

        ThrowIfRowsIncludeDeliveries(columns);
        var layout = isPerSale || demand is null ? LogLayout.Transactions : LogLayout.Sales;
        var isBareSeries = layout == LogLayout.Sales && columns.All.Count(column => !column.IsEmpty) == 1;
        return new ColumnMap(layout, columns.All)
        {
            Key = key,
            Time = columns.RequireTime(rowOrderWillDo: isBareSeries),
            Demand = demand,
        };
    }

    /// <summary>True if the user has said that rows are single sales, so that no quantity is needed.</summary>
    private static bool MayCountRows(TableColumns columns) => columns.Options.Layout == LogLayout.Transactions;

    private static bool HasSignsOfSingleSales(TableColumns columns) =>
        columns.All.Any(IdentifiesSale) || (columns.Time is SingleTimeColumn time && HasTimesOfDay(time));

    // Numbers under "customer id" identify a sale, but under "customers" they are a count.
    private static bool IdentifiesSale(Column column)
    {
        var identifies = column.IsText || column.Name.IsCode() || column.Name.Folded is "invoice" or "transaction";
        return identifies && !column.IsEmpty && column.Name.Mentions(Vocabulary.SingleSale);
    }

    private static bool HasTimesOfDay(SingleTimeColumn time)
    {
        var bands = time
            .Column.Examples.Select(cell => DateText.Read(cell))
            .OfType<LogTime>()
            .Select(date => date.Seconds / Thresholds.Sales.TimeBandSeconds);
        return time.Clock is not null || bands.Distinct().Count() >= Thresholds.Sales.MinTimeBands;
    }

    private static Column? FindDemandByHeader(TableColumns columns, bool isPerSale)
    {
        var units = columns.FindDemand(ColumnRole.UnitsSold, ColumnRole.Sold, ColumnRole.Quantity, ColumnRole.Ordered);
        if (units is not null)
        {
            return units;
        }

        var takings = columns.FindDemand(ColumnRole.Takings);
        var looksLikeMoney = isPerSale && takings is { IsWhole: false };
        if (takings is not null && !looksLikeMoney)
        {
            return takings;
        }

        if (MayCountRows(columns))
        {
            return null;
        }

        if (looksLikeMoney)
        {
            throw columns.Refusal($"{takings} looks like money. Name the units {DemandCure}");
        }

        if (columns.Unclaimed.Find(IsQuantityWrittenAsText) is { } text)
        {
            throw columns.Refusal(
                $"{text} holds {MessageText.Quote(text.Examples[0])}, which is not a number. "
                    + "Leave only numbers in it, or name the units sold with --demand."
            );
        }

        return null;
    }

    private static bool IsQuantityWrittenAsText(Column column) =>
        column.IsText
        && column.Name.Role() is ColumnRole.UnitsSold or ColumnRole.Sold or ColumnRole.Quantity
        && !column.Name.IsProductOrSite()
        && !column.Name.Mentions(Vocabulary.Group);

    /// <summary>The only column of numbers that is left, or null if each row is safely one unit.</summary>
    private static Column? FindDemandByElimination(TableColumns columns, List<Column> key, bool isPerSale)
    {
        var candidates = columns.Unclaimed.Except(key).Where(column => CouldBeDemand(column, isPerSale)).ToList();
        var oneRowPerPeriod = !isPerSale && (columns.Time is null || columns.HasOneRowPerPeriod(key));
        if (oneRowPerPeriod && candidates is [{ IsEmpty: false } only])
        {
            return only;
        }

        var rowsArePeriods =
            columns.Options.Layout == LogLayout.Sales
            || (oneRowPerPeriod && columns.Table.Sample.Count > Thresholds.Sales.MaxRowsDistinctByChance);
        if (candidates.Count > 0 || rowsArePeriods || columns.Time is null)
        {
            throw columns.Refusal($"no column is clearly the units sold. Name it {DemandCure}");
        }

        return null;
    }

    private static bool CouldBeDemand(Column column, bool isPerSale)
    {
        if (column.Header.Length == 0)
        {
            return false;
        }

        if (column.IsEmpty)
        {
            return column.Role.SuggestsDemand();
        }

        // Beside a single sale, fractions are a price.
        return HoldsUnexplainedNumbers(column) && (column.IsWhole || !isPerSale);
    }

    private static bool HoldsUnexplainedNumbers(Column column) => column.IsNumeric && column.Role == ColumnRole.Unknown;

    private static void ThrowIfRowsIncludeDeliveries(TableColumns columns)
    {
        if (columns.IsLayoutGiven || columns.GivenDemand is not null)
        {
            return;
        }

        if (columns.Unclaimed.Find(HoldsMovementTypes) is { } types)
        {
            throw columns.Refusal(
                $"{types} shows deliveries as well as sales. "
                    + "Export only the sales, or add --layout transactions to count every row as a sale."
            );
        }
    }

    /// <summary>True for a column of a few words, among them one like "Receipt" and one like "Sale".</summary>
    private static bool HoldsMovementTypes(Column column)
    {
        if (!column.IsText || column.Name.Mentions(Vocabulary.Remark))
        {
            return false;
        }

        var types = column.Examples.Distinct().ToList();
        if (types.Count > Thresholds.Sales.MaxMovementTypes)
        {
            return false;
        }

        var roles = types.ConvertAll(type => new HeaderName(type).Role());
        return roles.Contains(ColumnRole.Received) && roles.Any(role => role is ColumnRole.Sold or ColumnRole.Takings);
    }
}
