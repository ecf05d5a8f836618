using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>The columns of numbers that may be the units sold, though their headers do not say so.</summary>
/// <param name="columns">The table.</param>
/// <param name="key">The columns that name an item.</param>
/// <param name="isPerSale">True if a row is a single sale.</param>
/// <param name="evidence">What the table's numbers show.</param>
internal sealed class UnnamedQuantities(
    TableColumns columns,
    List<Column> key,
    bool isPerSale,
    QuantityEvidence evidence
)
{
    private readonly List<Column> _numbers = [.. columns.Unclaimed.Except(key).Where(column => column.IsNumeric)];

    /// <summary>Those that could take the place of a column with a better header.</summary>
    public List<Column> Rivals() =>
        _numbers.FindAll(column => CouldBeDemand(column) && !column.IsFlag && !evidence.IsFactOfItem(column));

    /// <summary>The only column of numbers that is left, or null if each row is safely one unit.</summary>
    public Column? FindByElimination()
    {
        ThrowIfWrittenAsText();
        var candidates = _numbers.FindAll(CouldBeDemand);
        var oneRowPerPeriod = !isPerSale && (columns.Time is null || columns.HasOneRowPerPeriod(key));
        if (
            oneRowPerPeriod
            && candidates is [var only]
            && !QuantityEvidence.IsMeasure(only)
            && !LooksLikeMoney(only)
            && !evidence.IsRunningTotal(only)
        )
        {
            columns.Explain(only, "is the only column of numbers left");
            return only;
        }

        var rowsArePeriods =
            columns.Options.Layout == LogLayout.Sales
            || (oneRowPerPeriod && columns.Table.Sample.Count > Thresholds.Sales.MaxRowsDistinctByChance);
        var hasBlankQuantity = columns.Unclaimed.Any(column => column.IsEmpty && column.Role.SuggestsDemand());
        if (candidates.Count > 1)
        {
            throw QuantityFinder.Ambiguity(columns, candidates);
        }

        var hasOtherUnits = _numbers.Exists(CountsSomethingElse);
        if (candidates.Count > 0 || hasBlankQuantity || hasOtherUnits || rowsArePeriods || columns.Time is null)
        {
            var guess = candidates.Count > 0 ? $", though {candidates[0]} may be" : "";
            throw columns.Refusal($"no column is clearly the units sold{guess}. Name it {QuantityFinder.DemandCure}");
        }

        return null;
    }

    // Such as "Forecast quantity". A list that has one is no list of single sales.
    private bool CountsSomethingElse(Column column) =>
        column.Role == ColumnRole.NotUnits
        && column.Name.Mentions(QuantityVocabulary.Units)
        && !column.Name.Mentions(QuantityVocabulary.Money)
        && !isPerSale;

    private bool LooksLikeMoney(Column column) =>
        key.Count > 0
        && (evidence.FindPriceThatDivides(column) is not null || (!column.IsWhole && IsWrittenInCents(column)));

    private static bool IsWrittenInCents(Column column) => column.Examples.All(cell => cell is [.., '.' or ',', _, _]);

    // Beside a single sale, fractions that an item keeps are its price, and a weight that varies may be the quantity.
    private bool CouldBeDemand(Column column)
    {
        var isUnknown = column is { Role: ColumnRole.Unknown, Header.Length: > 0 } && !column.Name.IsCustomer();
        var isCountOfItems = column.Name.IsOneOf(QuantityVocabulary.Items);
        var isWeighed = QuantityEvidence.IsMeasure(column) && isPerSale && columns.Evidence.VariesWithin(column, key);
        if (!isUnknown && !isCountOfItems && !isWeighed)
        {
            return false;
        }

        var isPrice = isPerSale && !column.IsWhole && !columns.Evidence.VariesWithin(column, key);
        var isIdentifier = (isPerSale || key.Count > 0) && QuantityEvidence.IsNumbering(column);
        return !isPrice && !isIdentifier;
    }

    private void ThrowIfWrittenAsText()
    {
        var text = columns.Unclaimed.Find(column =>
            column.IsText
            && column.Name.Role() is ColumnRole.UnitsSold or ColumnRole.Sold or ColumnRole.Quantity
            && !column.Name.IsProductOrSite()
            && !column.Name.IsGroup()
            && !column.Name.IsCustomer()
        );
        if (text is not null)
        {
            throw columns.Refusal(
                $"{text} holds {MessageText.Quote(text.Examples[0])}, which is not a number. "
                    + "Leave only numbers in it, or name the units sold with --demand."
            );
        }
    }
}
