using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Stock;

/// <summary>Which column of a list of purchases holds what. Where two could, it refuses to choose.</summary>
internal sealed class PurchaseColumns
{
    private readonly List<Column> _left;

    public PurchaseColumns(Table table, KnownKeys keys, StockOptions options)
    {
        Table = table;
        _left = [.. table.Columns];

        // A column with nothing in it yet goes by its header.
        static bool IsAmount(Column column) =>
            (column.IsNumeric || (column.IsEmpty && column.Name.Mentions(Term.PurchasedUnits)))
            && !column.Name.Mentions(Term.NotPurchasedUnits)
            && !column.Name.IsCode();
        static bool IsDay(Column column) => column.IsDate || (column.IsEmpty && !IsAmount(column));
        Due = Take("due", column => IsDay(column) && column.Name.Mentions(Term.PlannedDate));
        Received = Take("received", column => IsDay(column) && column.Name.Mentions(Term.Arrived));
        var delivery =
            Due is null || Received is null
                ? Take("due", column => column.IsDate && column.Name.Mentions(Term.DeliveryDate))
                : null;
        (Due, Received, DueOrReceived) = (Due, Received, delivery) switch
        {
            (null, null, _) => (null, null, delivery),
            _ => (Due ?? delivery, Received ?? delivery, (Column?)null),
        };
        Ordered = Take("ordered", column =>
            column.IsDate && column.Name.Mentions(Term.Placed) && !column.Name.Words.Contains("deadline")
        )
            ?? Take("ordered", column => column.IsDate)
            ?? throw Missing("the date ordered", "ordered");
        UnitsOpen = Take("quantityOpen", column => IsAmount(column) && column.Name.Mentions(Term.Outstanding))
            ?? Take("quantityOpen", column => IsAmount(column) && column.Name.Mentions(Term.StillToCome));
        _left.RemoveAll(column => column.Name.Mentions(Term.StillToCome));
        HasCome = Take("received", column =>
            column is { IsText: true, IsFlag: true } && column.Name.Mentions(Term.Arrived)
        );
        UnitsReceived = Take("quantityReceived", column => IsAmount(column) && column.Name.Mentions(Term.Arrived));
        Units = Take("quantity", column =>
            IsAmount(column) && (column.Name.Mentions(Term.PurchasedUnits) || column.Role is ColumnRole.Quantity)
        )
            ?? UnitsOpen
            ?? throw Missing("the quantity", "quantity");
        Status = Take("status", column => column.IsText && column.Name.Mentions(Term.Status), isAnyGood: true);
        Key =
            options.Key?.Select(Named).ToArray() is { } named && Array.TrueForAll(named, column => column is not null)
                ? [.. named.OfType<Column>()]
                : new StockKeyFinder(table, keys).Find(_left);
        _left.RemoveAll(Key.Contains);
        Supplier = Take(
            "supplier",
            column => !column.IsEmpty && column.Name.Mentions(Term.Supplier) && !column.Name.IsProductOrSite(),
            isAnyGood: true
        );
    }

    public Table Table { get; }

    public Column[] Key { get; }

    public Column Ordered { get; }

    public Column? Due { get; }

    public Column? Received { get; }

    /// <summary>
    /// A lone date of delivery. One that is past is a receipt, unless the line shows that it is open.
    /// </summary>
    public Column? DueOrReceived { get; }

    public Column Units { get; }

    public Column? UnitsReceived { get; }

    public Column? UnitsOpen { get; }

    /// <summary>A yes or no.</summary>
    public Column? HasCome { get; }

    public Column? Status { get; }

    public Column? Supplier { get; }

    public IEnumerable<Column> Dates => new[] { Ordered, Due, Received, DueOrReceived }.OfType<Column>();

    public string Describe()
    {
        (string Use, IEnumerable<Column?> Columns)[] uses =
        [
            ("item", Key),
            ("supplier", [Supplier]),
            ("ordered", [Ordered]),
            ("due", [Due]),
            ("received", [Received]),
            ("received if past, or else due", [DueOrReceived]),
            ("quantity", [Units]),
            ("quantity received", [UnitsReceived]),
            ("quantity open", [UnitsOpen]),
            ("status", [Status, HasCome]),
            ("not used", _left),
        ];
        var parts = uses.Where(use => use.Columns.OfType<Column>().Any())
            .Select(use => $"{use.Use}: {Column.JoinNames(use.Columns.OfType<Column>())}");
        return $"{Table.Name} was read with {string.Join("; ", parts)}.";
    }

    private Column? Named(string name) => _left.Find(column => column.Name.Folded == UnicodeText.Fold(name));

    private Column? Take(string ownName, Predicate<Column> fits, bool isAnyGood = false)
    {
        var candidates = _left.FindAll(fits);
        var exact = candidates.Find(column => column.Name.Folded == UnicodeText.Fold(ownName));
        var filled = candidates.FindAll(column => !column.IsEmpty);
        if (exact is null && filled.Count > 1 && !isAnyGood)
        {
            throw new LogException(
                $"{Table.Name}: any of {Column.JoinNames(filled)} could be meant. Call the right one {ownName}."
            );
        }

        var taken = exact ?? filled.Concat(candidates).FirstOrDefault();

        // Its rivals are of the same kind, so none of them can be anything else.
        _left.RemoveAll(column =>
            column == taken || (exact is not null && candidates.Contains(column) && column.IsDate)
        );
        return taken;
    }

    private LogException Missing(string what, string ownName) =>
        new(
            $"{Table.Name} has no column of {what} among {Column.QuoteAll(Table.Header)}. Add one, "
                + $"or call it {ownName}."
        );
}
