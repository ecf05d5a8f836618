using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Profiles;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Layouts;

/// <summary>
/// A row is an item's sales in a period, as in <c>date,item,sold</c>, or it is a single sale or movement, which makes
/// the layout transactions.
/// </summary>
internal static class SalesLayout
{
    public static ColumnMap Recognise(TableColumns columns)
    {
        var saysEveryRowIsSale = columns.Options.Layout == LogLayout.Transactions;
        var movements = saysEveryRowIsSale ? [] : FindDocumentsAndMovements(columns);
        columns.Claim(movements.SelectMany(rule => rule.Columns));
        var statuses = StatusFinder.Find(columns.Unclaimed);
        columns.Claim(statuses.Select(rule => rule.Column));
        var traces = movements.Count == 0 ? RowMarks.FindTraces(columns.Unclaimed) : [];
        columns.Claim(traces.Select(rule => rule.Column));

        var isPerSale = columns.IsLayoutGiven
            ? saysEveryRowIsSale
            : movements.Count > 0 || HasSignsOfSingleSales(columns);
        var mayHaveQuantity = columns.GivenDemand is not null || columns.Unclaimed.Any(CouldHoldUnits);
        var key = columns.FindKey(oneRowPerPeriod: !isPerSale && columns.Time is not null && mayHaveQuantity);
        var quantities = new QuantityFinder(columns, key, isPerSale);
        var demand = quantities.Find();
        columns.Claim([.. key, demand]);
        if (!saysEveryRowIsSale)
        {
            var guessedKey = key.Except(columns.GivenKey ?? []);
            var statusColumns = statuses.Select(rule => rule.Column);
            DoubtfulRows.ThrowIfAny(columns, [.. columns.Unclaimed, .. guessedKey, .. statusColumns]);
        }

        if (!saysEveryRowIsSale && movements.Count == 0)
        {
            ThrowIfRowsMayNotBeSales(columns, demand, [.. statuses, .. traces]);
        }

        if (statuses.Count > 0 && quantities.HasSeveralRowsAPeriod)
        {
            StatusFinder.ThrowIfNoneIsUnderstood(statuses, columns);
            StatusFinder.ExplainUnknown(statuses, columns);
        }

        List<RowRule> rules = [.. statuses, .. traces, .. movements];
        var layout = isPerSale || demand is null ? LogLayout.Transactions : LogLayout.Sales;
        var isBareSeries = layout == LogLayout.Sales && columns.All.Count(column => !column.IsEmpty) == 1;
        var map = new ColumnMap(layout, columns.All)
        {
            Key = key,
            Time = columns.RequireTime(rowOrderWillDo: isBareSeries),
            Demand = demand,
            CancelledUnits = quantities.FindCancelledPartOf(demand),
            Unit = columns.UnitOfMeasure,
            Rules = rules.ConvertAll(rule => StatusFinder.WithSignedCancellations(rule, demand)),
        };
        map = map with { Amount = LineAmount.Find(map, quantities.Evidence) };
        return ItemScreen.WithNames(map, columns);
    }

    /// <summary>The columns that tell sales from other movements of stock.</summary>
    public static List<RowRule> FindMovements(TableColumns columns)
    {
        var rules = ProfileFile.BuiltIn.Values.SelectMany(profile => profile.Rows);
        var codeTables = rules.Where(rule =>
            rule.TypesMovements && rule.Sales.All(code => code.All(char.IsAsciiDigit))
        );
        return MovementFinder.Find(columns, [.. codeTables.Select(Func<string, RowEffect> (rule) => rule.EffectOf)]);
    }

    public static bool HasDocumentsOrCustomers(TableColumns columns) =>
        columns.All.Any(IdentifiesSale)
        || OrderLines.DocumentColumns(columns).Any(column => NumbersDocuments(column) && column != columns.GivenDemand);

    private static List<RowRule> FindDocumentsAndMovements(TableColumns columns)
    {
        var documents = DocumentFinder.Find(columns);
        columns.Claim(documents.Select(rule => rule.Column));
        return [.. documents, .. FindMovements(columns)];
    }

    // A row whose quantity has the other sign is already a return.
    private static List<int> RowsToCount(TableColumns columns, Column? quantity, List<RowRule> rules)
    {
        var signOfSales = quantity is { IsMostlyNegative: true } ? -1 : 1;
        var rows = Enumerable
            .Range(0, columns.Table.Sample.Count)
            .Where(row => quantity is null || quantity.Numbers[row] * signOfSales > 0)
            .ToList();
        foreach (var rule in rules.Concat(columns.Choices.Select(choice => choice.ToRule())))
        {
            var cells = rule.Column.Cells;
            var leftOut = cells.Distinct().Where(value => rule.EffectOf(value) == RowEffect.LeftOut).ToHashSet();
            rows.RemoveAll(row => leftOut.Contains(cells[row]));
        }

        return rows;
    }

    private static bool CouldHoldUnits(Column column) =>
        column.IsNumeric && (column.Role is ColumnRole.Unknown or ColumnRole.Ordered || column.Role.SuggestsDemand());

    private static bool HasSignsOfSingleSales(TableColumns columns) =>
        HasDocumentsOrCustomers(columns) || (columns.Time is SingleTimeColumn time && HasTimesOfDay(time));

    private static bool NumbersDocuments(Column column) =>
        column.Name.Mentions(Vocabulary.Document)
        && !column.Name.Mentions(QuantityVocabulary.Units)
        && (column.IsText || QuantityEvidence.IsNumbering(column));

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

    private static void ThrowIfRowsMayNotBeSales(TableColumns columns, Column? demand, List<RowRule> rules)
    {
        var sales = RowsToCount(columns, demand, rules);
        TwoWayRows.ThrowIfAny(columns, demand, sales);
        RowMarks.ThrowIfInDoubt(columns, sales);
        if (demand is not null)
        {
            MovementFinder.ThrowIfSignsFollowCodes(columns, demand);
            OtherLists.ThrowIfNotOfSales(columns, demand);
        }
    }
}
