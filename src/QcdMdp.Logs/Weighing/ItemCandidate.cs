using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Weighing;

/// <summary>What is true of a column that may name the item. <see cref="Evidence"/> weighs it.</summary>
/// <param name="column">The column.</param>
/// <param name="candidates">All that may.</param>
/// <param name="columns">The table.</param>
internal sealed class ItemCandidate(Column column, List<Column> candidates, TableColumns columns)
{
    private ItemHeading? _heading;

    public Column Column => column;

    /// <summary>
    /// "Product family" is no item, whether or not its second word is known, if another column is finer.
    /// </summary>
    public ItemHeading Heading =>
        _heading ??=
            KeyColumns.HeadingOf(column) is var heading
            && (
                heading == ItemHeading.KindOfProduct
                || (heading == ItemHeading.Product && column.Name.SaysMoreThanProduct())
            )
            && IsCoarser
                ? ItemHeading.None
                : heading;

    public bool IsBareName => Heading == ItemHeading.Name && column.Name.Words.Length == 1;

    public bool IsMostlyBlank => column.HasMoreBlanksThan(Thresholds.Key.MaxBlankShare);

    public bool IsOneOff => Sample.IsOneOff(column);

    /// <summary>Short numbers under a header that says nothing may as well be counts.</summary>
    public bool HoldsNamesOrCodes =>
        column.Role != ColumnRole.Unknown
        || column.IsText
        || column.Numbers.All(code => code >= Thresholds.Key.MinLongCode);

    public bool FixesPrice => new QuantityEvidence(columns, [column]).HasPriceOfItem();

    /// <summary>True for a category beside its items.</summary>
    public bool IsCoarser =>
        !FixesPrice
        && Others.Any(other =>
            !Sample.IsOneOff(other) && Sample.IsFixedBy(column, other) && Sample.VariesWithin(other, column)
        );

    public bool NumbersLines
    {
        get
        {
            if (!KeyColumns.NamesProduct(column) || !IsSmall(column))
            {
                return false;
            }

            var products = Others
                .Where(other =>
                    KeyColumns.HeadingOf(other) == ItemHeading.Product && !IsSmall(other) && !Sample.IsOneOff(other)
                )
                .ToList();
            return products.Count > 0
                ? products.TrueForAll(product => Sample.VariesWithin(product, column))
                : OrderLines.NumbersLines(column, columns);
        }
    }

    /// <summary>A shop of rare goods has no column that repeats. Its item is judged once all rows are in.</summary>
    public bool NumbersDocuments
    {
        get
        {
            if (!IsOneOff)
            {
                return false;
            }

            var recurring = Others.Where(other => other.DistinctValues.Count > 1 && !Sample.IsOneOff(other)).ToList();
            var isNumber = column.IsMostly(cell => cell.Any(char.IsAsciiDigit)) && !column.Name.IsPlainProduct();
            var saysNumber =
                (column.Name.IsCode() || column.Name.Mentions(Term.Document)) && !KeyColumns.NamesProduct(column);
            return recurring.Exists(KeyColumns.NamesProduct)
                || (
                    isNumber
                    && (
                        saysNumber || recurring.Exists(other => other.IsText && other.Name.Role() == ColumnRole.Unknown)
                    )
                );
        }
    }

    /// <summary>A "Reference" or a "Description" is the item only if no plainer column says otherwise.</summary>
    public bool IsBesideThePoint =>
        KeyColumns.NamesProduct(column)
        && !column.Name.IsPlainProduct()
        && Others.Any(other =>
            KeyColumns.NamesProduct(other)
            && other.Name.IsPlainProduct()
            && !IsSmall(other)
            && Sample.AreUnrelated(column, other)
        );

    private IEnumerable<Column> Others => candidates.Where(other => other != column);

    private SampleEvidence Sample => columns.Evidence;

    private static bool IsSmall(Column numbers) =>
        numbers.IsWhole && numbers.Numbers.Any(number => number <= Thresholds.Key.MaxFirstLineNumber);
}
