using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>The money of a row. Some tills show a refund only by its sign, and leave the quantity positive.</summary>
/// <param name="Column">The column.</param>
/// <param name="SalesAreNegative">True if sales are written as credits.</param>
/// <param name="ShowsRefunds">True if the sample has both signs.</param>
internal sealed record LineAmount(Column Column, bool SalesAreNegative, bool ShowsRefunds)
{
    /// <summary>Why a row is left out.</summary>
    public string Reason { get; } = $"{Column} is {(SalesAreNegative ? "positive" : "negative")}, as in a refund";

    /// <param name="map">The reading so far.</param>
    /// <param name="evidence">What the table's numbers show.</param>
    /// <param name="unused">The columns that have no other use.</param>
    public static LineAmount? Find(ColumnMap map, QuantityEvidence evidence, IEnumerable<Column> unused)
    {
        if (map.Demand is { IsMostlyNegative: true })
        {
            return null;
        }

        var figures = unused.Where(column => column.IsNumeric || column.HasCurrency).ToList();
        var amounts = figures.ConvertAll(column => Describe(column, map));
        return amounts.Find(amount => amount.ShowsRefunds && IsQuantityTimesPrice(amount.Column))
            ?? amounts.Find(amount => amount.ShowsRefunds && IsHeadedAsAmount(amount.Column))
            ?? amounts.Find(amount => IsHeadedAsAmount(amount.Column));

        bool IsQuantityTimesPrice(Column column) =>
            evidence.FindCountAndPrice(column) is var (count, price) && count == map.Demand && IsHeadedAsAmount(price);
    }

    public bool IsRefund(ReadOnlySpan<char> cell) =>
        NumberText.HasMinus(cell) != SalesAreNegative && cell.ContainsAnyInRange('1', '9');

    // Every word must be known, since a discount, a margin or a balance may be negative in a sale.
    private static bool IsHeadedAsAmount(Column column)
    {
        var words = column.Name.Words.Where(word => !Term.AmountQualifier.Contains(word)).ToList();
        return words.Count > 0 && words.All(word => Term.Amount.Contains(word));
    }

    private static LineAmount Describe(Column column, ColumnMap map)
    {
        // Most columns have no negative number, which spares judging their rows.
        if (!column.Numbers.Any(number => number < 0))
        {
            return new LineAmount(column, SalesAreNegative: false, ShowsRefunds: false);
        }

        var ofSales = map.FindSales().ConvertAll(row => column.Numbers[row]);
        var negatives = ofSales.Count(number => number < 0);
        var positives = ofSales.Count(number => number > 0);
        return new LineAmount(column, negatives > positives, ShowsRefunds: negatives > 0 && positives > 0);
    }
}
