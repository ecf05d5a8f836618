using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>
/// Chooses the units sold in a table without stock levels. Headers propose, and the numbers may object.
/// </summary>
/// <param name="columns">The table.</param>
/// <param name="key">The columns that name an item.</param>
/// <param name="isPerSale">True if a row is a single sale.</param>
internal sealed class QuantityFinder(TableColumns columns, List<Column> key, bool isPerSale)
{
    private const string DemandCure = "with --demand, or count each row as one unit with --layout transactions.";

    /// <summary>The most telling first.</summary>
    private static readonly ColumnRole[] UnitRoles =
    [
        ColumnRole.UnitsSold,
        ColumnRole.Sold,
        ColumnRole.Quantity,
        ColumnRole.Ordered,
    ];

    private readonly List<Column> _numbers = [.. columns.Unclaimed.Except(key).Where(column => column.IsNumeric)];

    // A clause for each column that was headed as sales and proved to be something else.
    private readonly List<string> _objections = [];

    public QuantityEvidence Evidence { get; } = new(columns, key);

    /// <summary>True if the user has said that rows are single sales, so that no quantity is needed.</summary>
    private bool MayCountRows => columns.Options.Layout == LogLayout.Transactions;

    /// <returns>Null if each row is one unit.</returns>
    public Column? Find()
    {
        var found = columns.GivenDemand ?? FindUnits() ?? FindPricedCount() ?? FindTakings() ?? FindPurchases();
        if (found is not null || MayCountRows)
        {
            return found;
        }

        if (_objections.Count > 0)
        {
            throw columns.Refusal($"{string.Join(", and ", _objections)}. Name the units {DemandCure}");
        }

        ThrowIfWrittenAsText();
        return FindByElimination();
    }

    /// <summary>The cancelled units among those ordered. What was shipped or invoiced has none.</summary>
    public Column? FindCancelledPartOf(Column? demand)
    {
        var isAsOrdered =
            demand is { Role: ColumnRole.Ordered or ColumnRole.Quantity }
            && !demand.Name.Mentions(QuantityVocabulary.Qualifier)
            && !demand.Name.Mentions(QuantityVocabulary.Net);
        if (demand is null || !isAsOrdered || columns.GivenDemand is not null)
        {
            return null;
        }

        return _numbers.Find(column =>
            column != demand
            && column.Name.Mentions(StatusWords.Cancelled)
            && column.Name.Mentions(QuantityVocabulary.Units)
            && QuantityEvidence.IsPartOf(column, demand)
        );
    }

    private static bool IsMeasure(Column column) => column.Name.Mentions(QuantityVocabulary.Measure);

    private Column? FindUnits()
    {
        var headed = _numbers.FindAll(column => UnitRoles.Contains(column.Role));
        var plausible = headed.FindAll(column => Passes(column, ObjectionToUnits(column, headed)));
        if (plausible.Count == 0)
        {
            return null;
        }

        var role = UnitRoles.First(role => plausible.Any(column => column.Role == role));
        var best = plausible.FindAll(column => column.Role == role);

        // "Order quantity" says as much as "Units".
        if (role == ColumnRole.Quantity)
        {
            best.AddRange(
                plausible.Where(column =>
                    column.Role == ColumnRole.Ordered && column.Name.Mentions(QuantityVocabulary.Units)
                )
            );
        }

        var chosen = ChooseAmong(best);
        if (chosen.IsFlag && plausible.Find(column => !column.IsFlag) is { } counted)
        {
            throw Ambiguity([chosen, counted]);
        }

        var isDoubtful = IsMeasure(chosen) || (isPerSale && chosen.Role == ColumnRole.Sold && !chosen.IsWhole);
        if (isDoubtful && Evidence.FindCountBehind(chosen) is { Role: ColumnRole.Unknown } count)
        {
            throw Ambiguity([chosen, count]);
        }

        return chosen;
    }

    private string? ObjectionToUnits(Column column, List<Column> headed)
    {
        var isUndone = column.Name.Mentions(StatusWords.Cancelled) || column.Name.Mentions(QuantityVocabulary.Refunded);
        if (isUndone && !column.Name.Mentions(QuantityVocabulary.Net))
        {
            return "counts what was cancelled or refunded";
        }

        if (Evidence.FindCountAndPrice(column) is var (count, price))
        {
            return $"looks like money: it is {count} times {price}";
        }

        var others = headed.FindAll(other => other != column && !QuantityEvidence.IsNumbering(other));
        var needsNoRival = column.Role == ColumnRole.Ordered && !column.Name.Mentions(QuantityVocabulary.Units);
        var isSuspect = others.Count > 0 || (needsNoRival && (isPerSale || column.Name.IsOneOf(Vocabulary.Document)));
        if (isSuspect && QuantityEvidence.IsNumbering(column))
        {
            return "looks like an identifier";
        }

        var rivals = others.FindAll(other => !IsMeasure(other) && !Evidence.IsFactOfItem(other));
        var mayBePackSize = column.Role is ColumnRole.Quantity or ColumnRole.Ordered && Evidence.IsFactOfItem(column);
        if (
            mayBePackSize
            && (rivals.Count > 0 || UnnamedRivals().Count > 0 || column.Name.Mentions(QuantityVocabulary.Pack))
        )
        {
            return "is the same in all of an item's rows";
        }

        if (rivals.Count == 0)
        {
            return null;
        }

        var isOtherMeasure =
            IsMeasure(column) || (!column.IsWhole && rivals.Any(other => Evidence.IsMultiple(column, other)));
        return isOtherMeasure ? "is a weight or a volume, and there is a count" : null;
    }

    private Column? FindPricedCount()
    {
        if (
            Evidence.FindPricedCount()
            is not { Role: ColumnRole.Unknown or ColumnRole.NotUnits or ColumnRole.Takings } count
        )
        {
            return null;
        }

        columns.Explain(count, "gives the money when multiplied by the price");
        return count;
    }

    private Column? FindTakings()
    {
        var headed = _numbers.FindAll(column => column.Role == ColumnRole.Takings);
        var plausible = headed.FindAll(column => Passes(column, ObjectionToTakings(column)));
        if (plausible.Count == 0)
        {
            return null;
        }

        var chosen = ChooseAmong(plausible);
        if (Evidence.FindCountBehind(chosen) is { } count && QuantityEvidence.IsPartOf(count, chosen))
        {
            throw Ambiguity([chosen, count]);
        }

        // What a single sale took is as often money as units.
        var rivals = isPerSale || !chosen.IsWhole ? UnnamedRivals() : [];
        return rivals.Count > 0 ? throw Ambiguity([chosen, .. rivals]) : chosen;
    }

    private List<Column> UnnamedRivals() =>
        _numbers.FindAll(column => CouldBeDemand(column) && !column.IsFlag && !Evidence.IsFactOfItem(column));

    private string? ObjectionToTakings(Column column)
    {
        if (Evidence.FindCountAndPrice(column) is var (count, price))
        {
            return $"looks like money: it is {count} times {price}";
        }

        if (Evidence.FindPriceThatDivides(column) is { } unitPrice)
        {
            return $"looks like money: it is always a multiple of {unitPrice}";
        }

        // Kilograms explain fractions, and packs a common factor, if no other column could be the count.
        var isWeighed = IsMeasure(column) || columns.UnitOfMeasure?.Examples.Any(UnitWords.IsMeasure) == true;
        var hasFractions = !column.IsWhole && !isWeighed && columns.Options.Unit is null;
        var isLarge =
            column.Numbers.Count(number => number >= Thresholds.Quantity.MinMoney) > column.Numbers.Length / 2;
        if (
            hasFractions
            || (isPerSale && isLarge)
            || ((isPerSale || UnnamedRivals().Count > 0) && Evidence.HasCommonFactors(column))
        )
        {
            return "looks like money";
        }

        return isPerSale && QuantityEvidence.IsNumbering(column) ? "looks like an identifier" : null;
    }

    // What was purchased or delivered is demand from a customer's side, and a receipt from ours.
    private Column? FindPurchases()
    {
        var inward = _numbers.FindAll(column =>
            column.Role == ColumnRole.Received && !QuantityEvidence.IsNumbering(column)
        );
        if (inward.Count == 0)
        {
            return null;
        }

        var hasCustomers = columns.All.Any(column => column.Name.IsCustomer() || column.Name.Folded == "orderid");
        var hasSuppliers = columns.All.Any(column => column.Name.Mentions(Vocabulary.Supplier));
        var wentToCustomers = hasCustomers && !hasSuppliers && UnnamedRivals().Count == 0;

        // "Quantity to deliver" is what is still owed.
        if (
            inward is [var only]
            && only.Name.Mentions(QuantityVocabulary.Bought)
            && !only.Name.Words.Contains("to")
            && wentToCustomers
        )
        {
            columns.Explain(only, "is what the customers bought");
            return only;
        }

        Passes(inward[0], "may be what came in, and not what was sold");
        return null;
    }

    /// <summary>One of several columns that are equally well headed.</summary>
    private Column ChooseAmong(List<Column> candidates)
    {
        var plainest = candidates.MinBy(column => column.Name.Words.Length)!;
        var rivals = candidates.FindAll(column => !QuantityEvidence.AreEqual(column, plainest) && !Qualifies(column));
        if (rivals.Count > 0)
        {
            throw Ambiguity([plainest, .. rivals]);
        }

        foreach (var column in candidates.Where(column => column != plainest))
        {
            columns.Explain(column, $"says no more than {plainest}");
        }

        return plainest;

        // "Invoiced quantity" beside "Quantity" needs no asking.
        bool Qualifies(Column column) =>
            plainest.Name.Words.Length == 1
            && column.Name.Words.Length > 1
            && column.Name.Mentions(QuantityVocabulary.Qualifier)
            && (QuantityEvidence.IsPartOf(column, plainest) || column.Name.Mentions(QuantityVocabulary.Pack));
    }

    /// <summary>The only column of numbers that is left, or null if each row is safely one unit.</summary>
    private Column? FindByElimination()
    {
        var candidates = _numbers.FindAll(CouldBeDemand);
        var oneRowPerPeriod = !isPerSale && (columns.Time is null || columns.HasOneRowPerPeriod(key));
        if (oneRowPerPeriod && candidates is [var only] && !IsMeasure(only) && !LooksLikeMoney(only))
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
            throw Ambiguity(candidates);
        }

        if (candidates.Count > 0 || hasBlankQuantity || rowsArePeriods || columns.Time is null)
        {
            var guess = candidates.Count > 0 ? $", though {candidates[0]} may be" : "";
            throw columns.Refusal($"no column is clearly the units sold{guess}. Name it {DemandCure}");
        }

        return null;
    }

    private bool LooksLikeMoney(Column column) =>
        key.Count > 0
        && (Evidence.FindPriceThatDivides(column) is not null || (!column.IsWhole && IsWrittenInCents(column)));

    private static bool IsWrittenInCents(Column column) => column.Examples.All(cell => cell is [.., '.' or ',', _, _]);

    // Beside a single sale, fractions that an item keeps are its price, and a weight that varies may be the quantity.
    private bool CouldBeDemand(Column column)
    {
        var isUnknown = column is { Role: ColumnRole.Unknown, Header.Length: > 0 } && !column.Name.IsCustomer();
        var isCountOfItems = column.Name.IsOneOf(QuantityVocabulary.Items);
        var isWeighed = IsMeasure(column) && isPerSale && columns.Evidence.VariesWithin(column, key);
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

    private bool Passes(Column column, string? objection)
    {
        if (objection is not null)
        {
            columns.Explain(column, objection);
            _objections.Add($"{column} {objection}");
        }

        return objection is null;
    }

    private LogException Ambiguity(List<Column> candidates) =>
        columns.Ambiguity(candidates, "be the units sold", "--demand");
}
