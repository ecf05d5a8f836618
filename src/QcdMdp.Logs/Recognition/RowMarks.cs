using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Finds the columns that mark some rows as undone, such as "Voided" or "Cancel reason".</summary>
internal static class RowMarks
{
    /// <summary>The rule for a yes or no, or a date, that cancels its row. Null for any other column.</summary>
    public static RowRule? RuleFor(Column column) =>
        IsCancellationMark(column) || (column.Name.IsOneOf(StatusWords.NoSaleFlag) && column.IsFlag)
            ? LeavingOutWhereSet(column)
            : null;

    /// <summary>
    /// The rules for why or by whom a row was cancelled, and for its deletion. They are for a list with no movement
    /// types, since there the same columns are also filled in the row that reverses a sale.
    /// </summary>
    public static List<RowRule> FindTraces(IEnumerable<Column> columns) =>
        [
            .. columns
                .Where(column => column.Name.Mentions(StatusWords.Cancelled) || column.Name.Mentions(MarkWords.Removed))
                .Where(IsTrace)
                .Select(LeavingOutWhereSet),
        ];

    /// <summary>The rules for a void that is marked only after an item's name, as in "Chai (Voided)".</summary>
    public static IEnumerable<RowRule> FindInNames(ColumnMap map)
    {
        static bool IsMarked(string name) =>
            name is [.., ')']
            && name.LastIndexOf('(') is > 0 and var open
            && new HeaderName(name[open..]) is { Words.Length: 1 } mark
            && mark.Mentions(StatusWords.Cancelled);

        var names = map.Layout == LogLayout.Transactions ? map.Key.Concat(map.StandIn) : [];
        return names
            .Where(column => column.DistinctValues.Exists(IsMarked))
            .Select(column => new RowRule(column, name => IsMarked(name) ? RowEffect.LeftOut : RowEffect.Sale)
            {
                Reason = $"{column} is marked as cancelled",
            });
    }

    /// <summary>Refuses a mark that may or may not undo its row. A refund, for one, may be partial.</summary>
    /// <param name="columns">The table.</param>
    /// <param name="sales">The rows of the sample that would be counted.</param>
    public static void ThrowIfInDoubt(TableColumns columns, List<int> sales)
    {
        // A mark may have been taken into the key, since it tells an item's rows apart.
        var candidates = columns
            .All.Except(columns.GivenKey ?? [])
            .Where(column => column.IsFlag || column.Name.Mentions(StatusWords.Returned));
        foreach (var column in candidates.Where(column => !columns.IsChosenBy(column)))
        {
            var cells = sales.Select(row => column.Cells[row]).Distinct().ToList();
            if (FindDoubtfulAnswer(column, cells) is { } answer)
            {
                var flag = RowChoice.Flag(column, answer, isWanted: false);
                throw columns.Refusal(
                    $"rows in which {column} is {MessageText.Quote(answer)} may be no sales. "
                        + $"Leave them out with {flag}, {RowChoice.CountAllCure}"
                );
            }

            if (column.Name.Mentions(StatusWords.Returned) && IsTrace(column) && cells.Exists(IsSet))
            {
                var unset = column.Cells.Distinct().Where(cell => !IsSet(cell));
                throw columns.Refusal(
                    $"rows in which {column} is set may have come back, in whole or in part. "
                        + $"Leave them out with {RowChoice.Flags(column, unset)}, {RowChoice.CountAllCure}"
                );
            }
        }
    }

    private static string? FindDoubtfulAnswer(Column column, List<string> cells)
    {
        if (!column.IsFlag)
        {
            return null;
        }

        if (column.Name.IsOneOf(MarkWords.Confirmation))
        {
            return cells.Find(SaysNo);
        }

        // Ones and zeros under a bare "Waste" may be a count.
        var words = column.Name.Words.Where(word => word is not ("is" or "was" or "flag")).ToList();
        var isYesOrNo = column.IsText || words.Count < column.Name.Words.Length;
        return isYesOrNo && MarkWords.OtherKindOfRow.Contains(string.Concat(words)) ? cells.Find(IsSet) : null;
    }

    private static RowRule LeavingOutWhereSet(Column column) =>
        new(column, mark => IsSet(mark) ? RowEffect.LeftOut : RowEffect.Sale) { Reason = $"{column} is set" };

    private static bool SaysNo(string mark) => YesOrNo.Read(mark) == false;

    private static bool IsSet(string mark) =>
        !NumberText.IsBlank(mark) && !SaysNo(mark) && !MarkWords.Nothing.Contains(UnicodeText.Fold(mark));

    // "Cancelled quantity" and "Cancellation fee" are figures.
    private static bool IsFigure(Column column) =>
        column.Name.Mentions(QuantityVocabulary.Units) || column.Name.Mentions(QuantityVocabulary.Money);

    // A date on every row is a deadline.
    private static bool IsCancellationMark(Column column) =>
        (column.Name.Mentions(StatusWords.Cancelled) || SaysReturned(column))
        && !IsFigure(column)
        && (column.IsEmpty || column.IsFlag || (column.IsDate && column.HasMoreBlanksThan(0)));

    // A count of returns may be all zeros and ones too, and a "return customer" is no return.
    private static bool SaysReturned(Column column) =>
        column is { IsText: true, IsFlag: true }
        && column.Name.Mentions(StatusWords.Returned)
        && !column.Name.IsCustomer();

    // Most rows stand. So a column that is mostly set holds terms, such as a cancellation policy.
    private static bool IsTrace(Column column)
    {
        var isDetail = column.Name.Mentions(MarkWords.Detail);
        var isBareText = column.Name.Words.Length == 1 && column.IsText;
        var isMark = isDetail || isBareText || column.IsDate;
        return isMark && !IsFigure(column) && column.Cells.Count(IsSet) < column.Cells.Length / 2.0;
    }
}
