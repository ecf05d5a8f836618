using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Finds the columns that tell sales from other movements of stock: by location, by word or by code.</summary>
internal static class MovementFinder
{
    public static List<RowRule> Find(TableColumns columns)
    {
        // A route says more than a word such as "Transfer", which some systems use for every move.
        if (RouteFinder.Find(columns) is { } route)
        {
            return [route];
        }

        var byWord = FindByWord(columns);
        var byCode = columns.Unclaimed.Where(CouldBeType).Select(column => RuleByCode(column, columns));
        return byWord.Count > 0 ? byWord : [.. byCode.OfType<RowRule>()];
    }

    public static List<RowRule> FindByWord(TableColumns columns) =>
        [
            .. columns
                .Unclaimed.Where(column => column.IsText && CouldBeType(column) && HoldsMovementWords(column, columns))
                .Select(column => new RowRule(column, new MovementList(column.DistinctValues).EffectOf)
                {
                    TypesMovements = true,
                }),
        ];

    /// <summary>
    /// True for what seems a column of types, in codes or words of which nothing says which are demand.
    /// </summary>
    public static bool HoldsUnknownTypes(Column column, TableColumns columns)
    {
        if (column.DistinctValues.Count < 2 || columns.IsChosenBy(column) || !CouldBeType(column))
        {
            return false;
        }

        var mayBeType = column.Name.Mentions(Term.Type) || column.Name.Role() == ColumnRole.Unknown;
        var holdsKnownCodes =
            mayBeType
            && columns.CodeTables.Any(codes =>
                column.DistinctValues.TrueForAll(code => codes(code) != RowEffect.Unknown)
            );
        return IsHeadedAsMovement(column) || holdsKnownCodes || HoldsLetterCodes(column, columns);
    }

    public static bool CouldBeType(Column column)
    {
        var name = column.Name;
        var saysOtherwise =
            (name.IsProductOrSite() && !name.Words.Contains("type"))
            || name.IsOnlyAboutCustomer()
            || name.Mentions(Term.Payment)
            || name.Mentions(Term.NotUnits)
            || (column.IsNumeric && column.Role is not (ColumnRole.Unknown or ColumnRole.NotUnits));
        var holdsCodes = (column.IsText || column.IsWhole) && column.DistinctValues.Count <= Thresholds.Rows.MaxTypes;
        return holdsCodes && (!saysOtherwise || IsHeadedAsMovement(column));
    }

    // "Movement type", but not "Movement quantity" or "Movement ID".
    private static bool IsHeadedAsMovement(Column column)
    {
        var name = column.Name;
        var isPlain = name.Words.Length == 1 || name.Folded == "inout";
        var namesType = isPlain || name.Mentions(Term.Type) || name.Words.Contains("code");
        var isFigure = name.Mentions(Term.Units) || column.Numbers.Any(number => number < 0);
        return name.Mentions(Term.Movement) && namesType && !isFigure;
    }

    // The less a header says, the more of the values must be known.
    private static bool HoldsMovementWords(Column column, TableColumns columns)
    {
        var list = new MovementList(column.DistinctValues);
        if (column.Name.Mentions(Term.Status))
        {
            return list is { IsAllKnown: true, HasSales: true, HasStockMovements: true };
        }

        if (!column.Name.Mentions(Term.Type) && !IsHeadedAsMovement(column))
        {
            return list is { IsMostlyKnown: true, HasMoreThanSales: true } && column.DistinctValues.Count > 1;
        }

        // A type that each item keeps, such as "Waste bags", is the item's.
        if (list.HasMoreThanSales)
        {
            return list.IsMostlyKnown || !IsOfItem(column, columns);
        }

        // Other movements may come after the sample.
        return list.IsAllKnown && !column.HasMoreBlanksThan(0);
    }

    private static bool IsOfItem(Column column, TableColumns columns) =>
        column.Name.IsProductOrSite() || (columns.GuessItem() is { } item && columns.Evidence.IsFixedBy(column, item));

    private static RowRule? RuleByCode(Column column, TableColumns columns)
    {
        var values = column.DistinctValues;
        var codes = columns.CodeTables.FirstOrDefault(effectOf =>
            values.Count(value => effectOf(value) != RowEffect.Unknown) > values.Count / 2
        );
        var isHeaded = IsHeadedAsMovement(column) || (column.Name.Mentions(Term.Type) && columns.IsChosenBy(column));
        return codes is not null && isHeaded ? new RowRule(column, codes) { TypesMovements = true } : null;
    }

    // Such as R and S under "Type", for one and the same item.
    private static bool HoldsLetterCodes(Column column, TableColumns columns) =>
        column.IsText
        && column.Name.IsOneOf(Term.PlainType)
        && column.DistinctValues.All(value => value.Length <= Thresholds.Rows.MaxLetterCodeLength)
        && columns.GuessItem() is { } item
        && columns.Evidence.VariesWithin(column, item);
}
