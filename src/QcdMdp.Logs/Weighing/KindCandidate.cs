using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Weighing;

/// <summary>
/// What is true of a column whose values may mark some rows as no sales, too weakly to leave them out.
/// <see cref="Evidence"/> weighs it.
/// </summary>
/// <param name="column">The column.</param>
/// <param name="map">The reading so far.</param>
/// <param name="rows">The table's rows under its key.</param>
/// <param name="sales">The rows of the sample that would be counted.</param>
internal sealed class KindCandidate(Column column, ColumnMap map, SalesRows rows, List<int> sales)
{
    /// <summary>Among more values, "Training" is one department or category of many.</summary>
    private const int MaxValuesBesideTrial = 3;

    private readonly HeaderName _name = column.Name;

    // Where a rule knows each row's type, a mark or a side only goes with that.
    private readonly bool _isUntyped = !map.TypesMovements;

    public Column Column => column;

    /// <summary>Its values in the rows that would be counted, the commonest first.</summary>
    public List<string> Values =>
        field ??= [
            .. sales
                .CountBy(row => column.Cells[row])
                .OrderByDescending(value => value.Value)
                .Select(value => value.Key),
        ];

    public bool IsJudged => map.Rules.Any(rule => rule.Columns.Contains(column));

    /// <summary>True for a few values that vary within an item, and that nothing has given a use.</summary>
    public bool SortsRows =>
        Values.Count is > 1 and <= Thresholds.Rows.MaxUnexplainedValues
        && column.IsText
        && !IsJudged
        && rows.AreSeveralAPeriod
        && !map.Key.Contains(column)
        && !_name.Mentions(Term.Payment)
        && !_name.IsCustomer()
        && rows.Columns.Evidence.ComesAndGoesWithin(column, map.Key);

    /// <summary>True if its header says at most "type", too.</summary>
    public bool IsUnexplained =>
        (_name.Role() == ColumnRole.Unknown || _name.IsOneOf(Term.PlainType)) && SortsRows && Classifies;

    /// <summary>Trade customers and web shops buy other amounts, and their headers say so.</summary>
    public bool MayBeKindOfRow =>
        SortsRows
        && (IsUnexplained || !(_name.Mentions(Term.Circumstance) || _name.IsGroup()) || _name.Mentions(Term.Type));

    public bool MayNameSite =>
        _name.Mentions(Term.PossibleSite)
        && !_name.IsCustomer()
        && !_name.IsGroup()
        && rows.Columns.Options.Key is null or []
        && (column.IsText || (column.IsWhole && _name.IsCode()))
        && !map.Key.Any(part => part == column || part.Name.Mentions(Term.Site))
        && rows.Columns.Evidence.ComesAndGoesWithin(column, map.Key);

    public bool HasValueThatCancels =>
        SortsRows
        && !StatusWords.IsOfSomethingElse(_name)
        && Values.Exists(value =>
            HeaderName.SplitWords(value) is [_] && new HeaderName(value).Mentions(Term.Cancelled)
        );

    /// <summary>True for two short codes, of which one is as rare as cancellations are.</summary>
    public bool HasRareCode =>
        Values
            is [
                { Length: > 0 and <= Thresholds.Rows.MaxLetterCodeLength },
                { Length: > 0 and <= Thresholds.Rows.MaxLetterCodeLength } rare,
            ]
        && !column.IsFlag
        && column.Cells.Count(cell => cell == rare) < Thresholds.Rows.MaxRareShare * column.Cells.Length;

    /// <summary>True if no header says which column is the item, or the quantity has none that is known.</summary>
    public bool IsInStrangeTable =>
        !rows.Columns.All.Any(other => KeyColumns.HeadingOf(other) != ItemHeading.None)
        || map.Demand?.Role == ColumnRole.Unknown;

    public bool NamesBothSides => Classifies && HasValue(Term.SellingSide) && HasValue(Term.BuyingSide);

    public bool NamesTrials =>
        column.DistinctValues.Count is > 1 and <= MaxValuesBesideTrial && Classifies && HasValue(Term.Trial);

    /// <summary>"DC" may also be a distribution centre, so under such a header the values must be ways too.</summary>
    public bool NamesWays =>
        _isUntyped
        && column.IsText
        && Values.Count == 2
        && (
            (_name.Mentions(Term.Debit) && _name.Mentions(Term.Credit) && !column.HasCurrency)
            || (_name.IsOneOf(Term.BothWays) && Values.TrueForAll(IsWay))
            || Values.TrueForAll(value => value is "+" or "-")
        );

    public bool IsOneSideOfBooks => OtherSide is not null;

    /// <summary>The column of credits beside one of debits, if each has the money of some rows.</summary>
    public Column? OtherSide =>
        _isUntyped && IsSide(column, Term.Debit, Term.Credit)
            ? Others.FirstOrDefault(credit =>
                IsSide(credit, Term.Credit, Term.Debit)
                && HasMoneyAlone(column, credit)
                && HasMoneyAlone(credit, column)
            )
            : null;

    public bool IsEndOfMoves => OtherEnd is not null;

    public Column? OtherEnd => _isUntyped ? RouteFinder.FindOtherEnd(column, Others) : null;

    public bool HoldsUnknownTypes =>
        _isUntyped && !IsJudged && !map.Key.Contains(column) && MovementFinder.HoldsUnknownTypes(column, rows.Columns);

    /// <summary>
    /// Beside a status that is known, the others are taken for stages of a sale, and are named in a note.
    /// </summary>
    public bool HoldsUnknownStatus =>
        rows.AreSeveralAPeriod
        && IsJudged
        && StatusFinder.IsHeadedAsStatus(column)
        && column.DistinctValues.Count is > 1 and <= Thresholds.Rows.MaxTypes
        && !map.Rules.Select(rule => rule.Column).Where(StatusFinder.IsHeadedAsStatus).Any(IsUnderstood);

    /// <summary>
    /// True if the only status is one that is known to stand, or else one that is not known and is rarer.
    /// </summary>
    public bool HoldsUnknownException =>
        map.Rules is [_]
        && StatusFinder.IsHeadedAsStatus(column)
        && column.DistinctValues.Count == 2
        && Values is [var usual, [_, ..] rare]
        && StatusFinder.IsKnown(usual)
        && !StatusFinder.IsKnown(rare)
        && column.Cells.Count(cell => cell == rare)
            >= Math.Max(Thresholds.Evidence.MinRows, Thresholds.Sales.MaxRepeatShare * column.Cells.Length);

    public bool MarksRows
    {
        get
        {
            // Ones and zeros under a bare "Waste" may be a count.
            var words = _name.Words.Where(word => word is not ("is" or "was" or "flag")).ToList();
            var isOtherKind =
                (column.IsText || words.Count < _name.Words.Length)
                && Term.OtherKindOfRow.Contains(string.Concat(words));
            var isUnconfirmed =
                _name.IsOneOf(Term.Confirmation) && Values.Exists(value => YesOrNo.Read(value) == false);
            return _isUntyped && column.IsFlag && (isUnconfirmed || (isOtherKind && Values.Exists(RowMarks.IsSet)));
        }
    }

    public bool TracesReturns =>
        _isUntyped && _name.Mentions(Term.Returned) && RowMarks.IsTrace(column) && Values.Exists(RowMarks.IsSet);

    /// <summary>
    /// True if several codes go the way of sales, and some the other. A transfer has rows of each sign.
    /// </summary>
    public bool DecidesSign
    {
        get
        {
            if (
                !_isUntyped
                || map.Demand is not { IsMostlyNegative: true } quantity
                || column.IsFlag
                || !MovementFinder.CouldBeType(column)
            )
            {
                return false;
            }

            var signs = column.Cells.Zip(quantity.Numbers).ToLookup(row => row.First, row => row.Second < 0);
            var outward = signs.Count(ofCode => ofCode.All(isNegative => isNegative));
            var inward = signs.Count(ofCode => !ofCode.Any(isNegative => isNegative));
            var repeats =
                column.Cells.Length
                >= Math.Max(Thresholds.Evidence.MinRows, signs.Count * Thresholds.Key.MinRowsPerValue);
            return repeats && outward > 1 && inward > 0 && signs.Count - outward - inward <= 1;
        }
    }

    /// <summary>Receipts are few and large beside sales.</summary>
    public bool DecidesSize =>
        _isUntyped
        && map.Demand is { } quantity
        && MeansByValue(row => quantity.Numbers[row]) is [_, _, ..] means
        && means.Max() >= Thresholds.Rows.MinSizeRatio * means.Min();

    /// <summary>An export lists site after site. The parts of a day come in runs too, but go with the clock.</summary>
    public bool ComesInRuns
    {
        get
        {
            var changes = column.Cells.Zip(column.Cells.Skip(1)).Count(pair => pair.First != pair.Second);
            var byChance =
                column.Cells.Length
                * (
                    1
                    - column
                        .Cells.CountBy(cell => cell)
                        .Sum(value => Math.Pow((double)value.Value / column.Cells.Length, 2))
                );
            return byChance >= Thresholds.Rows.MinChangesByChance
                && changes < Thresholds.Rows.MaxShareOfChanges * byChance
                && !GoesWithClock();
        }
    }

    public bool DecidesMoney =>
        _isUntyped
        && Others.Any(money =>
            (money.HasCurrency || money is { IsNumeric: true, IsWhole: false })
            && MeansByValue(row => HasMoney(money, row) ? 1 : 0) is var shares
            && shares.Contains(0)
            && shares.Contains(1)
        );

    private bool Classifies => !_name.Mentions(Term.Payment) && rows.Columns.CouldClassifyRows(column);

    private IEnumerable<Column> Others =>
        rows.Columns.Unclaimed.Where(other => other != column && !rows.Columns.IsChosenBy(other));

    private static bool IsWay(string value) =>
        new HeaderName(value) is var word
        && (word.IsOneOf(Term.Way) || word.IsOneOf(Term.Debit) || word.IsOneOf(Term.Credit));

    private static bool IsSide(Column money, Term side, Term other) =>
        (money.IsNumeric || money.HasCurrency) && money.Name.Mentions(side) && !money.Name.Mentions(other);

    private static bool HasMoney(Column money, int row) => Math.Abs(money.Numbers[row]) > 0;

    private bool HasMoneyAlone(Column side, Column other) =>
        sales.Exists(row => HasMoney(side, row) && !HasMoney(other, row));

    private bool IsUnderstood(Column status) =>
        rows.Columns.IsChosenBy(status)
        || (
            status.DistinctValues.Count > 1
            && status.DistinctValues.Exists(value => StatusWords.EffectOf(value) != RowEffect.Unknown)
        );

    private bool GoesWithClock()
    {
        if (map.Time is not SingleTimeColumn time)
        {
            return false;
        }

        var hours = (
            time.Clock?.Cells.Select(cell => ClockText.SecondsOfDay(cell))
            ?? time.Column.Cells.Select(cell => DateText.Read(cell)?.Seconds)
        ).Select(seconds => seconds / Thresholds.Sales.TimeBandSeconds);
        var valuesByHour = hours.Zip(column.Cells).GroupBy(row => row.First, row => row.Second).ToList();
        return valuesByHour.Count > 1
            && valuesByHour.Count(values => values.Distinct().Count() < Values.Count) > valuesByHour.Count / 2;
    }

    private bool HasValue(Term term) => column.DistinctValues.Exists(value => new HeaderName(value).IsOneOf(term));

    // An order's later lines leave blank all that is the order's, its money too.
    private List<double> MeansByValue(Func<int, double> figure) =>
        [
            .. sales
                .Where(row => column.Cells[row].Length > 0)
                .GroupBy(row => column.Cells[row], figure)
                .Where(figures => figures.Count() >= Thresholds.Evidence.MinRepeats)
                .Select(figures => Math.Abs(figures.Average())),
        ];
}
