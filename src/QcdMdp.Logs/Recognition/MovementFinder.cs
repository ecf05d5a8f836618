using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Finds the columns that tell sales from other movements of stock: by word, by code or by location.</summary>
internal static class MovementFinder
{
    /// <param name="columns">The table.</param>
    /// <param name="codeTables">What the movement codes of the known systems mean.</param>
    public static List<RowRule> Find(TableColumns columns, IReadOnlyList<Func<string, RowEffect>> codeTables)
    {
        var candidates = columns.Unclaimed.FindAll(CouldBeType);
        var rules = FindByWord(columns);
        if (FindRoute(columns.Unclaimed) is { } route)
        {
            // The route says more than a word such as "Transfer", which some systems use for every move.
            return [route];
        }

        if (rules.Count == 0)
        {
            rules.AddRange(candidates.Select(column => RuleByCode(column, columns, codeTables)).OfType<RowRule>());
        }

        return rules;
    }

    public static List<RowRule> FindByWord(TableColumns columns) =>
        [
            .. columns
                .Unclaimed.Where(column => column.IsText && CouldBeType(column))
                .Select(RuleByWord)
                .OfType<RowRule>(),
        ];

    /// <summary>
    /// Refuses a list whose signs follow a column of unknown codes, several of which go the way of sales.
    /// </summary>
    public static void ThrowIfSignsFollowCodes(TableColumns columns, Column quantity)
    {
        var negatives = quantity.Numbers.Count(number => number < 0);
        if (
            negatives < Thresholds.Sales.MinNegativesToReverse
            || negatives <= quantity.Numbers.Count(number => number > 0)
        )
        {
            return;
        }

        foreach (var column in columns.Unclaimed.Where(column => CouldBeType(column) && !columns.IsChosenBy(column)))
        {
            var signsByCode = column.Cells.Zip(quantity.Numbers).ToLookup(row => row.First, row => row.Second < 0);
            var outward = signsByCode.Count(signs => signs.All(isNegative => isNegative));
            var inward = signsByCode.Count(signs => !signs.Any(isNegative => isNegative));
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
            name.IsProductOrSite()
            || name.IsCustomer()
            || name.Mentions(Vocabulary.Payment)
            || name.Mentions(StatusWords.Header)
            || (column.IsNumeric && column.Role is not (ColumnRole.Unknown or ColumnRole.NotUnits))
            || name.Mentions(QuantityVocabulary.NotUnits);
        var holdsCodes = (column.IsText || column.IsWhole) && column.DistinctValues.Count <= Thresholds.Rows.MaxTypes;
        return holdsCodes && (!saysOtherwise || IsHeadedAsMovement(column));
    }

    // "Movement type", but not "Movement quantity" or "Movement ID".
    private static bool IsHeadedAsMovement(Column column)
    {
        var name = column.Name;
        var namesType =
            name.Words.Length == 1 || name.Mentions(MovementWords.TypeHeader) || name.Words.Contains("code");
        var isFigure =
            name.Mentions(QuantityVocabulary.Units) || column.Examples.Any(cell => cell.StartsWith('-') && cell != "-");
        return name.Mentions(MovementWords.Header) && (namesType || name.Folded == "inout") && !isFigure;
    }

    private static RowRule? RuleByWord(Column column)
    {
        var movements = column.DistinctValues.ConvertAll(MovementWords.Of);
        var hasSales = movements.Contains(Movement.Sale);
        var hasStockWords = movements.Contains(Movement.Receipt) || movements.Contains(Movement.Internal);
        var isHeadedAsType = column.Name.Mentions(MovementWords.TypeHeader) || IsHeadedAsMovement(column);
        var known = movements.Count(movement =>
            movement is not (Movement.Unknown or Movement.Delivery or Movement.Cancelled)
        );
        var hasOthers = movements.Any(movement =>
            movement is not (Movement.Unknown or Movement.Delivery or Movement.Sale or Movement.Cancelled)
        );
        var isMostlyKnown = known > movements.Count / 2;
        var isTypeColumn = isHeadedAsType
            ? isMostlyKnown || (hasSales && hasOthers) || (hasStockWords && movements.Contains(Movement.Delivery))
            : isMostlyKnown && hasOthers && known > 1;
        if (!isTypeColumn)
        {
            return null;
        }

        var purchasesAreSales = !hasSales && !hasStockWords && !IsHeadedAsMovement(column) && !HasDeliveries();
        var deliveriesAreSales = movements.Contains(Movement.Receipt) || movements.Contains(Movement.Purchase);
        return new RowRule(column, EffectOf) { TypesMovements = true };

        bool HasDeliveries() => movements.Contains(Movement.Delivery);

        RowEffect EffectOf(string value) =>
            MovementWords.Of(value) switch
            {
                Movement.Sale => RowEffect.Sale,
                Movement.Return => RowEffect.Return,
                Movement.Reversal => RowEffect.Reversal,
                Movement.Receipt or Movement.Internal or Movement.Cancelled => RowEffect.LeftOut,
                Movement.Purchase => purchasesAreSales ? RowEffect.Sale : RowEffect.LeftOut,
                Movement.Delivery when hasSales != deliveriesAreSales => hasSales ? RowEffect.LeftOut : RowEffect.Sale,

                // Some lists give a type only to what is not a sale.
                _ when value.Length == 0 => hasSales ? RowEffect.LeftOut : RowEffect.Sale,
                _ => RowEffect.Unknown,
            };
    }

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
        if (codes is not null && (isHeaded || columns.IsChosenBy(column)))
        {
            return new RowRule(column, codes) { TypesMovements = true };
        }

        var mayBeType = column.Name.Mentions(MovementWords.TypeHeader) || column.Name.Role() == ColumnRole.Unknown;
        var looksLikeCodes = codes is not null && mayBeType && values.All(value => codes(value) != RowEffect.Unknown);
        if ((isHeaded || looksLikeCodes) && values.Count > 1 && !columns.IsChosenBy(column))
        {
            throw UnknownTypes(column, columns);
        }

        return null;
    }

    private static LogException UnknownTypes(Column column, TableColumns columns) =>
        columns.Refusal(
            $"{column} holds {Column.QuoteAll(column.DistinctValues)}, and nothing says which of them are demand. "
                + $"Name those with --where \"{column}=A,B\", "
                + "or add --layout transactions to count every row as a sale."
        );

    private static RowRule? FindRoute(List<Column> columns)
    {
        var places = columns.FindAll(HoldsLocations);
        var destination = places.Find(column => column.Name.Mentions(MovementWords.ToHeader));
        var source = places.Find(column => column != destination && column.Name.Mentions(MovementWords.FromHeader));

        // Where the headers do not say, more goes to customers than comes back.
        destination ??= places.Where(column => column != source && CustomerRows(column) > 0).MaxBy(CustomerRows);
        source ??= places.Find(column => column != destination);
        if (destination is null)
        {
            return null;
        }

        var isHeadedAsRoute = destination.Name.Mentions(MovementWords.ToHeader) && source is not null;
        var mixesPlaces = CustomerRows(destination) > 0 && destination.Examples.Any(MovementWords.IsOtherLocation);
        return isHeadedAsRoute || mixesPlaces ? RowRule.ForRoute(source, destination) : null;
    }

    private static bool HoldsLocations(Column column) =>
        column.IsText
        && !column.Name.Mentions(Vocabulary.Product)
        && column.IsMostly(cell => MovementWords.IsCustomerLocation(cell) || MovementWords.IsOtherLocation(cell))
        && (!column.Name.IsCustomer() || column.Name.Mentions(Vocabulary.Site))
        && !column.Name.Mentions(Vocabulary.Document);

    private static int CustomerRows(Column column) => column.Examples.Count(MovementWords.IsCustomerLocation);
}
