using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Weighing;

/// <summary>One way to tell the items apart.</summary>
/// <param name="Columns">A site and a product, or whatever else it takes.</param>
/// <param name="Item">The evidence for the product. Null where nothing had to be weighed.</param>
internal sealed record KeyChoice(List<Column> Columns, Weighed<ItemCandidate>? Item = null)
{
    public int Score => Item?.Score ?? 0;

    public int Doubt => Item?.Doubt ?? 0;

    public bool IsPlausible => Item?.IsPlausible ?? true;
}

/// <summary>Lists the keys that a table may have.</summary>
internal sealed class KeySearch
{
    /// <summary>Each key has every column of numbers weighed anew.</summary>
    private const int MaxKeys = 6;

    private readonly TableColumns _columns;
    private readonly IReadOnlyList<Column> _time;
    private readonly List<Weighed<ItemCandidate>> _items;

    // The same, without those that are ruled out, and in the order of the table.
    private readonly List<Column> _kept;

    /// <param name="columns">The table.</param>
    /// <param name="candidates">The columns that could name something.</param>
    /// <param name="time">Those that give a row's period.</param>
    public KeySearch(TableColumns columns, List<Column> candidates, IReadOnlyList<Column> time)
    {
        _columns = columns;
        _time = time;
        _items =
        [
            .. KeyColumns
                .SteadiestFirst(candidates)
                .Select(column => Weigh(column, candidates))
                .OrderByDescending(item => item.Score),
        ];
        foreach (var item in _items.Where(IsRuledOut))
        {
            columns.Explain(item.Candidate.Column, item.Objection!);
        }

        // A name that does not go with the item may still be that of a site.
        _kept = candidates.FindAll(column =>
            _items.Find(item => item.Candidate.Column == column) is { } item
            && (
                !IsRuledOut(item)
                || item.Candidate is { IsBesideThePoint: true, Heading: ItemHeading.Name, IsOneOff: false }
            )
        );
        _items.RemoveAll(IsRuledOut);
    }

    private Table Table => _columns.Table;

    /// <summary>The keys, of which no two go together, or else the one that the user has named.</summary>
    /// <param name="columns">The table.</param>
    /// <param name="oneRowPerPeriod">As for the other overload.</param>
    public static List<KeyChoice> List(TableColumns columns, bool oneRowPerPeriod) =>
        columns.GivenKey is { } given
            ? [new(given)]
            : new KeySearch(columns, KeyColumns.Candidates(columns.Unclaimed), columns.Time?.All ?? []).List(
                oneRowPerPeriod
            );

    /// <param name="oneRowPerPeriod">
    /// True if an item should have one row for each period, so that repeats show a missing part of the key.
    /// </param>
    public List<KeyChoice> List(bool oneRowPerPeriod)
    {
        var headed = _items.Find(item => item.Candidate.Heading != ItemHeading.None);
        var product = headed?.Candidate.Column;
        var site = KeyColumns.FindSite(
            _kept.Where(column => !column.HasMoreBlanksThan(Thresholds.Key.MaxBlankSiteShare))
        );

        // What alone settles the price is the item, though a "Plant" is a site elsewhere.
        if (
            headed is null
            && _items.Where(item => item.Candidate.FixesPrice).ToList() is [var priced]
            && priced.Candidate.Column == site
        )
        {
            site = null;
        }

        var key = new[] { site, product }.OfType<Column>().ToList();
        var whole = oneRowPerPeriod ? Complete(key, product) : null;
        if (headed is null)
        {
            return whole is null ? ListUnheaded(key) : [new(whole)];
        }

        key = whole ?? key;
        var rivals = _items
            .Where(item => item.Score >= headed.Score - headed.Doubt && IsRival(item.Candidate, product!, key))
            .Select(item => new KeyChoice([.. key.Where(part => part != product), item.Candidate.Column], item));
        return [new(key, headed), .. rivals.Take(MaxKeys - 1)];
    }

    // A mere blank or two is no reason to drop a column.
    private static bool IsRuledOut(Weighed<ItemCandidate> item) => item.Score < -Evidence.EnoughToAsk;

    private static bool NamesTheOnlyItem(Column column) =>
        column.IsText && column.CountDistinctExamples() == 1 && !column.Name.IsGroup();

    private Weighed<ItemCandidate> Weigh(Column column, List<Column> candidates) =>
        new(new(column, candidates, _columns), Evidence.OfItem);

    // A code, a name and a category go together, and the finest and steadiest stands for them all.
    private bool IsRival(ItemCandidate item, Column product, List<Column> key) =>
        item is { IsMostlyBlank: false, Heading: not ItemHeading.KindOfProduct }
        && (item.Heading != ItemHeading.None || item.Column.Name.Role() == ColumnRole.Unknown)
        && !item.Column.Name.Mentions(Term.Variant)
        && _columns.Evidence.AreUnrelated(item.Column, product)
        && _columns.Evidence.VariesWithin(item.Column, key);

    /// <summary>The key with what it takes to give each item one row a period. Null if nothing does.</summary>
    private List<Column>? Complete(List<Column> key, Column? product)
    {
        if (key.Count + _time.Count > 0 && RowIdentity.TellRowsApart(Table, [.. key, .. _time]))
        {
            return key.Count > 0 ? key : [.. _kept.Where(NamesTheOnlyItem).Take(1)];
        }

        // Failing all else, numbers may be codes too. Nearly every item must then have every period.
        var parts = _kept
            .Except(key)
            .Where(column => Recurs(column) && !column.HasMoreBlanksThan(Thresholds.Key.MaxBlankShare))
            .ToList();
        var codes = UnheadedCodes()
            .Where(code => product is null && RowIdentity.FillsPeriods(Table, [.. key, code], _time));
        var missing = RowIdentity.FindMissingParts(Table, key, _time, parts)
            ?? RowIdentity.FindMissingParts(Table, key, _time, [.. parts.Union(codes)]);
        if (missing is null)
        {
            return null;
        }

        // The product comes last, as in north/masks.
        return [.. key.Concat(missing).OrderBy(column => column == product).ThenBy(column => column.Index)];
    }

    /// <summary>Where no header names the item, any column that repeats may, and so may none.</summary>
    private List<KeyChoice> ListUnheaded(List<Column> site)
    {
        var named = _items.Where(item =>
            item.Candidate.Column is var column
            && !site.Contains(column)
            && (column.IsText || Recurs(column))
            && column.CountDistinctExamples() > 1
        );
        var codes = _time.Count == 0 || RowIdentity.TellRowsApart(Table, [.. site, .. _time]) ? [] : UnheadedCodes();
        var items = named.Concat(codes.Select(code => Weigh(code, _kept))).OrderByDescending(item => item.Score);
        var keys = items
            .DistinctBy(item => item.Candidate.Column.Grouping)
            .Select(item => new KeyChoice([.. site, item.Candidate.Column], item))
            .Take(MaxKeys)
            .ToList();
        return keys.Exists(key => key.IsPlausible) ? keys : [.. keys, new(site)];
    }

    private IEnumerable<Column> UnheadedCodes() =>
        _columns
            .Unclaimed.Where(column =>
                column is { IsWhole: true, IsFlag: false, Role: ColumnRole.Unknown, DistinctValues.Count: > 1 }
            )
            .Take(Thresholds.Key.MaxPairedColumns)
            .Where(column => !_columns.Evidence.IsOneOff(column));

    // A row number would make any rows distinct, so a part of the key has to recur.
    private bool Recurs(Column column) =>
        _time.Count == 0 || column.CountDistinctCells() * Thresholds.Key.MinRowsPerValue <= Table.Sample.Count;
}
