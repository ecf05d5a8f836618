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
    public const string DemandCure = "with --demand, or count each row as one unit with --layout transactions.";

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
    private readonly List<string> _raisedObjections = [];

    public QuantityEvidence Evidence { get; } = new(columns, key);

    /// <inheritdoc cref="QuantityObjections.HasSeveralRowsAPeriod"/>
    public bool HasSeveralRowsAPeriod => Objections.HasSeveralRowsAPeriod;

    /// <summary>True if the user has said that rows are single sales, so that no quantity is needed.</summary>
    private bool MayCountRows => columns.Options.Layout == LogLayout.Transactions;

    private UnnamedQuantities Unnamed => field ??= new(columns, key, isPerSale, Evidence);

    private QuantityObjections Objections => field ??= new(columns, key, isPerSale, Evidence, Unnamed);

    public static LogException Ambiguity(TableColumns columns, List<Column> candidates) =>
        columns.Ambiguity(candidates, "be the units sold", "--demand");

    /// <returns>Null if each row is one unit.</returns>
    public Column? Find()
    {
        var found = columns.GivenDemand ?? FindUnits() ?? FindPricedCount() ?? FindTakings() ?? FindPurchases();
        if (found is not null || MayCountRows)
        {
            return found;
        }

        if (_raisedObjections.Count > 0)
        {
            throw columns.Refusal($"{string.Join(", and ", _raisedObjections)}. Name the units {DemandCure}");
        }

        return Unnamed.FindByElimination();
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

    private Column? FindUnits()
    {
        var headed = WithoutCircumstances(_numbers.FindAll(column => UnitRoles.Contains(column.Role)));
        var plausible = headed.FindAll(column => Passes(column, Objections.ToUnits(column, headed)));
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

        // Beside a single sale, "Quantity" says as much as "Issue" or "Used".
        if (role == ColumnRole.Sold && HasSeveralRowsAPeriod)
        {
            best.AddRange(plausible.Where(column => column.Name.IsOneOf(QuantityVocabulary.Units)));
        }

        var chosen = ChooseAmong(best);
        if (chosen.IsFlag && plausible.Find(column => !column.IsFlag) is { } counted)
        {
            throw Ambiguity(columns, [chosen, counted]);
        }

        var isDoubtful =
            QuantityEvidence.IsMeasure(chosen) || (isPerSale && chosen.Role == ColumnRole.Sold && !chosen.IsWhole);
        if (isDoubtful && Evidence.FindCountBehind(chosen) is { Role: ColumnRole.Unknown } count)
        {
            throw Ambiguity(columns, [chosen, count]);
        }

        return FindPlainerRival(chosen, plausible) is { } rival ? throw Ambiguity(columns, [rival, chosen]) : chosen;
    }

    // "Promo units" has a better word than a bare "Sales", but what its other word means is not known.
    private Column? FindPlainerRival(Column chosen, List<Column> plausible)
    {
        if (SaysOnlySales(chosen.Name))
        {
            return null;
        }

        var takings = _numbers.Where(column =>
            column.Role == ColumnRole.Takings
            && column.Name.Mentions(QuantityVocabulary.Takings)
            && Objections.ToTakings(column) is null
            && !QuantityEvidence.CouldBeMoneyFor(column, chosen)
            && !Evidence.IsMultiple(column, chosen)
        );
        var isOfOrder = chosen.Name.Mentions(QuantityVocabulary.Ordered);
        return plausible
            .Where(column => column.Role != ColumnRole.Ordered && !isOfOrder)
            .Concat(takings)
            .FirstOrDefault(column => column.Name.Words.Length == 1 && !QuantityEvidence.AreEqual(column, chosen));
    }

    private static bool SaysOnlySales(HeaderName name)
    {
        WordList[] telling =
        [
            QuantityVocabulary.Units,
            QuantityVocabulary.Sold,
            QuantityVocabulary.Takings,
            QuantityVocabulary.Measure,
        ];
        var words = name.Words.Where(word => !QuantityVocabulary.Filler.Contains(word));
        return name.Words.Length == 1 || words.All(word => telling.Any(new HeaderName(word).Mentions));
    }

    private List<Column> WithoutCircumstances(List<Column> headed)
    {
        var circumstances = headed.FindAll(column => Objections.IsCircumstance(column, hasRivals: headed.Count > 1));
        foreach (var column in circumstances)
        {
            RaiseObjection(column, "says who, where or how, and not how many");
        }

        return [.. headed.Except(circumstances)];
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
        var headed = WithoutCircumstances(_numbers.FindAll(column => column.Role == ColumnRole.Takings));
        var plausible = headed.FindAll(column => Passes(column, Objections.ToTakings(column)));
        if (plausible.Count == 0)
        {
            return null;
        }

        var chosen = ChooseAmong(plausible);
        if (Evidence.FindCountBehind(chosen) is { } count && QuantityEvidence.IsPartOf(count, chosen))
        {
            throw Ambiguity(columns, [chosen, count]);
        }

        // What a single sale took is as often money as units.
        var rivals = isPerSale || !chosen.IsWhole ? Unnamed.Rivals() : [];
        return rivals.Count > 0 ? throw Ambiguity(columns, [chosen, .. rivals]) : chosen;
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
        var wentToCustomers = hasCustomers && !hasSuppliers && Unnamed.Rivals().Count == 0;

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

        RaiseObjection(inward[0], "may be what came in, and not what was sold");
        return null;
    }

    /// <summary>One of several columns that are equally well headed.</summary>
    private Column ChooseAmong(List<Column> candidates)
    {
        var plainest = candidates.MinBy(column => column.Name.Words.Length)!;
        var rivals = candidates.FindAll(column => !QuantityEvidence.AreEqual(column, plainest) && !Qualifies(column));
        if (rivals.Count > 0)
        {
            throw Ambiguity(columns, [plainest, .. rivals]);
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

    private bool Passes(Column column, string? objection)
    {
        if (objection is not null)
        {
            RaiseObjection(column, objection);
        }

        return objection is null;
    }

    private void RaiseObjection(Column column, string objection)
    {
        columns.Explain(column, objection);
        _raisedObjections.Add($"{column} {objection}");
    }
}
