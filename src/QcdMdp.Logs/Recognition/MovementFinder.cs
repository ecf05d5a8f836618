using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Finds the columns that tell sales from other movements of stock: by location, by word or by code.</summary>
internal static class MovementFinder
{
    /// <param name="columns">The table.</param>
    /// <param name="codeTables">What the movement codes of the known systems mean.</param>
    public static List<RowRule> Find(TableColumns columns, IReadOnlyList<Func<string, RowEffect>> codeTables)
    {
        // A route says more than a word such as "Transfer", which some systems use for every move.
        var byWord = FindByWord(columns);
        if (RouteFinder.Find(columns, mustUnderstand: byWord.Count == 0) is { } route)
        {
            return [route];
        }

        var byCode = columns.Unclaimed.Where(CouldBeType).Select(column => RuleByCode(column, columns, codeTables));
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
    /// Refuses a list whose signs follow a column of unknown codes, several of which go the way of sales.
    /// </summary>
    public static void ThrowIfSignsFollowCodes(TableColumns columns, Column quantity)
    {
        if (!quantity.IsMostlyNegative || quantity.Numbers.Length < Thresholds.Evidence.MinRows)
        {
            return;
        }

        foreach (var column in columns.Unclaimed.Where(column => CouldBeType(column) && !columns.IsChosenBy(column)))
        {
            var signsByCode = column.Cells.Zip(quantity.Numbers).ToLookup(row => row.First, row => row.Second < 0);
            var outward = signsByCode.Count(signs => signs.All(isNegative => isNegative));
            var inward = signsByCode.Count(signs => !signs.Any(isNegative => isNegative));

            // A transfer has a row of each sign.
            var mixed = signsByCode.Count - outward - inward;
            var repeats = signsByCode.Count * Thresholds.Key.MinRowsPerValue <= column.Cells.Length;
            if (repeats && outward > 1 && inward > 0 && mixed <= 1 && !column.IsFlag)
            {
                throw UnknownTypes(column, columns);
            }
        }
    }

    private static bool CouldBeType(Column column)
    {
        var name = column.Name;
        var saysOtherwise =
            (name.IsProductOrSite() && !name.Words.Contains("type"))
            || name.IsOnlyAboutCustomer()
            || name.Mentions(Vocabulary.Payment)
            || name.Mentions(QuantityVocabulary.NotUnits)
            || (column.IsNumeric && column.Role is not (ColumnRole.Unknown or ColumnRole.NotUnits));
        var holdsCodes = (column.IsText || column.IsWhole) && column.DistinctValues.Count <= Thresholds.Rows.MaxTypes;
        return holdsCodes && (!saysOtherwise || IsHeadedAsMovement(column));
    }

    // "Movement type", but not "Movement quantity" or "Movement ID".
    private static bool IsHeadedAsMovement(Column column)
    {
        var name = column.Name;
        var isPlain = name.Words.Length == 1 || name.Folded == "inout";
        var namesType = isPlain || name.Mentions(MovementWords.TypeHeader) || name.Words.Contains("code");
        var isFigure = name.Mentions(QuantityVocabulary.Units) || column.Numbers.Any(number => number < 0);
        return name.Mentions(MovementWords.Header) && namesType && !isFigure;
    }

    // The less a header says, the more of the values must be known.
    private static bool HoldsMovementWords(Column column, TableColumns columns)
    {
        var list = new MovementList(column.DistinctValues);
        if (column.Name.Mentions(StatusWords.Header))
        {
            return list is { IsAllKnown: true, HasSales: true, HasStockMovements: true };
        }

        if (!column.Name.Mentions(MovementWords.TypeHeader) && !IsHeadedAsMovement(column))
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

    private static RowRule? RuleByCode(
        Column column,
        TableColumns columns,
        IReadOnlyList<Func<string, RowEffect>> codeTables
    )
    {
        var values = column.DistinctValues;
        var codes = codeTables.FirstOrDefault(effectOf =>
            values.Count(value => effectOf(value) != RowEffect.Unknown) > values.Count / 2
        );
        var isHeaded = IsHeadedAsMovement(column);
        var isHeadedAsType = column.Name.Mentions(MovementWords.TypeHeader);
        if (codes is not null && (isHeaded || (isHeadedAsType && columns.IsChosenBy(column))))
        {
            return new RowRule(column, codes) { TypesMovements = true };
        }

        var mayBeType = isHeadedAsType || column.Name.Role() == ColumnRole.Unknown;
        var holdsKnownCodes = codes is not null && mayBeType && values.All(value => codes(value) != RowEffect.Unknown);
        var isInDoubt = isHeaded || holdsKnownCodes || HoldsLetterCodes(column, columns);
        return isInDoubt && values.Count > 1 && !columns.IsChosenBy(column)
            ? throw UnknownTypes(column, columns)
            : null;
    }

    // Such as R and S under "Type", for one and the same item.
    private static bool HoldsLetterCodes(Column column, TableColumns columns) =>
        column.IsText
        && column.Name.IsOneOf(MovementWords.PlainTypeHeader)
        && column.DistinctValues.All(value => value.Length <= Thresholds.Rows.MaxLetterCodeLength)
        && columns.GuessItem() is { } item
        && columns.Evidence.VariesWithin(column, item);

    private static LogException UnknownTypes(Column column, TableColumns columns) =>
        columns.Refusal(
            $"{column} holds {Column.QuoteAll(column.DistinctValues)}, and nothing says which of them are demand. "
                + $"Name those with --where \"{column}=A,B\", "
                + RowChoice.CountAllCure
        );
}
