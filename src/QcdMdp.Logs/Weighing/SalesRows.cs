using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Weighing;

/// <summary>The rows of a table without stock levels, as they are under one key.</summary>
/// <param name="columns">The table.</param>
/// <param name="key">The columns that name an item.</param>
/// <param name="areSingleSales">True if a document, a customer, a movement or a time of day shows that.</param>
internal sealed class SalesRows(TableColumns columns, List<Column> key, bool areSingleSales)
{
    public TableColumns Columns => columns;

    public List<Column> Key => key;

    public bool AreSingleSales => areSingleSales;

    public bool AreSeveralAPeriod { get; } =
        areSingleSales || (columns.Time is not null && !columns.HasOneRowPerPeriod(key));

    public QuantityEvidence Figures { get; } = new(columns, key);

    public List<UnitsCandidate> Numbers =>
        field ??= [
            .. columns
                .Unclaimed.Except(key)
                .Where(column => column.IsNumeric)
                .Select(column => new UnitsCandidate(column, this)),
        ];

    /// <summary>The items of the table, if it were wide. Empty if it cannot be.</summary>
    public IReadOnlyList<Column> WideColumns { get; init; } = [];

    public bool AreSaidToBeSales => columns.Options.Layout == LogLayout.Transactions;

    public bool ArePeriods =>
        columns.Options.Layout == LogLayout.Sales
        || columns.Time is null
        || (
            !AreSeveralAPeriod
            && !RowIdentity.HasManyCopies(columns.Table)
            && columns.Table.Sample.Count > Thresholds.Sales.MaxRowsDistinctByChance
        );

    public bool HaveHeadedQuantity =>
        columns.Unclaimed.Exists(column => column.IsEmpty && column.Role.SuggestsDemand())
        || Numbers.Exists(units =>
            units.IsHeaded || units.Role == ColumnRole.Received || CountsSomethingElse(units.Column)
        );

    public bool HavePlausibleHeader =>
        Numbers.Exists(units => units.IsHeaded && new Weighed<UnitsCandidate>(units, Evidence.OfUnits).IsPlausible);

    public bool TakeOnePrice =>
        Numbers.Exists(price =>
            price.Column.Name.Mentions(Term.Price)
            && Numbers.Exists(money =>
                money.Role == ColumnRole.Takings && QuantityEvidence.AreEqual(money.Column, price.Column)
            )
        );

    public bool TakeSeveralPrices => Numbers.Exists(units => Figures.IsSeveralPrices(units.Column));

    public bool HaveItemsAcross => MayBeNamesOfItems(WideColumns);

    /// <summary>True for several counts that nothing tells apart, beside a key that may as well be a site.</summary>
    public bool MayHaveItemsAcrossSites =>
        !AreSeveralAPeriod
        && key is [var only]
        && KeyColumns.HeadingOf(only) == ItemHeading.None
        && Numbers.Count > Thresholds.Wide.MinItemColumns
        && MayBeNamesOfItems(Numbers.ConvertAll(units => units.Column))
        && Numbers.TrueForAll(units =>
            units is { Column.IsWhole: true, IsFactOfItem: false, IsFactOfPeriod: false, IsIdentifier: false }
        );

    /// <summary>True if some headers say nothing, and most have a word that is not known.</summary>
    public static bool MayBeNamesOfItems(IReadOnlyList<Column> numbers) =>
        numbers.Count(column => column.Role == ColumnRole.Unknown) >= Thresholds.Wide.MinItemColumns
        && numbers.Count(column => column.Name.SaysMoreThanStock()) > numbers.Count / 2;

    // Such as "Forecast quantity". A list that has one is no list of single sales.
    private bool CountsSomethingElse(Column column) =>
        !areSingleSales && column.Name.Mentions(Term.Units) && !column.Name.Mentions(Term.Money);
}
