using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Weighing;

/// <summary>Asks which rows are sales, where a column hints that not all are.</summary>
internal static class RowQuestion
{
    /// <summary>With up to three values, each alone and all but each are every choice there is.</summary>
    private const int MaxValuesCovered = 3;

    /// <returns>
    /// A note for each column that is not understood, where nothing else speaks against passing it over.
    /// </returns>
    public static List<string> AskIfInDoubt(ColumnMap map, SalesRows rows)
    {
        var columns = rows.Columns;
        var sales = map.FindSales();
        var guessedKey = columns.GivenKey is null ? map.Key : [];
        var judged = map.Rules.Where(rule => !rule.TypesMovements).Select(rule => rule.Column);
        var kinds = columns
            .Unclaimed.Union(guessedKey)
            .Union(judged)
            .Where(column => !column.IsEmpty && !columns.IsChosenBy(column))
            .Select(column => new Weighed<KindCandidate>(new(column, map, rows, sales), Evidence.OfOtherRows))
            .Where(kind => kind.IsPlausible)
            .ToList();
        if (kinds.MaxBy(kind => kind.Score) is { Score: >= Evidence.EnoughToAsk } doubted)
        {
            throw Ask(doubted, map, columns, hasOtherDoubts: kinds.Exists(kind => kind.Score < Evidence.EnoughToAsk));
        }

        return kinds.ConvertAll(kind =>
            $"{kind.Candidate.Column} is not understood, and rows count alike whatever it says. It may be a site "
            + $"for --key, or choose rows for --where."
        );
    }

    private static LogException Ask(
        Weighed<KindCandidate> doubted,
        ColumnMap map,
        TableColumns columns,
        bool hasOtherDoubts
    )
    {
        var kind = doubted.Candidate;
        var all = kind.IsJudged
            ? Answer.Where(kind.Column.Reference, kind.Values)
            : Answer.Ignore(kind.Column.Reference);
        var cause = $"{kind.Column} {doubted.Support}, so the rows may not all count alike.";

        // Many values, or places, may be a customer's, and are not listed.
        if (kind is not { OtherSide: null, OtherEnd: null, TracesReturns: false })
        {
            return columns.Ask(cause, [.. ByMark(kind), all], hasOtherDoubts);
        }

        // What is not understood at all may also be a site, and most often is nothing.
        var asSite = Answer.Key(map.Key.Prepend(kind.Column).Select(part => part.Reference));
        if (kind.MayNameSite)
        {
            return columns.Ask(cause, [asSite, all], hasOtherDoubts);
        }

        Answer[] answers = kind is { IsUnexplained: true, DecidesSize: false, DecidesMoney: false }
            ? [all, asSite, .. ByValue(kind, map)]
            : [.. ByValue(kind, map), all];
        return columns.Ask(
            $"{cause} It holds {Column.QuoteAll(kind.Values)}.",
            answers,
            hasOtherDoubts || kind.Values.Count > MaxValuesCovered
        );
    }

    private static IEnumerable<Answer> ByValue(KindCandidate kind, ColumnMap map)
    {
        var column = kind.Column.Reference;

        // It may have been taken into the key, since it tells an item's rows apart.
        var key = map.Key.Contains(kind.Column)
            ? Answer.Key(map.Key.Where(part => part != kind.Column).Select(part => part.Reference))
            : null;
        var allButOne =
            kind.Values.Count > 2
                ? Enumerable.Reverse(kind.Values).Select(value => Answer.WhereNot(column, [value]))
                : [];
        return allButOne
            .Concat(kind.Values.Select(value => Answer.Where(column, [value])))
            .Select(rows => Answer.All(key, rows));
    }

    private static IEnumerable<Answer> ByMark(KindCandidate kind)
    {
        if (kind.OtherEnd is { } otherEnd)
        {
            var ownStore = kind
                .Column.Cells.Concat(otherEnd.Cells)
                .CountBy(place => place)
                .MaxBy(place => place.Value)
                .Key;
            return new[] { kind.Column, otherEnd }.Select(end => Answer.Where(end.Reference, [ownStore]));
        }

        // Not being set may be a blank, or a zero in any spelling.
        return new[] { kind.Column, kind.OtherSide }
            .OfType<Column>()
            .Select(column =>
                Answer.Where(
                    column.Reference,
                    column.Cells.Where((cell, row) => !RowMarks.IsSet(cell) || column.Numbers[row] == 0).Distinct()
                )
            );
    }
}
