using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>
/// Chooses the columns that name an item: a site and a product, by their codes where there are both codes and names.
/// </summary>
internal static class KeyColumnFinder
{
    /// <summary>Which kind of column makes the better key, best first. A code is steadier than a name.</summary>
    private enum Steadiness
    {
        Code,
        Unmarked,
        DisplayName,
    }

    /// <summary>The columns that could name something.</summary>
    public static List<Column> Candidates(IEnumerable<Column> columns)
    {
        var all = columns.Where(CouldNameSomething).ToList();
        return all.FindAll(column => !column.HasLostDigits) is [_, ..] whole ? whole : all;
    }

    public static Column? FindProduct(List<Column> candidates)
    {
        var notSites = candidates.FindAll(column => !column.Name.Mentions(Vocabulary.Site));

        // When nothing finer is there, even a "product line" or "product type" will do.
        var productGroups = notSites.Where(column => column.Name.Mentions(Vocabulary.Product));
        return BestMentioning(Vocabulary.Product, notSites)
            ?? BestMentioning(
                Vocabulary.DisplayName,
                notSites.FindAll(column => !column.Name.Mentions(Vocabulary.Variant))
            )
            ?? productGroups.MaxBy(column => column.CountDistinctCells());
    }

    public static Column? FindSite(List<Column> candidates) => BestMentioning(Vocabulary.Site, candidates);

    /// <param name="table">The table.</param>
    /// <param name="candidates">The columns to choose from.</param>
    /// <param name="time">The columns that give the time.</param>
    /// <param name="oneRowPerPeriod">
    /// True if an item should have one row for each period, so that repeats show a missing part of the key.
    /// </param>
    public static List<Column> Choose(
        Table table,
        List<Column> candidates,
        IReadOnlyList<Column> time,
        bool oneRowPerPeriod
    )
    {
        var product = FindProduct(candidates);
        var site = FindSite(candidates.FindAll(column => !column.HasMoreBlanksThan(Thresholds.Key.MaxBlankSiteShare)));
        var key = new[] { site, product }.OfType<Column>().ToList();
        List<Column> keyAndTime = [.. key, .. time];
        if (oneRowPerPeriod && keyAndTime.Count > 0 && TellRowsApart(table, keyAndTime))
        {
            return key.Count > 0 ? key : [.. candidates.Where(NamesTheOnlyItem).Take(1)];
        }

        // A row number would make any rows distinct, so a part of the key has to recur.
        var others = candidates.Except(key).ToList();
        var recurring = others.FindAll(column => time.Count == 0 || Recurs(column, table));
        var filled = recurring.FindAll(column => !column.HasMoreBlanksThan(Thresholds.Key.MaxBlankShare));
        if (oneRowPerPeriod && FindMissingParts(table, key, time, filled) is { } missing)
        {
            // The product comes last, as in north/masks.
            return [.. key.Concat(missing).OrderBy(column => column == product).ThenBy(column => column.Index)];
        }

        if (product is not null)
        {
            return key;
        }

        var possibleProducts = others.FindAll(column =>
            (column.IsText || recurring.Contains(column)) && column.CountDistinctExamples() > 1
        );
        if (possibleProducts.Count > 1)
        {
            throw new LogException(
                Invariant(
                    $"{table.Name} line {table.HeaderLine}: any of {Column.JoinNames(possibleProducts)} "
                        + $"may name the item. Choose with {TableColumns.FlagForEach(possibleProducts, "--key")}, "
                        + $"or join several as --key A,B."
                )
            );
        }

        return [.. key, .. possibleProducts];
    }

    /// <summary>True if these columns tell the sample's rows apart, bar copies and a stray repeat.</summary>
    public static bool TellRowsApart(Table table, IReadOnlyList<Column> columns)
    {
        var rows = table.UniqueRows;
        var repeats = rows.Count - CountDistinct(rows, columns);
        var strayRepeats = rows.Count >= Thresholds.Key.MinRowsForStrayRepeat ? 1 : 0;
        return repeats <= (Thresholds.Sales.MaxRepeatShare * rows.Count) + strayRepeats;
    }

    /// <summary>The one or two more columns that would give each item one row a period.</summary>
    private static Column[]? FindMissingParts(
        Table table,
        List<Column> key,
        IReadOnlyList<Column> time,
        List<Column> candidates
    )
    {
        // Many copied rows are single sales, which no key tells apart.
        if (table.UniqueRows.Count < Thresholds.Key.MinUniqueRowShare * table.Sample.Count)
        {
            return null;
        }

        return SinglesThenPairs(candidates)
            .FirstOrDefault(parts =>
                TellRowsApart(table, [.. key, .. time, .. parts]) && IsNoCoincidence(table, key, time, parts)
            );
    }

    // Among single sales, a few rows repeat an item's day, and almost any column tells those few apart.
    private static bool IsNoCoincidence(Table table, List<Column> key, IReadOnlyList<Column> time, Column[] parts)
    {
        var rows = table.UniqueRows;
        var repeats = rows.Count - CountDistinct(rows, [.. key, .. time]);
        var chanceOfSameParts = rows.CountBy(row => Identity(row, parts))
            .Sum(value => Math.Pow((double)value.Value / rows.Count, 2));
        var periodsOfAllItems = (double)CountDistinct(rows, [.. key, .. parts]) * CountDistinct(rows, time);
        return repeats * chanceOfSameParts >= Thresholds.Key.MinRepeatsAvoided
            || rows.Count >= Thresholds.Key.MinFilledShare * periodsOfAllItems;
    }

    private static string Identity(string[] row, IReadOnlyList<Column> columns) =>
        string.Join('\n', columns.Select(column => column.CellOf(row)));

    private static int CountDistinct(List<string[]> rows, IReadOnlyList<Column> columns) =>
        rows.Select(row => Identity(row, columns)).Distinct().Count();

    private static IEnumerable<Column[]> SinglesThenPairs(List<Column> columns)
    {
        foreach (var column in columns)
        {
            yield return [column];
        }

        var count = Math.Min(columns.Count, Thresholds.Key.MaxPairedColumns);
        for (var i = 0; i < count; i++)
        {
            for (var j = i + 1; j < count; j++)
            {
                yield return [columns[i], columns[j]];
            }
        }
    }

    private static bool Recurs(Column column, Table table) =>
        column.CountDistinctCells() * Thresholds.Key.MinRowsPerValue <= table.Sample.Count;

    private static bool NamesTheOnlyItem(Column column) =>
        column.IsText && column.CountDistinctExamples() == 1 && !column.Name.IsGroup();

    private static bool CouldNameSomething(Column column)
    {
        var name = column.Name;
        if (name.Mentions(Vocabulary.SingleSale) || name.Mentions(Vocabulary.Remark))
        {
            return false;
        }

        // Items may be numbered 0 and 1, or called X and Y, but true and false name none.
        var isYesOrNo = column.IsFlag && column.Examples.Any(cell => cell.Length > 1 && char.IsLetter(cell[0]));
        if (name.IsCustomer() || isYesOrNo || column.IsMostly(cell => cell.Contains('@') && cell.Contains('.')))
        {
            return false;
        }

        if (name.IsCalendar() && !name.IsProductOrSite())
        {
            return false;
        }

        return column.IsText ? HoldsNames(column) : HoldsNumericCodes(column);
    }

    private static bool HoldsNames(Column column)
    {
        var isHeadedAsDemand = column.Name.Role().SuggestsDemand() && !column.Name.IsProductOrSite();
        return !isHeadedAsDemand
            && !column.HasCurrency
            && !column.IsMostly(cell => ClockText.IsClock(cell) || IsNumberWithSymbol(cell));
    }

    private static bool IsNumberWithSymbol(string cell) => NumberText.IsNumber(cell.Trim('$', '€', '£', '%', ' '));

    private static bool HoldsNumericCodes(Column column)
    {
        // "Store" is a code, but "item price" and "item total" are figures.
        var isFigure = column.Name.Mentions(QuantityVocabulary.NotUnits) || TotalLabel.IsMentionedIn(column.Header);
        if (!column.IsWhole)
        {
            // An article may be numbered 10.5, but only a header that can be nothing else shows that.
            var isArticleNumber = column.Name.IsCode() && column.Name.IsPlainProduct() && !isFigure;
            return column.IsNumeric && (isArticleNumber || column.Name.Folded == "sku");
        }

        return column.Role == ColumnRole.NotUnits
            && (column.Name.IsCode() || (column.Name.IsProductOrSite() && !isFigure));
    }

    // A full column beats a mostly blank one, then the steadier wins, and then the one with more values.
    private static Column? BestMentioning(WordList words, List<Column> candidates) =>
        candidates
            .Where(column => column.Name.Mentions(words) && !column.Name.IsGroup())
            .OrderBy(column => column.HasMoreBlanksThan(Thresholds.Key.MaxBlankShare))
            .ThenBy(SteadinessOf)
            .ThenByDescending(column => column.CountDistinctCells())
            .ThenByDescending(column => column.Name.Words.Contains("sku"))
            .FirstOrDefault();

    private static Steadiness SteadinessOf(Column column)
    {
        if (column.Name.IsCode())
        {
            return Steadiness.Code;
        }

        return column.Name.Mentions(Vocabulary.DisplayName) ? Steadiness.DisplayName : Steadiness.Unmarked;
    }
}
