using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Finds the columns that tell sales from quotes, suppliers' bills and other documents.</summary>
internal static class DocumentFinder
{
    public static List<RowRule> Find(TableColumns columns) =>
        [.. columns.Unclaimed.Where(column => MixesDocuments(column, columns)).Select(RuleFor)];

    private static bool MixesDocuments(Column column, TableColumns columns)
    {
        // In a status, "ordered" and "invoiced" are stages of one row. A payment "by invoice" is no document.
        var saysOtherwise = column.Name.Mentions(StatusWords.Header) || column.Name.Mentions(Vocabulary.Payment);
        if (saysOtherwise || !columns.CouldClassifyRows(column) || column.DistinctValues.Count == 1)
        {
            return false;
        }

        var kinds = column.DistinctValues.ConvertAll(DocumentWords.Of);
        var isHeadedAsType = column.Name.Mentions(MovementWords.TypeHeader);
        var hasSales = kinds.Contains(DocumentKind.Sale);
        var hasOrders = kinds.Contains(DocumentKind.BeforeInvoice);
        if (kinds.Contains(DocumentKind.Offer) || kinds.Contains(DocumentKind.Purchase))
        {
            return hasSales || hasOrders || isHeadedAsType;
        }

        var hasInvoices = column.DistinctValues.Any(value => MovementWords.Of(value) == Movement.Invoice);
        var mayListSalesTwice = hasSales && hasOrders && hasInvoices;
        return mayListSalesTwice || (hasSales && kinds.Contains(DocumentKind.Bill));
    }

    private static RowRule RuleFor(Column column)
    {
        var movements = new MovementList(column.DistinctValues);
        var kinds = column.DistinctValues.ConvertAll(DocumentWords.Of);
        var hasSales = kinds.Contains(DocumentKind.Sale);

        // An order and its delivery note are the same goods.
        var hasOneStage = !hasSales && kinds.Count(kind => kind == DocumentKind.BeforeInvoice) == 1;
        return new RowRule(column, EffectOf) { TypesMovements = true };

        RowEffect EffectOf(string value) =>
            DocumentWords.Of(value) switch
            {
                DocumentKind.Sale => RowEffect.Sale,
                DocumentKind.Offer or DocumentKind.Purchase => RowEffect.LeftOut,
                DocumentKind.Bill => hasSales ? RowEffect.LeftOut : RowEffect.Unknown,
                DocumentKind.BeforeInvoice => hasOneStage ? RowEffect.Sale : RowEffect.Unknown,
                _ => movements.EffectOf(value),
            };
    }
}
