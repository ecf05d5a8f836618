using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Finds the columns that mark some rows as undone, such as "Voided" or "Cancel reason".</summary>
internal static class RowMarks
{
    /// <summary>The rule for a yes or no, or a date, that cancels its row. Null for any other column.</summary>
    public static RowRule? RuleFor(Column column) =>
        IsCancellationMark(column) || (column.Name.IsOneOf(Term.NoSaleFlag) && column.IsFlag)
            ? LeavingOutWhereSet(column)
            : null;

    /// <summary>
    /// The rules for why or by whom a row was cancelled, and for its deletion. They are for a list with no movement
    /// types, since there the same columns are also filled in the row that reverses a sale.
    /// </summary>
    public static List<RowRule> FindTraces(IEnumerable<Column> columns) =>
        [
            .. columns
                .Where(column => column.Name.Mentions(Term.Cancelled) || column.Name.Mentions(Term.Removed))
                .Where(IsTrace)
                .Select(LeavingOutWhereSet),
        ];

    /// <summary>
    /// The rules for a void that is marked only in an item's name, as in "Chai (Voided)" or "VOID Chai".
    /// </summary>
    public static IEnumerable<RowRule> FindInNames(ColumnMap map) =>
        from column in map.Layout is LogLayout.Transactions or LogLayout.Sales ? map.Key.Concat(map.StandIn) : []
        let names = column.DistinctValues.Select(UnicodeText.Fold).ToHashSet()
        where column.IsText && column.DistinctValues.Exists(name => IsMarked(name, names))
        select new RowRule(column, name => IsMarked(name, names) ? RowEffect.LeftOut : RowEffect.Sale)
        {
            Reason = $"{column} is marked as cancelled",
        };

    // "Void fill" is a product. So the word must stand in brackets, or beside the name of another item.
    private static bool IsMarked(string name, HashSet<string> names)
    {
        static bool Cancels(string word) => new HeaderName(word).Mentions(Term.Cancelled);

        var isInBrackets =
            name is [.., ')' or ']']
            && name.LastIndexOfAny(['(', '[']) is > 0 and var open
            && HeaderName.SplitWords(name[open..]) is [var mark]
            && Cancels(mark);
        return isInBrackets
            || (
                HeaderName.SplitWords(name) is [var first, .., var last] words
                && (
                    (names.Contains(string.Concat(words[1..])) && Cancels(first))
                    || (names.Contains(string.Concat(words[..^1])) && Cancels(last))
                )
            );
    }

    private static RowRule LeavingOutWhereSet(Column column) =>
        new(column, mark => IsSet(mark) ? RowEffect.LeftOut : RowEffect.Sale) { Reason = $"{column} is set" };

    private static bool SaysNo(string mark) => YesOrNo.Read(mark) == false;

    public static bool IsSet(string mark) =>
        !NumberText.IsBlank(mark) && !SaysNo(mark) && !Term.Nothing.Contains(UnicodeText.Fold(mark));

    // "Cancelled quantity" and "Cancellation fee" are figures.
    private static bool IsFigure(Column column) => column.Name.Mentions(Term.Units) || column.Name.Mentions(Term.Money);

    // A date on every row is a deadline.
    private static bool IsCancellationMark(Column column) =>
        (column.Name.Mentions(Term.Cancelled) || SaysReturned(column))
        && !IsFigure(column)
        && (column.IsEmpty || column.IsFlag || (column.IsDate && column.HasMoreBlanksThan(0)));

    // A count of returns may be all zeros and ones too, and a "return customer" is no return.
    private static bool SaysReturned(Column column) =>
        column is { IsText: true, IsFlag: true } && column.Name.Mentions(Term.Returned) && !column.Name.IsCustomer();

    /// <summary>Most rows stand. So a column that is mostly set holds terms, such as a cancellation policy.</summary>
    public static bool IsTrace(Column column)
    {
        var isDetail = column.Name.Mentions(Term.MarkDetail);
        var isBareText = column.Name.Words.Length == 1 && column.IsText;
        var isMark = isDetail || isBareText || column.IsDate;
        return isMark && !IsFigure(column) && column.Cells.Count(IsSet) < column.Cells.Length / 2.0;
    }
}
