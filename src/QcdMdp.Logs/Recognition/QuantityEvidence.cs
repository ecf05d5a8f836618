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

    private readonly Dictionary<Column, (Column, Column)?> _factors = [];

    /// <summary>The count in any sum of money that is a count times a price.</summary>
    public Column? PricedCount =>
        _figures.Select(money => FindCountAndPrice(money)?.Count).FirstOrDefault(count => count is not null);

    private string[] Items =>
        field ??= [.. columns.Table.Sample.Select(row => string.Join('/', key.Select(part => part.CellOf(row))))];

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

    /// <summary>
    /// True if a column is several times a count, by a factor that changes far less than the count does. So it is with
    /// money, whatever the discounts.
    /// </summary>
    public bool Follows(Column money, Column count)
    {
        var pairs = money
            .Numbers.Zip(count.Numbers, Items)
            .Where(row => row is { First: > 0, Second: > 0 })
            .Take(Thresholds.Sample.CellsPerColumn)
            .ToList();
        var isLarger =
            pairs.Count >= Thresholds.Evidence.MinRows && pairs.Average(row => row.First / row.Second) >= MinPrice;
        return count.IsWhole
            && (
                IsMultiple(money, count)
                    ? isLarger || !money.IsWhole
                    : isLarger && Spread(row => row.First / row.Second) < MaxSpreadOfPrice * Spread(row => row.Second)
            );

        double Spread(Func<(double First, double Second, string Third), double> figure) =>
            pairs
                .GroupBy(row => row.Third, row => Math.Log(figure(row)))
                .Sum(logs => logs.Sum(log => log * log) - (Math.Pow(logs.Sum(), 2) / logs.Count()));
    }

    /// <summary>
    /// True for the weather or the footfall, which change from period to period and not from item to item.
    /// </summary>
    public bool IsFactOfPeriod(Column column) =>
        key.Count > 0
        && !IsMostlyOne(column)
        && columns.Time is { } time
        && column.Examples.Count >= MinRowsOfRunningTotal
        && !column.IsMostly(cell => cell == "0")
        && columns.Evidence.VariesWithin(column, key)
        && columns.Evidence.VariesWithin(key[^1], time.All)
        && columns.Evidence.IsFixedBy(column, time.All);

    /// <summary>True if each item keeps a price of its own, stated or as money over a count.</summary>
    public bool HasPriceOfItem() =>
        _figures
            .Where(money => money.DistinctValues.Count > 1 && (IsHeadedAsMoney(money) || !money.IsWhole))
            .Any(money => IsFactOfItem(money) || _figures.Exists(count => count != money && IsMultiple(money, count)));

    /// <summary>True if money or a weight is this count times a factor that each item keeps.</summary>
    public bool HasMultiple(Column count) =>
        _figures.Exists(measure =>
            measure != count && IsMultiple(measure, count) && (!measure.IsWhole || IsPartOf(count, measure))
        );

    /// <summary>True for money that is, in some rows, a whole number of times the least that its item takes.</summary>
    public bool IsSeveralPrices(Column money)
    {
        var items = Items.Zip(money.Numbers).Where(row => row.Second > 0).GroupBy(row => row.First, row => row.Second);
        var times = items
            .Select(sums => sums.Order().ToList())
            .SelectMany(sums => sums.Select(sum => sum / sums[0]))
            .ToList();
        var multiples = times.Count(factor => factor > 1 && IsNear(factor, Math.Round(factor)));
        return key.Count > 0
            && !money.IsWhole
            && multiples >= Thresholds.Evidence.MinRows
            && multiples >= times.Count(factor => factor > 1) * (1 - MaxDiscountedShare);
    }

    /// <summary>True if every item's numbers only ever rise, and by uneven amounts.</summary>
    public bool IsRunningTotal(Column column)
    {
        var rises = Items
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
    public (Column Count, Column Price)? FindCountAndPrice(Column money) =>
        _factors.TryGetValue(money, out var known) ? known : _factors[money] = SearchCountAndPrice(money);

    private (Column Count, Column Price)? SearchCountAndPrice(Column money)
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

    /// <summary>True if a column is a count times a factor that each item keeps.</summary>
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
        var rows = Items.Zip(column.Numbers);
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
            && price.Name.Mentions(Term.Price)
            && !IsMostlyOne(price)
            && HoldsInMostRows(money, row =>
                IsNear(money.Numbers[row], Math.Round(money.Numbers[row] / price.Numbers[row]) * price.Numbers[row])
            )
        );

    private static long GreatestCommonDivisor(long first, long second) =>
        second == 0 ? first : GreatestCommonDivisor(second, first % second);

    private static bool IsMostlyOne(Column column) =>
        column.Numbers.Count(number => Math.Abs(number) == 1) > column.Numbers.Count(double.IsFinite) / 2;

    private static bool IsHeadedAsMoney(Column column) => column.HasCurrency || column.Name.Mentions(Term.Money);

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
        var isUnexplained = price.Role == ColumnRole.Unknown && !price.Name.Mentions(Term.Pack);
        return IsHeadedAsMoney(price) || (!saysUnits && isUnexplained && !price.IsWhole && IsFactOfItem(price));
    }
}
