using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Stock;

/// <summary>
/// Finds a stock list's units on hand and on order. It asks where two columns could be them, or one is not understood.
/// </summary>
internal static class StockFigureFinder
{
    /// <summary>Each has the whole list read.</summary>
    private const int MaxCandidatesTried = 5;

    public static Column? FindOnOrder(Table table, List<Column> figures)
    {
        var exact = figures.FindAll(column => column.Name.Folded == "onorder");
        var likely = figures.FindAll(column =>
            StockWords.IsOnOrder(column.Name) && !StockWords.IsNotOnShelf(column.Name) && !column.IsText
        );
        return OneOf(table, exact.Count > 0 ? exact : likely, "the units on order", AsOnOrder);
    }

    public static Column FindOnHand(Table table, List<Column> figures)
    {
        var candidates = figures
            .Where(column => column.Name.Folded == "onhand" || CouldBeOnHand(column))
            .Where(column => StockWords.OnHandRank(column.Name) is not null)
            .ToList();

        // A yes or no, or an account's number, gives way to what looks like counts.
        if (candidates.Exists(LooksLikeCounts))
        {
            candidates.RemoveAll(column =>
                StockWords.IsSurelyOnHand(column.Name)
                    ? column.IsFlag && column.Name.IsOneOf(Term.InStock)
                    : !LooksLikeCounts(column)
            );
        }

        // A word that is not known may change all that the rest of a header says.
        var best = candidates.GroupBy(column => StockWords.OnHandRank(column.Name)).MinBy(rank => rank.Key)?.ToList()
            ?? [];
        var isDoubtful =
            best is [var only] && !StockWords.IsSurelyOnHand(only.Name) && StockWords.HasUnknownWord(only.Name);
        return OneOf(table, isDoubtful ? [.. best.Union(candidates)] : best, "the stock on hand", AsOnHand)
            ?? throw new LogException(
                $"{table.Name} has no column of stock on hand among {Column.JoinNames(table.Columns)}. Call it "
                    + $"onHand, or name it with --on-hand."
            );
    }

    /// <summary>Asks about counts that may be stock which cannot be sold, or stock which is coming.</summary>
    public static void AskAboutUnknown(Table table, IEnumerable<Column> unused, Column onHand, bool hasOrders)
    {
        var unknown = unused.Where(column =>
            column.IsWhole && column.Numbers.Any(units => units > 0) && !StockWords.IsHarmless(column.Name)
        );
        foreach (
            var column in unknown.Where(column => !IsConstant(column) && !QuantityEvidence.AreEqual(column, onHand))
        )
        {
            var name = column.Reference;
            var mayBeUnavailable =
                !onHand.Name.Mentions(Term.AlreadyNet)
                && !column.Numbers.Zip(onHand.Numbers).Any(row => row.First < 0 || row.First > Math.Max(0, row.Second));
            var mayBeComing = !hasOrders && !column.Name.Mentions(Term.Unsellable) && IsOftenNone(column);
            Answer?[] answers =
            [
                mayBeUnavailable
                    ? Answer.OfStock("--unavailable", name, options =>
                        options with
                        {
                            Unavailable = [.. options.Unavailable ?? [], name],
                        }
                    )
                    : null,
                mayBeComing ? AsOnOrder(column) : null,
                Answer.OfStock("--stock-ignore", name, options =>
                    options with
                    {
                        Ignore = [.. options.Ignore ?? [], name],
                    }
                ),
            ];
            if (mayBeUnavailable || mayBeComing)
            {
                throw LogException.Ask(
                    $"{table.Name}: {column} is not understood, and may change how much there is beside {onHand}.",
                    [.. answers.OfType<Answer>()]
                );
            }
        }
    }

    private static bool CouldBeOnHand(Column column) =>
        column.Examples.Any(NumberText.IsNumber)
        && (column.IsNumeric || StockWords.IsSurelyOnHand(column.Name))
        && !StockWords.IsNotOnShelf(column.Name)
        && !column.Name.IsCode();

    private static bool LooksLikeCounts(Column column) => !column.IsFlag && !IsConstant(column);

    private static bool IsConstant(Column column) =>
        column.Cells.Length >= Thresholds.Evidence.MinRepeats && column.CountDistinctCells() == 1;

    // Many items have nothing on order, unless the list is too short to show it.
    private static bool IsOftenNone(Column column) =>
        column.Numbers.Count(units => units is 0 or double.NaN) * Thresholds.Evidence.MinRepeats
            >= column.Numbers.Length
        || column.Numbers.Length < Thresholds.Evidence.MinRepeats;

    private static Column? OneOf(Table table, List<Column> candidates, string what, Func<Column, Answer> choose) =>
        candidates.Count <= 1
            ? candidates.FirstOrDefault()
            : throw LogException.Ask(
                $"{table.Name}: {what} could be any of {Column.JoinNames(candidates)}.",
                [.. candidates.Take(MaxCandidatesTried).Select(choose)],
                mayAllBeWrong: candidates.Count > MaxCandidatesTried
            );

    private static Answer AsOnOrder(Column column) =>
        Answer.OfStock("--on-order", column.Reference, options => options with { OnOrder = column.Reference });

    private static Answer AsOnHand(Column column) =>
        Answer.OfStock("--on-hand", column.Reference, options => options with { OnHand = column.Reference });
}
