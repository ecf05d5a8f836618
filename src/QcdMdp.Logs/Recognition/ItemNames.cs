using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>
/// Finds what else names an item: its name where its code is blank, and the variant that follows a name.
/// </summary>
internal static class ItemNames
{
    public static ColumnMap AddTo(ColumnMap map, TableColumns columns)
    {
        if (columns.Options.Key is { Count: > 0 } || map.Key is not [.., var item] || item.Name.Mentions(Term.Site))
        {
            return map;
        }

        var evidence = columns.Evidence;
        var others = KeyColumns
            .Candidates(map.IgnoredColumns().Except(columns.Ignored))
            .FindAll(column => !column.Name.Mentions(Term.Site));
        if (!item.Name.IsCode() && !item.HasMoreBlanksThan(0))
        {
            var codes = others.FindAll(column => column.Name.IsCode() && column.Name.Mentions(Term.Product));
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
            .ThenByDescending(column => column.Name.Mentions(Term.Product))
            .ThenByDescending(column => column.CountDistinctCells())
            .FirstOrDefault();
        var variant = name is not null && item.HasMoreBlanksThan(0) ? FindVariant(name, [item]) : null;
        return map with { StandIn = [.. new[] { name, variant }.OfType<Column>()] };

        bool CouldStandIn(Column column)
        {
            var goesWithCode =
                item.HasMoreBlanksThan(0) && evidence.IsFixedBy(column, item) && evidence.IsFixedBy(item, column);
            var isHeadedAsItem = KeyColumns.HeadingOf(column) == ItemHeading.Product;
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
                && (column.Name.Mentions(Term.Variant) || codes.Any(code => evidence.IsFixedBy(column, code)))
            );
    }
}
