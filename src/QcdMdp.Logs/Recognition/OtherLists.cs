using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Refuses a whole list that has dates, items and quantities, and is of something other than sales.</summary>
internal static class OtherLists
{
    /// <summary>In the header of the date or the quantity. A bare "count" may be of what was sold.</summary>
    private static readonly WordList OtherEvents = new(
        """
        =return =returned =counted stocktake =produced =production =transfer =transferred =retoure retourendatum
        gezählt inventur produziert produktion umlagerung =retour comptée devolución producid producción
        """
    );

    /// <param name="columns">The table.</param>
    /// <param name="quantity">The column that would be taken as the units sold.</param>
    public static void ThrowIfNotOfSales(TableColumns columns, Column quantity)
    {
        if (quantity.Role is ColumnRole.UnitsSold or ColumnRole.Sold || columns.GivenDemand is not null)
        {
            return;
        }

        var cure = $"Export the sales, or add --demand \"{quantity}\" if these are they.";
        var hasSuppliers = columns.All.Any(column => column.Name.Mentions(Vocabulary.Supplier));
        var hasCustomers = columns.All.Any(column => column.Name.IsCustomer());
        if (hasSuppliers && !hasCustomers && columns.All.Find(SpeaksOfPurchases) is { } purchases)
        {
            throw columns.Refusal(
                $"{purchases} suggests that the rows are purchases from suppliers, which are not demand. {cure}"
            );
        }

        List<Column> telling = [quantity, .. columns.Time?.All ?? []];
        if (
            quantity.Role != ColumnRole.Takings
            && telling.Find(column => column.Name.Mentions(OtherEvents)) is { } other
        )
        {
            throw columns.Refusal(
                $"{other} suggests that the rows are returns, counts, transfers or production, and no demand. {cure}"
            );
        }
    }

    // By its header, by a status such as "Purchase Order", or by numbers such as PO-17 and P00017.
    private static bool SpeaksOfPurchases(Column column)
    {
        var describesDocument = column.Name.Mentions(Vocabulary.Document) || column.Name.Mentions(StatusWords.Header);
        return (column.Name.Mentions(Vocabulary.PurchaseOrder) && !column.IsEmpty)
            || (
                describesDocument
                && column.IsMostly(cell =>
                    cell is ['P', '0', ..] || new HeaderName(cell).Mentions(Vocabulary.PurchaseOrder)
                )
            );
    }
}
