using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>
/// Weighs the content of the columns whose headers would let them name an item. An item repeats across periods, and its
/// code and its name go together.
/// </summary>
internal static class ItemScreen
{
    /// <summary>The candidates without document numbers, line numbers and remarks.</summary>
    public static List<Column> Apply(TableColumns columns, List<Column> candidates)
    {
        var kept = candidates.ToList();
        Drop(column => column.IsNumeric && IsLineNumber(column, kept, columns), "numbers the lines of a document");
        Drop(
            column => IsDocumentNumber(column, kept, columns.Evidence),
            "does not repeat across periods, as an item does"
        );
        Drop(column => IsBesideThePoint(column, kept, columns.Evidence), "does not go with the item");
        return kept;

        void Drop(Predicate<Column> isNoItem, string reason)
        {
            foreach (var column in kept.FindAll(isNoItem))
            {
                columns.Explain(column, reason);
                kept.Remove(column);
            }
        }
    }

    /// <summary>Refuses a key beside which another column may as well be the item.</summary>
    public static void ThrowIfRivalled(TableColumns columns, List<Column> candidates, List<Column> key)
    {
        var evidence = columns.Evidence;
        if (key.FindLast(NamesProduct) is not { } product)
        {
            ThrowIfCodesAreUnused(columns, key);
            return;
        }

        // A bare "Name" may be anybody's.
        var isVague = !product.Name.Mentions(Vocabulary.Product) && product.Name.Words.Length == 1;
        var rivals = candidates
            .Except(key)
            .Where(column =>
                column.Name.Mentions(Vocabulary.Product) ? NamesProduct(column) : isVague && IsUnexplained(column)
            )
            .Where(column =>
                !column.HasMoreBlanksThan(Thresholds.Key.MaxBlankShare) && !column.Name.Mentions(Vocabulary.Variant)
            )
            .Where(column => AreUnrelated(column, product, evidence) && evidence.VariesWithin(column, key))
            .ToList();
        if (rivals.Count > 0)
        {
            throw columns.Ambiguity([product, .. rivals], "name the item", "--key", "Join several as --key A,B.");
        }
    }

    /// <summary>Refuses an export with a row for each order, whose cell of items reads "2× Mug, 1× Jug".</summary>
    public static void ThrowIfItemsAreLists(TableColumns columns, List<Column> key)
    {
        if (
            key is [.., var item]
            && item.Examples.All(cell => cell.AsSpan().TrimStart("0123456789 ") is ['×' or 'x', ' ', ..])
        )
        {
            throw columns.Refusal($"{item} lists what each order held, with its counts. Export a row for each line.");
        }
    }

    /// <summary>
    /// The map with what names an item where its code is blank, and with the variant that follows a name.
    /// </summary>
    public static ColumnMap WithNames(ColumnMap map, TableColumns columns)
    {
        if (columns.GivenKey is not null || map.Key is not [.., var item] || item.Name.Mentions(Vocabulary.Site))
        {
            return map;
        }

        var evidence = columns.Evidence;
        var others = KeyColumnFinder
            .Candidates(map.IgnoredColumns())
            .FindAll(column => !column.Name.Mentions(Vocabulary.Site));
        if (!item.Name.IsCode() && !item.HasMoreBlanksThan(0))
        {
            var codes = others.FindAll(column => column.Name.IsCode() && column.Name.Mentions(Vocabulary.Product));
            return FindVariant(item, codes) is { } ofName
                ? map with
                {
                    Key = [.. map.Key, ofName],
                    Variant = ofName,
                }
                : map;
        }

        var name = others
            .Where(CouldStandIn)
            .OrderBy(column => column.HasMoreBlanksThan(0))
            .ThenByDescending(column => column.Name.Mentions(Vocabulary.Product))
            .ThenByDescending(column => column.CountDistinctCells())
            .FirstOrDefault();
        var variant = name is not null && item.HasMoreBlanksThan(0) ? FindVariant(name, [item]) : null;
        return map with { StandIn = [.. new[] { name, variant }.OfType<Column>()] };

        bool CouldStandIn(Column column)
        {
            var goesWithCode =
                item.HasMoreBlanksThan(0) && evidence.IsFixedBy(column, item) && evidence.IsFixedBy(item, column);
            var isHeadedAsItem = NamesProduct(column) && column.Name.Mentions(Vocabulary.Product);
            return isHeadedAsItem
                ? !evidence.VariesWithin(column, item)
                : goesWithCode && column.DistinctValues.Count > 1;
        }

        // What a code settles and a name does not is part of the item, such as its size.
        Column? FindVariant(Column name, List<Column> codes) =>
            others.Find(column =>
                column.IsText
                && !column.Name.IsCode()
                && evidence.VariesWithin(column, name)
                && (column.Name.Mentions(Vocabulary.Variant) || codes.Any(code => evidence.IsFixedBy(column, code)))
            );
    }

    private static bool NamesProduct(Column column) =>
        (column.Name.Mentions(Vocabulary.Product) || column.Name.Mentions(Vocabulary.DisplayName))
        && !column.Name.Mentions(Vocabulary.Site)
        && !column.Name.IsGroup();

    private static bool IsUnexplained(Column column) =>
        column.IsText && column.Name.Role() == ColumnRole.Unknown && column.DistinctValues.Count > 1;

    private static bool AreUnrelated(Column first, Column second, SampleEvidence evidence) =>
        evidence.VariesWithin(first, second) && evidence.VariesWithin(second, first);

    private static bool IsLineNumber(Column column, List<Column> candidates, TableColumns columns)
    {
        if (!NamesProduct(column) || !IsSmall(column))
        {
            return false;
        }

        var products = candidates.Where(other =>
            other.Name.Mentions(Vocabulary.Product) && NamesProduct(other) && !IsSmall(other)
        );
        var related = products.Where(other => !columns.Evidence.IsOneOff(other)).ToList();
        return related.Count > 0
            ? related.All(other => columns.Evidence.VariesWithin(other, column))
            : OrderLines.NumbersLines(column, columns);

        static bool IsSmall(Column column) =>
            column.IsWhole && column.Numbers.Any(number => number <= Thresholds.Key.MaxFirstLineNumber);
    }

    // A shop of rare goods has no column that repeats. Its item is kept here, and judged once all rows are in.
    private static bool IsDocumentNumber(Column column, List<Column> candidates, SampleEvidence evidence)
    {
        if (!evidence.IsOneOff(column))
        {
            return false;
        }

        if (candidates.Any(other => NamesProduct(other) && !evidence.IsOneOff(other) && other.DistinctValues.Count > 1))
        {
            return true;
        }

        var hasDigits = column.IsMostly(cell => cell.Any(char.IsAsciiDigit));
        var hasAlternative = candidates.Any(other =>
            (NamesProduct(other) || IsUnexplained(other)) && !evidence.IsOneOff(other)
        );
        var isHeadedAsNumber = column.Name.IsCode() || column.Name.Mentions(Vocabulary.Document);
        return hasDigits
            && !column.Name.IsPlainProduct()
            && (hasAlternative || (isHeadedAsNumber && !NamesProduct(column)));
    }

    // A "Reference" or a "Description" is the item only if no plainer column says otherwise.
    private static bool IsBesideThePoint(Column column, List<Column> candidates, SampleEvidence evidence)
    {
        return NamesProduct(column)
            && !IsPlain(column)
            && candidates.Any(other =>
                IsPlain(other) && evidence.VariesWithin(other, column) && evidence.VariesWithin(column, other)
            );

        static bool IsPlain(Column column) => NamesProduct(column) && column.Name.IsPlainProduct();
    }

    // With no item column every row would go to one item, though numbers under an unknown header may be the items.
    private static void ThrowIfCodesAreUnused(TableColumns columns, List<Column> key)
    {
        if (
            key.Any(column => !column.Name.Mentions(Vocabulary.Site))
            || columns.Time is null
            || columns.HasOneRowPerPeriod(key)
        )
        {
            return;
        }

        var codes = columns.Unclaimed.Find(column =>
            column is { IsWhole: true, IsFlag: false, Role: ColumnRole.Unknown, DistinctValues.Count: > 1 }
            && !columns.Evidence.IsOneOff(column)
        );
        if (codes is not null)
        {
            throw columns.Refusal(
                $"no header names the item, and {codes} may be its code or the units sold. "
                    + $"Choose with --key \"{codes}\" or --demand \"{codes}\"."
            );
        }
    }
}
