using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;
using static QcdMdp.Logs.Thresholds.Quantity;

namespace QcdMdp.Logs.Recognition;

/// <summary>
/// What the numbers in a column show it to be: money, a measure, an identifier or a fact about the item.
/// </summary>
internal sealed class QuantityEvidence(TableColumns columns, IReadOnlyList<Column> key)
{
    private readonly List<Column> _figures =
    [
        .. columns
            .Unclaimed.Except(key)
            .Where(column => column.IsNumeric || column.HasCurrency)
            .Take(MaxComparedColumns),
    ];

    /// <summary>True for a weight or a volume.</summary>
    public static bool IsMeasure(Column column) => column.Name.Mentions(QuantityVocabulary.Measure);

    public static bool AreEqual(Column first, Column second) =>
        first.Numbers.Zip(second.Numbers).All(row => row.First.Equals(row.Second));

    /// <summary>
    /// True for a column that is never more than another, as what was invoiced is of what was ordered.
    /// </summary>
    public static bool IsPartOf(Column part, Column whole) =>
        !part.Numbers.Zip(whole.Numbers).Any(row => Math.Abs(row.First) > Math.Abs(row.Second));

    /// <summary>True for whole numbers that count up through the file, or that are long and nearly alike.</summary>
    public static bool IsNumbering(Column column)
    {
        var numbers = column.Numbers.Where(double.IsFinite).ToList();
        if (!column.IsWhole || numbers.Count < Thresholds.Evidence.MinRows || numbers.Min() < 0)
        {
            return false;
        }

        var steps = numbers.Zip(numbers.Skip(1), (earlier, later) => later - earlier).Where(step => step != 0).ToList();
        var countsUp =
            steps.Count >= Thresholds.Evidence.MinRows && (steps.All(step => step > 0) || steps.All(step => step < 0));
        var areAlike = numbers.Min() >= MinIdentifier && numbers.Max() <= (1 + MaxIdentifierSpread) * numbers.Min();
        return countsUp || areAlike || numbers.Min() >= MinLongIdentifier;
    }

    /// <summary>True if a column, where it is not zero, is nearly always several times a count.</summary>
    public static bool CouldBeMoneyFor(Column money, Column count) =>
        HoldsInMostRows(money, row =>
            count.Numbers[row] != 0 && Math.Abs(money.Numbers[row] / count.Numbers[row]) >= MinPrice
        );

    /// <summary>True if every item's numbers only ever rise, and by uneven amounts.</summary>
    public bool IsRunningTotal(Column column)
    {
        var items = columns.Table.Sample.Select(row => string.Join('/', key.Select(part => part.CellOf(row))));
        var rises = items
            .Zip(column.Numbers)
            .Where(row => double.IsFinite(row.Second))
            .GroupBy(row => row.First, row => row.Second)
            .Select(numbers => numbers.Zip(numbers.Skip(1), (earlier, later) => later - earlier).ToList())
            .ToList();
        return rises.TrueForAll(ofItem => ofItem.TrueForAll(rise => rise >= 0))
            && rises.Exists(ofItem =>
                ofItem.Count >= MinRowsOfRunningTotal && ofItem.Distinct().Count() >= MinRisesOfRunningTotal
            );
    }

    /// <summary>True for a pack size, a price or today's stock. One unit on every row is still a quantity.</summary>
    public bool IsFactOfItem(Column column) =>
        key.Count > 0 && !IsMostlyOne(column) && columns.Evidence.IsFixedBy(column, key[^1]);

    /// <summary>The two columns whose product this one is, if it is money.</summary>
    public (Column Count, Column Price)? FindCountAndPrice(Column money)
    {
        foreach (var price in _figures.Where(column => column != money && CouldBePriceIn(money, column)))
        {
            var count = _figures.Find(column =>
                column != money && column != price && !IsHeadedAsMoney(column) && IsProduct(money, column, price)
            );
            if (count is not null)
            {
                return (count, price);
            }
        }

        return null;
    }

    /// <summary>The count in any sum of money that is a count times a price.</summary>
    public Column? FindPricedCount() =>
        _figures.Select(money => FindCountAndPrice(money)?.Count).FirstOrDefault(count => count is not null);

    /// <summary>A column of whole numbers of which this one is a multiple, by a factor that each item keeps.</summary>
    public Column? FindCountBehind(Column measure) =>
        _figures.Find(count => count != measure && IsMultiple(measure, count) && !IsHeadedAsMoney(count));

    public bool IsMultiple(Column measure, Column count)
    {
        var couldCount = count is { IsWhole: true, IsFlag: false } && !AreEqual(measure, count) && !IsNumbering(count);
        return couldCount && columns.Evidence.VariesWithin(count, key) && columns.Evidence.IsFixedBy(Factor, key);

        // To three figures, which hides the rounding of the measure.
        string Factor(int row) =>
            measure.Numbers[row] / count.Numbers[row] is var factor and not 0 && double.IsFinite(factor)
                ? Invariant($"{factor:G3}")
                : "";
    }

    /// <summary>True if each item's numbers are multiples of one number over 1, as they are of its price.</summary>
    public bool HasCommonFactors(Column column)
    {
        var rows = columns.Table.Sample.Select(row => key.Count > 0 ? key[^1].CellOf(row) : "").Zip(column.Numbers);
        var items = rows.Where(row => double.IsInteger(row.Second) && row.Second != 0)
            .GroupBy(row => row.First, row => (long)Math.Abs(row.Second))
            .Where(numbers => numbers.Count() >= Thresholds.Evidence.MinRepeats)
            .ToList();
        var factors = items.ConvertAll(numbers => numbers.Aggregate(GreatestCommonDivisor));
        var hasEnoughRows = items.Sum(numbers => numbers.Count()) >= Thresholds.Evidence.MinRows;
        return hasEnoughRows
            && factors.All(factor => factor > 1)
            && items.Any(numbers => numbers.Distinct().Count() > 1);
    }

    /// <summary>A price of which each of the numbers is a whole multiple.</summary>
    public Column? FindPriceThatDivides(Column money) =>
        _figures.Find(price =>
            price != money
            && price.Name.Mentions(QuantityVocabulary.Price)
            && !IsMostlyOne(price)
            && HoldsInMostRows(money, row =>
                IsNear(money.Numbers[row], Math.Round(money.Numbers[row] / price.Numbers[row]) * price.Numbers[row])
            )
        );

    private static long GreatestCommonDivisor(long first, long second) =>
        second == 0 ? first : GreatestCommonDivisor(second, first % second);

    private static bool IsMostlyOne(Column column) =>
        column.Numbers.Count(number => Math.Abs(number) == 1) > column.Numbers.Count(double.IsFinite) / 2;

    private static bool IsHeadedAsMoney(Column column) =>
        column.HasCurrency || column.Name.Mentions(QuantityVocabulary.Money);

    private static bool IsNear(double value, double exact) =>
        Math.Abs(Math.Abs(value) - Math.Abs(exact)) <= RoundingOfMoney;

    private static bool IsProduct(Column money, Column count, Column price) =>
        HoldsInMostRows(money, row => IsNear(money.Numbers[row], count.Numbers[row] * price.Numbers[row]));

    // Zero is a multiple of anything, so such rows show nothing.
    private static bool HoldsInMostRows(Column column, Func<int, bool> holds)
    {
        var rows = Enumerable.Range(0, column.Numbers.Length).Where(row => Math.Abs(column.Numbers[row]) > 0);
        var outcomes = rows.Take(Thresholds.Sample.CellsPerColumn).Select(holds).ToList();
        return outcomes.Count >= Thresholds.Evidence.MinRepeats
            && outcomes.Count(outcome => !outcome) <= MaxDiscountedShare * outcomes.Count;
    }

    // Units are cases times a pack size too, so a column headed as units needs a price that is headed as one.
    private bool CouldBePriceIn(Column money, Column price)
    {
        if (IsMostlyOne(price))
        {
            return false;
        }

        var saysUnits = money.Role is ColumnRole.UnitsSold or ColumnRole.Quantity or ColumnRole.Sold;
        var isUnexplained = price.Role == ColumnRole.Unknown && !price.Name.Mentions(QuantityVocabulary.Pack);
        return IsHeadedAsMoney(price) || (!saysUnits && isUnexplained && !price.IsWhole && IsFactOfItem(price));
    }
}
