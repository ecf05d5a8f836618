using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Weighing;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Layouts;

/// <summary>
/// A row is an item's sales in a period, as in <c>date,item,sold</c>, or it is a single sale or movement, which makes
/// the layout transactions.
/// </summary>
internal static class SalesLayout
{
    /// <param name="columns">The table.</param>
    /// <param name="wide">How it would be read with a column for each item, if it could be.</param>
    public static ColumnMap Recognise(TableColumns columns, ColumnMap? wide)
    {
        var isBareSeries = columns.All.Count(column => !column.IsEmpty) == 1 && columns.Allows(LogLayout.Sales);
        var time = columns.RequireTime(rowOrderWillDo: isBareSeries);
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
        var mayHaveQuantity =
            columns.GivenDemand is not null || (!columns.CountsRows && columns.Unclaimed.Any(CouldHoldUnits));
        var keys = KeySearch.List(columns, oneRowPerPeriod: !isPerSale && time is not null && mayHaveQuantity);
        ThrowIfNoReadingCanBeRight(columns, keys[0].Columns);
        var reading = ReadingSearch.SettleSales(columns, keys, key => new SalesRows(columns, key.Columns, isPerSale)
        {
            WideColumns = wide?.WideColumns ?? [],
        });
        if (reading.IsWide)
        {
            return wide
                ?? throw columns.Ask(
                    "each column of numbers may be an item.",
                    [Answer.Layout(LogLayout.ItemsAcross)],
                    mayAllBeWrong: true
                );
        }

        var (rows, demand) = (reading.Rows!, reading.Demand);
        columns.Claim([.. rows.Key, demand]);
        List<RowRule> rules = [.. statuses, .. traces, .. movements];
        var map = new ColumnMap(isPerSale || demand is null ? LogLayout.Transactions : LogLayout.Sales, columns.All)
        {
            Key = rows.Key,
            Time = time,
            Demand = demand,
            CancelledUnits = FindCancelledPartOf(demand, columns),
            Unit = columns.UnitOfMeasure,
            Rules = rules.ConvertAll(rule => StatusFinder.WithSignedCancellations(rule, demand)),
            Choices = columns.Choices,
        };
        var doubts = saysEveryRowIsSale ? [] : RowQuestion.AskIfInDoubt(map, rows);
        map = map with
        {
            Amount = LineAmount.Find(map, rows.Figures, map.IgnoredColumns().Except(columns.Ignored)),
            Notes = [.. doubts, .. StatusFinder.ExplainUnknown(rows.AreSeveralAPeriod ? statuses : [], columns)],
        };
        return ItemNames.AddTo(map, columns);
    }

    public static bool HasDocumentsOrCustomers(TableColumns columns) =>
        columns.All.Any(IdentifiesSale)
        || OrderLines.DocumentColumns(columns).Any(column => NumbersDocuments(column) && column != columns.GivenDemand);

    private static List<RowRule> FindDocumentsAndMovements(TableColumns columns)
    {
        var documents = DocumentFinder.Find(columns);
        columns.Claim(documents.Select(rule => rule.Column));
        return [.. documents, .. MovementFinder.Find(columns)];
    }

    /// <summary>The cancelled units among those ordered. What was shipped or invoiced has none.</summary>
    private static Column? FindCancelledPartOf(Column? demand, TableColumns columns)
    {
        if (
            demand is not { Role: ColumnRole.Ordered or ColumnRole.Quantity }
            || demand.Name.Mentions(Term.Qualifier)
            || demand.Name.Mentions(Term.Net)
            || columns.Options.Demand is not null
        )
        {
            return null;
        }

        return columns.Unclaimed.Find(column =>
            column.IsNumeric
            && column.Name.Mentions(Term.Cancelled)
            && column.Name.Mentions(Term.Units)
            && QuantityEvidence.IsPartOf(column, demand)
        );
    }

    private static bool CouldHoldUnits(Column column) =>
        column.IsNumeric && (column.Role is ColumnRole.Unknown or ColumnRole.Ordered || column.Role.SuggestsDemand());

    private static bool HasSignsOfSingleSales(TableColumns columns) =>
        HasDocumentsOrCustomers(columns) || (columns.Time is SingleTimeColumn time && HasTimesOfDay(time));

    private static bool NumbersDocuments(Column column) =>
        column.Name.Mentions(Term.Document)
        && !column.Name.Mentions(Term.Units)
        && (column.IsText || QuantityEvidence.IsNumbering(column));

    // Numbers under "customer id" identify a sale, but under "customers" they are a count.
    private static bool IdentifiesSale(Column column)
    {
        var identifies = column.IsText || column.Name.IsCode() || column.Name.Folded is "invoice" or "transaction";
        return identifies && !column.IsEmpty && column.Name.Mentions(Term.SingleSale);
    }

    private static bool HasTimesOfDay(SingleTimeColumn time)
    {
        var bands = time
            .Column.Examples.Select(cell => DateText.Read(cell))
            .OfType<LogTime>()
            .Select(date => date.Seconds / Thresholds.Sales.TimeBandSeconds);
        return time.Clock is not null || bands.Distinct().Count() >= Thresholds.Sales.MinTimeBands;
    }

    private static void ThrowIfNoReadingCanBeRight(TableColumns columns, List<Column> key)
    {
        if (columns.GivenKey is null && key is [.., var item] && Baskets.AreIn(item))
        {
            throw columns.Refusal($"{item} lists all that each sale held. Export a row for each line.");
        }

        var text = columns.Unclaimed.Find(column =>
            column.IsText
            && column.Name.Role() is ColumnRole.UnitsSold or ColumnRole.Sold or ColumnRole.Quantity
            && !column.Name.SaysMoreThanSales()
            && !column.Name.IsProductOrSite()
        );
        var isSettled =
            columns.GivenDemand is not null || columns.CountsRows || columns.Options.Layout == LogLayout.Transactions;
        bool TakesItsPlace(Column other) =>
            other.IsNumeric
            && other.Role.SuggestsDemand()
            && (other.Role != ColumnRole.Takings || !text.IsMostly(cell => char.IsAsciiDigit(cell[0])));
        if (text is not null && !isSettled && !columns.Unclaimed.Exists(TakesItsPlace))
        {
            throw columns.Refusal(
                $"{text} holds {MessageText.Quote(text.Examples[0])}, which is not a number. Leave only numbers in it."
            );
        }
    }
}
