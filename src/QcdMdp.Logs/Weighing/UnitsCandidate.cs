using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Weighing;

/// <summary>What is true of a column of numbers that may be the units sold. <see cref="Evidence"/> weighs it.</summary>
internal sealed class UnitsCandidate(Column column, SalesRows rows)
{
    private readonly HeaderName _name = column.Name;

    public Column Column => column;

    public SalesRows Rows => rows;

    /// <summary>True for a header with a word for units, sales or orders.</summary>
    public bool IsHeaded => column.Role.SuggestsDemand() || column.Role == ColumnRole.Ordered;

    /// <summary>The header's role, unless the header only shares a word with it.</summary>
    public ColumnRole Role => IsAboutSales ? ColumnRole.NotUnits : column.Role;

    /// <summary>True for "Sales channel" and "Units sold last year".</summary>
    public bool IsAboutSales => IsCircumstance || (IsHeaded && _name.Mentions(Term.NotActual));

    public bool HasPlainerRival => Others.Any(other => other.IsHeaded && !other.IsAboutSales);

    public bool IsCircumstance => IsHeaded && _name.SaysCircumstance();

    /// <summary>True for a header that leaves open whether these are the units. A single sale may be weighed.</summary>
    public bool IsUnheaded =>
        (column is { Role: ColumnRole.Unknown, Header.Length: > 0 } && !_name.IsCustomer())
        || _name.IsOneOf(Term.Items)
        || (!IsHeaded && IsMeasure && rows.AreSingleSales && Sample.VariesWithin(column, rows.Key));

    public bool SaysSold => Role is ColumnRole.UnitsSold or ColumnRole.Sold;

    public bool SaysUnits => SaysSold || Role is ColumnRole.Quantity or ColumnRole.Ordered;

    public bool SaysUnitsOrdered => Role == ColumnRole.Ordered && _name.Mentions(Term.Units);

    public bool StandsBesideQuantity =>
        rows.AreSeveralAPeriod
        && Others.Any(other => other._name.Words.Length == 1 && other.Role == ColumnRole.Quantity);

    /// <summary>True if the numbers themselves show it to be the quantity.</summary>
    public bool IsBorneOut =>
        rows.Figures.PricedCount == column
        || IsCountBehind
        || (
            IsUnheaded
                ? TailsOff
                : Others.Any(other => other.Role == ColumnRole.Takings && rows.Figures.Follows(other.Column, column))
        );

    // Such as 330 beside each sale of a can.
    public bool SaysSize => _name.Mentions(Term.Pack) || _name.Folded == "volume";

    public bool HasUnknownWord => _name.SaysMoreThanSales();

    public bool IsUndone =>
        (_name.Mentions(Term.Cancelled) || _name.Mentions(Term.Refunded))
        && !_name.Mentions(Term.Net)
        && !_name.Mentions(Term.Excluding);

    /// <summary>What was purchased or delivered is demand from a customer's side, and a receipt from ours.</summary>
    public bool WentToCustomers =>
        Role == ColumnRole.Received
        && _name.Mentions(Term.Bought)
        && !_name.Words.Contains("to")
        && All.Any(other => other.Name.IsCustomer() || other.Name.Folded == "orderid")
        && !All.Any(other => other.Name.Mentions(Term.Supplier));

    public bool IsOfPurchases =>
        !SaysSold
        && All.Any(other => other.Name.Mentions(Term.Supplier))
        && !All.Any(other => other.Name.IsCustomer())
        && All.Any(SpeaksOfPurchases);

    public bool IsOfOtherEvents =>
        !SaysSold
        && Role != ColumnRole.Takings
        && (rows.Columns.Time?.All ?? []).Append(column).Any(telling => telling.Name.Mentions(Term.OtherEvent));

    public bool IsPricedCount =>
        Role is ColumnRole.Unknown or ColumnRole.NotUnits or ColumnRole.Takings && rows.Figures.PricedCount == column;

    public bool IsCountTimesPrice => IsInPlay && rows.Figures.FindCountAndPrice(column) is not null;

    public bool IsMultipleOfPrice =>
        !SaysUnits && IsInPlay && !IsPricedCount && rows.Figures.FindPriceThatDivides(column) is not null;

    public bool IsCountBehind => rows.Figures.HasMultiple(column);

    public bool LooksLikeMoney =>
        Role == ColumnRole.Takings
            ? AreTakingsMoney()
            : (IsUnheaded && IsUnheadedMoney())
                || (SaysSold && !column.IsWhole && rows.AreSeveralAPeriod && rows.Figures.IsFactOfItem(column));

    /// <summary>Units are a multiple of cases too, so a header that says units must leave room for a weight.</summary>
    public bool FollowsCount =>
        (Role == ColumnRole.Takings || IsUnheaded || (SaysUnits && (IsMeasure || !column.IsWhole)))
        && Others.Any(other => (other.IsHeaded || other.IsUnheaded) && rows.Figures.Follows(column, other.Column));

    public bool IsRunningTotal =>
        _name.Mentions(Term.Cumulative) || (IsInPlay && !rows.AreSeveralAPeriod && rows.Figures.IsRunningTotal(column));

    /// <summary>
    /// Sales may rise steadily too, so numbers that count up are doubted only where there is a choice.
    /// </summary>
    public bool IsIdentifier
    {
        get
        {
            var hasChoice = SaysUnits
                ? Others.Any(other => other.SaysUnits && !QuantityEvidence.IsNumbering(other.Column))
                    || (Role == ColumnRole.Ordered && !SaysUnitsOrdered && rows.AreSingleSales)
                : rows.AreSingleSales || (Role != ColumnRole.Takings && rows.Key.Count > 0);
            var numbersOrders =
                _name.IsOneOf(Term.Document) && (rows.AreSeveralAPeriod || QuantityEvidence.IsNumbering(column));
            var numbersLines =
                IsUnheaded && column.IsWhole && rows.AreSeveralAPeriod && OrderLines.NumbersLines(column, rows.Columns);
            return numbersOrders || numbersLines || (hasChoice && QuantityEvidence.IsNumbering(column));
        }
    }

    /// <summary>What says that it is sales is believed, since sales may be steady.</summary>
    public bool IsFactOfItem =>
        IsInPlay && !SaysSold && Role != ColumnRole.Takings && rows.Figures.IsFactOfItem(column);

    public bool IsFactOfPeriod => (IsUnheaded || (IsHeaded && HasUnknownWord)) && rows.Figures.IsFactOfPeriod(column);

    public bool IsMeasureBesideCount =>
        SaysUnits
        && Others.Any(other =>
            other is { SaysUnits: true, IsMeasure: false, IsFactOfItem: false }
            && (IsMeasure || (!column.IsWhole && rows.Figures.IsMultiple(column, other.Column)))
        );

    /// <summary>True for "Invoiced quantity" beside "Quantity".</summary>
    public bool QualifiesAnother =>
        _name.Words.Length > 1
        && _name.Mentions(Term.Qualifier)
        && Others.Any(plain =>
            plain.Role == Role
            && plain._name.Words.Length == 1
            && (_name.Mentions(Term.Pack) || QuantityEvidence.IsPartOf(column, plain.Column))
        );

    public bool IsFlagBesideCount => column.IsFlag && Others.Any(other => other.SaysUnits && !other.Column.IsFlag);

    /// <summary>
    /// True for whole numbers that are 1, 2 and 3 in falling shares, as the quantities of single sales are.
    /// </summary>
    public bool TailsOff
    {
        get
        {
            var (ones, twos, threes) = (CountOf(1), CountOf(2), CountOf(3));
            var fallsOff =
                CountOf(0) < threes
                && threes < twos
                && twos < ones
                && ones > Thresholds.Quantity.MinShareOfOnes * column.Numbers.Length;
            return rows.AreSeveralAPeriod && column.IsWhole && threes >= Thresholds.Evidence.MinRepeats && fallsOff;

            int CountOf(int units) => column.Numbers.Count(number => number == units);
        }
    }

    public bool IsLastLeft =>
        !rows.AreSeveralAPeriod
        && !IsMeasure
        && !Others.Any(other => other.IsHeaded || (other.IsUnheaded && !other.IsIdentifier))
        && !IsUnheadedMoney();

    private bool IsMeasure => _name.Mentions(Term.Measure);

    /// <summary>False where the header alone leaves it no chance, which spares the costly tests.</summary>
    private bool IsInPlay => IsHeaded || IsUnheaded;

    private IEnumerable<UnitsCandidate> Others =>
        rows.Numbers.Take(Thresholds.Quantity.MaxComparedColumns).Where(other => other != this);

    private List<Column> All => rows.Columns.All;

    private SampleEvidence Sample => rows.Columns.Evidence;

    // By its header, by a status such as "Purchase Order", or by numbers such as PO-17 and P00017.
    private static bool SpeaksOfPurchases(Column other)
    {
        var describesDocument = other.Name.Mentions(Term.Document) || other.Name.Mentions(Term.Status);
        return (other.Name.Mentions(Term.PurchaseOrder) && !other.IsEmpty)
            || (
                describesDocument
                && other.IsMostly(cell => cell is ['P', '0', ..] || new HeaderName(cell).Mentions(Term.PurchaseOrder))
            );
    }

    // Kilograms explain fractions, and packs a common factor, if no other column could be the count.
    private bool AreTakingsMoney()
    {
        var isWeighed = IsMeasure || rows.Columns.UnitOfMeasure?.Examples.Any(UnitWords.IsMeasure) == true;
        var hasFractions = !column.IsWhole && !isWeighed && rows.Columns.Options.Unit is null;
        var isLarge =
            rows.AreSingleSales && column.IsMostly(cell => NumberText.Read(cell) >= Thresholds.Quantity.MinMoney);
        var hasRival = rows.AreSingleSales || Others.Any(other => other.IsUnheaded);
        return hasFractions || isLarge || (hasRival && rows.Figures.HasCommonFactors(column));
    }

    private bool IsUnheadedMoney()
    {
        var isInCents = !column.IsWhole && !IsMeasure && column.Examples.All(cell => cell is [.., '.' or ',', _, _]);
        var isPrice = rows.AreSingleSales && !column.IsWhole && !Sample.VariesWithin(column, rows.Key);
        return isPrice || (isInCents && (rows.Key.Count > 0 || rows.AreSingleSales));
    }
}
