using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Exports in which an order takes several lines, and only its first says what is true of them all.</summary>
internal static class OrderLines
{
    /// <summary>The columns that may number an order or another document.</summary>
    public static IEnumerable<Column> DocumentColumns(TableColumns columns) =>
        columns.All.Where(column =>
            (column.IsText || column.IsWhole)
            && !column.Name.IsCustomer()
            && columns.Time?.All.Contains(column) != true
            && columns.Evidence.IsOneOff(column)
        );

    /// <summary>The order's number, if there is a column that just one line of each order fills.</summary>
    public static Column? FindOrder(TableColumns columns)
    {
        var partlyFilled = columns.All.FindAll(column => !column.IsEmpty && column.HasMoreBlanksThan(0));
        if (partlyFilled.Count == 0)
        {
            return null;
        }

        return DocumentColumns(columns)
            .Where(order => !order.HasMoreBlanksThan(0))
            .FirstOrDefault(order => partlyFilled.Any(column => FilledLines(column, order).All(lines => lines == 1)));
    }

    /// <summary>Lets the one line of an order that fills a rule's column speak for the others.</summary>
    public static RowRule ForWholeOrders(RowRule rule, Column? order)
    {
        var isOfOrder = order is not null && rule.Column != order && FilledLines(rule.Column, order).Max() <= 1;
        return isOfOrder ? rule with { Order = order } : rule;
    }

    /// <summary>
    /// Where an order's later lines have no date: the columns, the date first, that they take from the line above.
    /// </summary>
    public static List<Column> FindCarriedDown(TableColumns columns, ColumnMap map)
    {
        if (map.Time is not SingleTimeColumn { Column: var date } || map.Key is not [.., var item])
        {
            return [];
        }

        var rows = columns.Table.Sample;
        var laterLines = Enumerable
            .Range(1, rows.Count - 1)
            .Where(row => date.Cells[row].Length == 0 && item.Cells[row].Length > 0)
            .ToList();
        if (laterLines.Count == 0 || !columns.All.Any(NumbersTheOrder))
        {
            return [];
        }

        var leftBlank = columns.All.Where(column => laterLines.All(row => column.Cells[row].Length == 0));
        return [date, .. leftBlank.Where(column => column != date && column != map.Demand && !column.IsEmpty)];

        bool NumbersTheOrder(Column order) =>
            (order.Name.Mentions(Term.Document) || order.Name.Mentions(Term.SingleSale))
            && order != date
            && !order.IsEmpty
            && laterLines.All(row => order.Cells[row].Length == 0 || order.Cells[row] == order.Cells[row - 1]);
    }

    /// <summary>True for 1, 2, 3 or 10, 20, 30, starting again with each document.</summary>
    public static bool NumbersLines(Column column, TableColumns columns)
    {
        var first = column.Numbers.Where(double.IsFinite).DefaultIfEmpty().Min();
        return first is 1 or 10 && DocumentColumns(columns).Any(StartsAgainWith);

        bool StartsAgainWith(Column document)
        {
            var documents = document.Cells.Zip(column.Numbers).GroupBy(row => row.First, row => row.Second).ToList();
            var counting = documents.Count(lines => lines.Min() == first && lines.Max() == first * lines.Count());
            var differInLength = documents.DistinctBy(lines => lines.Count()).Count() > 1;
            return differInLength && counting >= (1 - Thresholds.Evidence.MaxExceptionShare) * documents.Count;
        }
    }

    private static IEnumerable<int> FilledLines(Column column, Column order) =>
        order.Cells.Zip(column.Cells).GroupBy(row => row.First).Select(lines => lines.Count(row => row.Second != ""));
}
