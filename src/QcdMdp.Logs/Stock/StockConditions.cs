using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Stock;

/// <summary>
/// The columns of a stock list that say how far its figures count: what is promised, late, old, ended or boxed.
/// </summary>
internal sealed class StockConditions
{
    /// <param name="unused">The columns that have no other use.</param>
    /// <param name="onHand">That of the stock.</param>
    /// <param name="hasOrders">True if there is a total of the units on order.</param>
    /// <param name="hasRuler">True if dates can be placed against the log.</param>
    public StockConditions(List<Column> unused, Column onHand, bool hasOrders, bool hasRuler)
    {
        var dates = unused.FindAll(column => hasRuler && column.IsDate && !column.Name.Mentions(Term.PastDate));
        Expires = dates.Find(column => column.Name.Mentions(Term.Expiry));
        DueDate = hasOrders ? dates.Find(column => column != Expires && column.Name.Mentions(Term.Arrival)) : null;
        Committed = onHand.Name.Mentions(Term.AlreadyNet)
            ? null
            : unused.Find(column =>
                column.IsNumeric && column.Name.Mentions(Term.Promised) && !column.Name.Mentions(Term.StockMoney)
            ) ?? FindByDifference(unused, onHand);
        Unit = unused.Find(column => column.IsText && UnitWords.IsHeader(column.Name));
        Lives = unused.FindAll(column =>
            column.IsFlag
                ? column.Name.IsOneOf(Term.Live) || column.Name.Mentions(Term.Ended)
                : column.IsText && column.Name.Mentions(Term.Status)
        );
    }

    /// <summary>Null also where the stock is already net of it.</summary>
    public Column? Committed { get; }

    public Column? Expires { get; }

    /// <summary>When the units on order come.</summary>
    public Column? DueDate { get; }

    public Column? Unit { get; }

    /// <summary>Those that say whether an item is still ordered.</summary>
    public List<Column> Lives { get; }

    public IEnumerable<Column> Dates => new[] { Expires, DueDate }.OfType<Column>();

    public IEnumerable<Column> All => new[] { Committed, Unit }.OfType<Column>().Concat(Dates).Concat(Lives);

    public bool HasEnded(string[] row) =>
        Lives.Exists(column =>
            column.IsFlag
                ? YesOrNo.Read(column.CellOf(row)) == column.Name.Mentions(Term.Ended)
                : new HeaderName(column.CellOf(row)).Mentions(Term.Ended)
        );

    // Whatever it is called, what parts the stock on hand from the stock that is available is not available.
    private static Column? FindByDifference(List<Column> unused, Column onHand) =>
        unused.Find(part =>
            part.Numbers.Any(units => units > 0)
            && !part.Name.Mentions(Term.AlreadyNet)
            && unused.Exists(net =>
                net.Name.Mentions(Term.AlreadyNet)
                && net.Numbers.Zip(part.Numbers, onHand.Numbers)
                    .All(row => row.First + double.MaxNumber(0, row.Second) == row.Third)
            )
        );
}
