using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Forms;

namespace QcdMdp.Logs.Columns;

/// <summary>Chooses the columns that name an item: a site and a product, by their codes where there are both codes and names.</summary>
internal static class KeyColumns
{
    /// <summary>The columns that could name something.</summary>
    public static List<Column> Labels(IEnumerable<Column> columns) => [.. columns.Where(IsLabel)];

    public static Column? Product(List<Column> labels) =>
        Best(
            labels.Where(c =>
                Vocabulary.Product.In(c.Name) && !Vocabulary.Group.In(c.Name) && !Vocabulary.Site.In(c.Name)
            )
        )
        ?? Best(
            labels.Where(c =>
                Vocabulary.Label.In(c.Name) && !Vocabulary.Group.In(c.Name) && !Vocabulary.Site.In(c.Name)
            )
        )
        ?? labels
            .Where(c => Vocabulary.Product.In(c.Name) && !Vocabulary.Site.In(c.Name))
            .MaxBy(c => c.Cells.Distinct().Count());

    public static Column? Site(List<Column> labels) =>
        Best(labels.Where(c => Vocabulary.Site.In(c.Name) && !Vocabulary.Group.In(c.Name)));

    /// <param name="table">The table.</param>
    /// <param name="labels">The columns to choose from.</param>
    /// <param name="time">The columns that give the time.</param>
    /// <param name="oneRowEach">True if an item should have one row for each period, so that repeats show a missing part of the key.</param>
    public static List<Column> Choose(Table table, List<Column> labels, IReadOnlyList<Column> time, bool oneRowEach)
    {
        var product = Product(labels);
        List<Column> key = [.. new[] { Site(labels), product }.OfType<Column>()];
        if (oneRowEach && AreDistinct(table, [.. key, .. time]) && (key.Count > 0 || time.Count > 0))
        {
            return key.Count == 0
                ?
                [
                    .. labels
                        .Where(c => c.IsText && c.Probe.Distinct().Count() == 1 && !Vocabulary.Group.In(c.Name))
                        .Take(1),
                ]
                : key;
        }

        // A row number would make any rows distinct, so a part of the key has to recur.
        var others = labels
            .Except(key)
            .Where(c => time.Count == 0 || c.Cells.Distinct().Count() * 2 <= table.Sample.Count)
            .ToList();
        var additions = others
            .Select(c => new[] { c })
            .Concat(others.Take(8).SelectMany((a, i) => others.Take(8).Skip(i + 1).Select(b => new[] { a, b })));

        // Many copied rows are single sales, which no key tells apart.
        if (
            oneRowEach
            && table.Originals.Count >= 0.9 * table.Sample.Count
            && additions.FirstOrDefault(more => AreDistinct(table, [.. key, .. more, .. time])) is { } found
        )
        {
            return [.. key.Concat(found).OrderBy(c => c == product).ThenBy(c => c.Index)];
        }
        if (product is not null)
        {
            return key;
        }
        var named = labels
            .Except(key)
            .Where(c => (c.IsText || others.Contains(c)) && c.Probe.Distinct().Count() > 1)
            .ToList();
        return named.Count <= 1
            ? [.. key, .. named]
            : throw new LogException(
                Invariant(
                    $"{table.Name} line {table.HeaderLine}: any of {Column.List(named)} may name the item. Choose with --key, or join several as --key A,B."
                )
            );
    }

    /// <summary>True if these columns tell the sample's rows apart, bar copies and a stray repeat.</summary>
    public static bool AreDistinct(Table table, IReadOnlyList<Column> columns)
    {
        var rows = table.Originals.Select(row => string.Join('\n', columns.Select(c => c.Cell(row)))).ToList();
        return rows.Count - rows.Distinct().Count() <= (rows.Count / 50) + (rows.Count >= 8 ? 1 : 0);
    }

    private static bool IsLabel(Column c)
    {
        var known = Vocabulary.Product.In(c.Name) || Vocabulary.Site.In(c.Name);
        if (Vocabulary.Sale.In(c.Name) || Vocabulary.Remark.In(c.Name) || (!known && Vocabulary.IsCalendar(c.Name)))
        {
            return false;
        }
        return c.IsText
            ? (known || Vocabulary.RoleOf(c.Name) < Role.UnitsSold)
                && !c.Most(cell => DateText.Clock(cell) >= 0 || NumberText.IsNumber(cell.Trim('$', '€', '£', '%', ' ')))
            : c.IsWhole
                && c.Role == Role.Other
                && (
                    Vocabulary.IsCode(c.Name)
                    || (known && !Vocabulary.NotUnits.In(c.Name) && !Vocabulary.MentionsTotal(c.Header))
                );
    }

    // The finest column wins, so a product beats its "product status". Among equals, a code is steadier than a name.
    private static Column? Best(IEnumerable<Column> columns) =>
        columns
            .OrderBy(c => c.Cells.Count(cell => cell.Length == 0) * 2 > c.Cells.Count())
            .ThenBy(c =>
                Vocabulary.IsCode(c.Name) ? 0
                : Vocabulary.Label.In(c.Name) ? 2
                : 1
            )
            .ThenByDescending(c => c.Cells.Distinct().Count())
            .FirstOrDefault();
}
