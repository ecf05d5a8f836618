using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Finds the columns that tell sales from quotes, suppliers' bills and other documents.</summary>
internal static class DocumentFinder
{
    public static List<RowRule> Find(TableColumns columns)
    {
        var byWord = columns.Unclaimed.Where(column => MixesDocuments(column, columns)).Select(RuleFor).ToList();
        if (byWord.Count > 0)
        {
            return byWord;
        }

        return (FindByNumber(columns) ?? FindByParty(columns)) is { } rule ? [rule] : [];
    }

    // Such as INV-17 beside QUO-18. Every prefix must be known, since a customer's reference may be anything.
    private static RowRule? FindByNumber(TableColumns columns)
    {
        var numbers = columns.Unclaimed.Find(column =>
            column.IsText
            && !column.Name.IsPlainProduct()
            && !column.Name.IsCustomer()
            && !column.HasMoreBlanksThan(0)
            && column.DistinctValues.All(number => DocumentWords.EffectOfNumber(number) != RowEffect.Unknown)
            && column.DistinctValues.Any(number => DocumentWords.EffectOfNumber(number) == RowEffect.Sale)
            && column.DistinctValues.Any(number => DocumentWords.EffectOfNumber(number) != RowEffect.Sale)
        );
        if (numbers is null)
        {
            return null;
        }

        return new RowRule(numbers, DocumentWords.EffectOfNumber)
        {
            TypesMovements = true,
            Reason = $"{numbers} is that of a quote or a purchase",
        };
    }

    // Each row names either a customer or a supplier.
    private static RowRule? FindByParty(TableColumns columns)
    {
        var parties = columns.Unclaimed.FindAll(column => !column.IsEmpty);
        var customer = parties.Find(column => column.Name.IsCustomer());
        var supplier = parties.Find(column => column != customer && column.Name.Mentions(Term.Supplier));
        if (customer is null || supplier is null)
        {
            return null;
        }

        if (customer.Cells.Zip(supplier.Cells).Any(row => row.First.Length > 0 && row.Second.Length > 0))
        {
            return null;
        }

        return new RowRule(supplier, name => name.Length == 0 ? RowEffect.Sale : RowEffect.LeftOut)
        {
            TypesMovements = true,
            Reason = $"{supplier} is set, as in a purchase",
        };
    }

    private static bool MixesDocuments(Column column, TableColumns columns)
    {
        // In a status, "ordered" and "invoiced" are stages of one row. A payment "by invoice" is no document.
        var saysOtherwise = column.Name.Mentions(Term.Status) || column.Name.Mentions(Term.Payment);
        if (saysOtherwise || !columns.CouldClassifyRows(column) || column.DistinctValues.Count == 1)
        {
            return false;
        }

        var kinds = column.DistinctValues.ConvertAll(DocumentWords.Of);
        var isHeadedAsType = column.Name.Mentions(Term.Type);
        var hasSales = kinds.Contains(DocumentKind.Sale);
        var hasOrders = kinds.Contains(DocumentKind.BeforeInvoice);
        if (kinds.Contains(DocumentKind.Offer) || kinds.Contains(DocumentKind.Purchase))
        {
            return hasSales || hasOrders || isHeadedAsType;
        }

        var hasInvoices = column.DistinctValues.Any(value => MovementWords.Of(value) == Movement.Invoice);
        var mayListSalesTwice = hasOrders && hasInvoices;
        var hasUnknownTypes = column.Name.IsOneOf(Term.PlainType) && column.DistinctValues.Any(IsUnknownWord);
        return hasSales && (mayListSalesTwice || hasUnknownTypes || kinds.Contains(DocumentKind.Bill));
    }

    private static bool IsUnknownWord(string value) =>
        DocumentWords.Of(value) == DocumentKind.Unknown && MovementWords.Of(value) == Movement.Unknown;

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
