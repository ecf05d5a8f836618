using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Stock;

/// <summary>Finds the columns that name a stock list's items: those whose cells give most of the log's keys.</summary>
internal sealed class StockKeyFinder(Table table, KnownKeys keys)
{
    /// <summary>A log's key is at most a site, a product and a variant.</summary>
    private const int MostParts = 3;

    /// <summary>Bounds the combinations that are tried. A list has its names in its first columns.</summary>
    private const int MostCandidates = 8;

    private const int KeysShown = 3;

    public Column[] Find(List<Column> columns)
    {
        var candidates = columns
            .Where(column => !column.IsEmpty && (column.IsText || column.IsWhole || NamesItems(column)))
            .OrderByDescending(NamesItems)
            .ThenByDescending(column => column.IsText)
            .Take(MostCandidates)
            .ToList();

        // Of equals the first is the shortest, and the likeliest by its header.
        var best = Arrangements(candidates).MaxBy(CountMatches);
        if (best is not null && CountMatches(best) > 0)
        {
            return best;
        }

        // A log of one item has no names, whatever the list calls it.
        if (keys.All.SequenceEqual([ObservationRules.DefaultKey]) && table.Sample.Count == 1)
        {
            return [];
        }

        if (columns.Find(column => column.Name.Folded == "key") is { } key)
        {
            return [key];
        }

        throw new LogException(
            $"{table.Name} has no column with the log's items, such as {Column.QuoteAll(keys.All.Take(KeysShown))}. "
                + "Choose the log's column that the list also has with --key, or the list's with --stock-key."
        );
    }

    private static bool NamesItems(Column column) => column.Name.IsProductOrSite() || column.Name.Folded == "key";

    private static IEnumerable<Column[]> Arrangements(List<Column> candidates)
    {
        List<Column[]> shorter =
        [
            [],
        ];
        for (var parts = 1; parts <= MostParts; parts++)
        {
            shorter =
            [
                .. shorter.SelectMany(start => candidates.Except(start), Column[] (start, next) => [.. start, next]),
            ];
            foreach (var arrangement in shorter)
            {
                yield return arrangement;
            }
        }
    }

    private int CountMatches(Column[] columns)
    {
        // Small whole numbers match numbered items by chance, so only a header can vouch for them.
        if (columns.Any(column => column.IsNumeric && !NamesItems(column) && !column.Name.IsCode()))
        {
            return 0;
        }

        var matches = table.Sample.Select(row =>
            keys.Match(KnownKeys.Join(columns.Select(column => column.CellOf(row))))
        );
        return matches.OfType<string>().Distinct().Count();
    }
}
