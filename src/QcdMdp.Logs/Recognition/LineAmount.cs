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
    public static LineAmount? Find(ColumnMap map, QuantityEvidence evidence)
    {
        if (map.Demand is { IsMostlyNegative: true })
        {
            return null;
        }

        var figures = map.IgnoredColumns().FindAll(column => column.IsNumeric || column.HasCurrency);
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
        var words = column.Name.Words.Where(word => !QuantityVocabulary.AmountQualifier.Contains(word)).ToList();
        return words.Count > 0 && words.All(word => QuantityVocabulary.Amount.Contains(word));
    }

    private static LineAmount Describe(Column column, ColumnMap map)
    {
        // Most columns have no negative number, which spares judging their rows.
        if (!column.Numbers.Any(number => number < 0))
        {
            return new LineAmount(column, SalesAreNegative: false, ShowsRefunds: false);
        }

        var rules = map.Rules.Select(rule => (rule.Column, Values: ValuesOfSales(rule))).ToList();
        var ofSales = column.Numbers.Where((_, row) => SeemsSale(row)).ToList();
        var negatives = ofSales.Count(number => number < 0);
        var positives = ofSales.Count(number => number > 0);
        return new LineAmount(column, negatives > positives, ShowsRefunds: negatives > 0 && positives > 0);

        bool SeemsSale(int row) =>
            (map.Demand is null || map.Demand.Numbers[row] > 0)
            && rules.All(rule => rule.Values.Contains(rule.Column.Cells[row]));
    }

    private static HashSet<string> ValuesOfSales(RowRule rule) =>
        [.. rule.Column.Cells.Distinct().Where(value => rule.EffectOf(value) is RowEffect.Sale or RowEffect.Unknown)];
}
