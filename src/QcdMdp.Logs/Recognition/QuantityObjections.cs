using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Says why a column is not the units sold, whatever its header. Null is no objection.</summary>
/// <param name="columns">The table.</param>
/// <param name="key">The columns that name an item.</param>
/// <param name="isPerSale">True if a row is a single sale.</param>
/// <param name="evidence">What the table's numbers show.</param>
/// <param name="unnamed">The columns that may be the quantity without saying so.</param>
internal sealed class QuantityObjections(
    TableColumns columns,
    List<Column> key,
    bool isPerSale,
    QuantityEvidence evidence,
    UnnamedQuantities unnamed
)
{
    /// <summary>True if rows are single sales, or at least are not one for each item and period.</summary>
    public bool HasSeveralRowsAPeriod { get; } =
        isPerSale || (columns.Time is not null && !columns.HasOneRowPerPeriod(key));

    /// <param name="column">A column that is headed as units.</param>
    /// <param name="headed">All such columns.</param>
    public string? ToUnits(Column column, List<Column> headed)
    {
        var isUndone = column.Name.Mentions(StatusWords.Cancelled) || column.Name.Mentions(QuantityVocabulary.Refunded);
        if (isUndone && !column.Name.Mentions(QuantityVocabulary.Net))
        {
            return "counts what was cancelled or refunded";
        }

        if (ToOtherPeriods(column, hasRivals: headed.Count > 1 || HasOtherFigure(column)) is { } ofOtherPeriods)
        {
            return ofOtherPeriods;
        }

        if (evidence.FindCountAndPrice(column) is var (count, price))
        {
            return $"looks like money: it is {count} times {price}";
        }

        var others = headed.FindAll(other => other != column && !QuantityEvidence.IsNumbering(other));
        var needsNoRival = column.Role == ColumnRole.Ordered && !column.Name.Mentions(QuantityVocabulary.Units);
        var isSuspect = others.Count > 0 || (needsNoRival && (isPerSale || column.Name.IsOneOf(Vocabulary.Document)));
        if (NumbersOrders(column) || (isSuspect && QuantityEvidence.IsNumbering(column)))
        {
            return "looks like an identifier";
        }

        var rivals = others.FindAll(other => !QuantityEvidence.IsMeasure(other) && !evidence.IsFactOfItem(other));
        var mayBePackSize = column.Role is ColumnRole.Quantity or ColumnRole.Ordered && evidence.IsFactOfItem(column);
        if (
            mayBePackSize
            && (
                rivals.Count > 0
                || unnamed.Rivals().Count > 0
                || column.Name.Mentions(QuantityVocabulary.Pack)
                || IsHeadedAsSize(column)
            )
        )
        {
            return "is the same in all of an item's rows";
        }

        if (rivals.Count == 0)
        {
            return null;
        }

        var isOtherMeasure =
            QuantityEvidence.IsMeasure(column)
            || (!column.IsWhole && rivals.Any(other => evidence.IsMultiple(column, other)));
        return isOtherMeasure ? "is a weight or a volume, and there is a count" : null;
    }

    /// <param name="column">A column that is headed as sales, which may be in units or in money.</param>
    public string? ToTakings(Column column)
    {
        if (ToOtherPeriods(column, hasRivals: false) is { } ofOtherPeriods)
        {
            return ofOtherPeriods;
        }

        if (evidence.FindCountAndPrice(column) is var (count, price))
        {
            return $"looks like money: it is {count} times {price}";
        }

        if (evidence.FindPriceThatDivides(column) is { } unitPrice)
        {
            return $"looks like money: it is always a multiple of {unitPrice}";
        }

        // Kilograms explain fractions, and packs a common factor, if no other column could be the count.
        var isWeighed =
            QuantityEvidence.IsMeasure(column) || columns.UnitOfMeasure?.Examples.Any(UnitWords.IsMeasure) == true;
        var hasFractions = !column.IsWhole && !isWeighed && columns.Options.Unit is null;
        var isLarge =
            column.Numbers.Count(number => number >= Thresholds.Quantity.MinMoney) > column.Numbers.Length / 2;
        if (
            hasFractions
            || (isPerSale && isLarge)
            || ((isPerSale || unnamed.Rivals().Count > 0) && evidence.HasCommonFactors(column))
        )
        {
            return "looks like money";
        }

        return isPerSale && QuantityEvidence.IsNumbering(column) ? "looks like an identifier" : null;
    }

    /// <summary>
    /// True for a code or a count that only shares a word with sales, such as "Sales channel" or "Guest count". Where
    /// each row is an item's period and there is no other quantity, "Channel sales" is still taken at its word.
    /// </summary>
    public bool IsCircumstance(Column column, bool hasRivals)
    {
        var name = column.Name;
        if (name.Words is [_, "by" or "at" or "for" or "from" or "to"] && !name.Mentions(QuantityVocabulary.Units))
        {
            return true;
        }

        var namesDocument = name.Words is [_, .., "order"];
        var saysHow = namesDocument || name.Mentions(QuantityVocabulary.Circumstance);
        var saysUnits = name.Mentions(QuantityVocabulary.Units);
        var countsPeople = name.Mentions(QuantityVocabulary.People) && column.Role == ColumnRole.Quantity;
        return (countsPeople || (saysHow && !saysUnits)) && (hasRivals || HasSeveralRowsAPeriod);
    }

    private string? ToOtherPeriods(Column column, bool hasRivals)
    {
        if (
            column.Name.Mentions(QuantityVocabulary.Cumulative)
            || (!HasSeveralRowsAPeriod && evidence.IsRunningTotal(column))
        )
        {
            return "is a sum over many periods";
        }

        return hasRivals && column.Name.Mentions(QuantityVocabulary.NotActual)
            ? "is not what the period really sold"
            : null;
    }

    private bool HasOtherFigure(Column column) =>
        columns.Unclaimed.Exists(other =>
            other != column && other.IsNumeric && (other.Role == ColumnRole.Takings || other.Name.Folded == "actual")
        );

    // A bare "Order" may also be each period's order quantity.
    private bool NumbersOrders(Column column) => column.Name.IsOneOf(Vocabulary.Document) && HasSeveralRowsAPeriod;

    // Such as 330 beside each sale of a can.
    private static bool IsHeadedAsSize(Column column) => column.Name.Folded == "volume";
}
