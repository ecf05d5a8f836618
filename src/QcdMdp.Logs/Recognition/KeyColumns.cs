using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>What a header says of whether its column names the item, from the least to the most.</summary>
internal enum ItemHeading
{
    None,

    /// <summary>A "product line" or a "product type", which will do when nothing finer is there.</summary>
    KindOfProduct,
    Name,
    Product,
}

/// <summary>The columns that could name a site or a product, and which of those that go together is best.</summary>
internal static class KeyColumns
{
    /// <summary>The columns that could name something.</summary>
    public static List<Column> Candidates(IEnumerable<Column> columns)
    {
        var all = columns.Where(CouldNameSomething).ToList();
        return all.FindAll(column => !column.HasLostDigits) is [_, ..] whole ? whole : all;
    }

    public static ItemHeading HeadingOf(Column column) =>
        column.Name switch
        {
            var name when name.Mentions(Term.Site) => ItemHeading.None,
            var name when name.Mentions(Term.Product) => name.IsGroup()
                ? ItemHeading.KindOfProduct
                : ItemHeading.Product,
            var name when name.Mentions(Term.DisplayName) && !name.IsGroup() && !name.Mentions(Term.Variant) =>
                ItemHeading.Name,
            _ => ItemHeading.None,
        };

    public static bool NamesProduct(Column column) => HeadingOf(column) >= ItemHeading.Name;

    /// <summary>The column that is best headed as the item, if any is.</summary>
    public static Column? FindProduct(List<Column> candidates) =>
        SteadiestFirst(candidates.Where(column => HeadingOf(column) != ItemHeading.None)).MaxBy(HeadingOf);

    public static Column? FindSite(IEnumerable<Column> candidates) =>
        SteadiestFirst(candidates.Where(column => column.Name.IsSite())).FirstOrDefault();

    /// <summary>A full column beats a mostly blank one, then a code beats a name, and then more values win.</summary>
    public static IEnumerable<Column> SteadiestFirst(IEnumerable<Column> columns) =>
        columns
            .OrderBy(column => column.HasMoreBlanksThan(Thresholds.Key.MaxBlankShare))
            .ThenByDescending(column => column.Name.IsCode())
            .ThenBy(column => !column.Name.IsCode() && column.Name.Mentions(Term.DisplayName))
            .ThenByDescending(column => column.CountDistinctCells())
            .ThenByDescending(column => column.Name.Words.Contains("sku"));

    private static bool CouldNameSomething(Column column)
    {
        var name = column.Name;
        if (name.Mentions(Term.SingleSale) || name.Mentions(Term.Remark))
        {
            return false;
        }

        // Items may be numbered 0 and 1, or called X and Y, but true and false name none.
        var isYesOrNo = column.IsFlag && column.Examples.Any(cell => cell.Length > 1 && char.IsLetter(cell[0]));
        if (name.IsCustomer() || isYesOrNo || column.IsMostly(cell => cell.Contains('@') && cell.Contains('.')))
        {
            return false;
        }

        if (name.IsCalendar() && !name.IsProductOrSite())
        {
            return false;
        }

        return column.IsText ? HoldsNames(column) : HoldsNumericCodes(column);
    }

    private static bool HoldsNames(Column column)
    {
        var isHeadedAsDemand =
            column.Name.Role().SuggestsDemand() && !column.Name.IsProductOrSite() && !column.Name.SaysMoreThanSales();
        return !isHeadedAsDemand
            && !column.HasCurrency
            && !column.IsMostly(cell => ClockText.IsClock(cell) || IsNumberWithSymbol(cell));
    }

    private static bool IsNumberWithSymbol(string cell) => NumberText.IsNumber(cell.Trim('$', '€', '£', '%', ' '));

    private static bool HoldsNumericCodes(Column column)
    {
        // "Store" is a code, but "item price" and "item total" are figures.
        var isFigure = column.Name.Mentions(Term.NotUnits) || TotalLabel.IsMentionedIn(column.Header);
        if (!column.IsWhole)
        {
            // An article may be numbered 10.5, but only a header that can be nothing else shows that.
            var isArticleNumber = column.Name.IsCode() && column.Name.IsPlainProduct() && !isFigure;
            return column.IsNumeric && (isArticleNumber || column.Name.Folded == "sku");
        }

        return column.Role == ColumnRole.NotUnits
            && (column.Name.IsCode() || (column.Name.IsProductOrSite() && !isFigure));
    }
}
