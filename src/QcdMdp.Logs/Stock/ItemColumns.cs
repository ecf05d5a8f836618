using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Stock;

/// <summary>
/// The columns of a stock list that say how an item is bought: from whom, for how much, when and in whose place.
/// </summary>
internal sealed class ItemColumns
{
    private readonly Column[] _key;

    /// <param name="unused">The columns that have no other use.</param>
    /// <param name="key">Those that name the item.</param>
    /// <param name="unitCost">That of the setting, if the list has it.</param>
    public ItemColumns(List<Column> unused, Column[] key, Column? unitCost)
    {
        _key = key;
        Supplier = FindSupplier(unused);
        ReviewDay = unused.Find(column => column.Name.IsOneOf(Term.OrderDay) && !column.IsDate);
        Replaces = unused.Find(column => column.Name.IsOneOf(Term.Replaces));
        UnitCost = unitCost
            ?? unused.Find(column => (column.IsNumeric || column.HasCurrency) && SaysOnly(column.Name, Term.UnitCost));
    }

    public Column? Supplier { get; }

    public Column? UnitCost { get; }

    public Column? ReviewDay { get; }

    public Column? Replaces { get; }

    public IEnumerable<Column> All => new[] { Supplier, UnitCost, ReviewDay, Replaces }.OfType<Column>();

    /// <summary>"Preferred vendor" or else "Vendor no.", but not "Vendor SKU".</summary>
    public static Column? FindSupplier(IEnumerable<Column> columns)
    {
        static bool IsPlain(string word) =>
            Term.SupplierQualifier.Contains(word) || new HeaderName(word).Mentions(Term.Supplier);
        return columns
            .Where(column => column.Name.Mentions(Term.Supplier) && column.Name.Words.All(IsPlain))
            .Where(column => !column.IsEmpty && !column.Name.Mentions(Term.Product))
            .MinBy(column => column.Name.IsCode());
    }

    public StockItem Read(string[] cells, ListRows rows, KnownKeys keys)
    {
        string? Text(Column? column) => column?.CellOf(cells) is [_, ..] text ? text : null;
        var site = _key is [var first, _, ..] && !first.Name.Mentions(Term.Product) ? Text(first) : null;
        var cost = UnitCost is null ? null : rows.Number(UnitCost, cells);
        var days = rows.Weekdays(ReviewDay, cells);
        if (days.Count > 1)
        {
            rows.Refuse($"{ReviewDay} names several days. Give one, or put them in the list of suppliers.");
        }

        return new StockItem
        {
            Site = site,
            Supplier = Text(Supplier),
            UnitCost = cost > 0 ? cost : null,
            ReviewDay = days is [var day, ..] ? day : null,
            Replaces = Text(Replaces) is { } predecessor ? KeyOf(predecessor, site, keys) : null,
        };
    }

    /// <summary>"Cost price (EUR)" is the cost of a unit, and "Total cost" is not.</summary>
    public static bool SaysOnly(HeaderName name, Term term) =>
        term.Contains(string.Concat(name.Words.Where(word => !Term.Currency.Contains(word))));

    // The cell names the product, which is meant at the same site.
    private static string KeyOf(string cell, string? site, KnownKeys keys)
    {
        var atSite = site is null ? cell : KnownKeys.Join([site, cell]);
        return keys.Match(atSite) ?? keys.Match(cell) ?? atSite;
    }
}
