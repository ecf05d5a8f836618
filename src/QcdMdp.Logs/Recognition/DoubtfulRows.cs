using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>
/// Refuses a table with a column that hints at rows which are no sales, too weakly to leave them out.
/// </summary>
internal static class DoubtfulRows
{
    /// <summary>Among more values, "Training" is one department or category of many.</summary>
    private const int MaxValuesBesideTrial = 3;

    // Each list holds whole values.
    private static readonly WordList Trials = new(
        "test testorder testmode training trainingmode sandbox cart closedlost testbestellung prueba teste"
    );

    private static readonly WordList SellingSide = new(
        """
        sale sales invoice income revenue receivable debtor debitor debiteur einnahme einnahmen kunde client cliente
        customer emitida emitidas recette
        """
    );

    private static readonly WordList BuyingSide = new(
        """
        purchase purchases bill payable creditor kreditor crediteur ausgabe ausgaben lieferant fournisseur proveedor
        fornitore fornecedor supplier vendor recibida recibidas
        """
    );

    /// <param name="columns">The table.</param>
    /// <param name="candidates">The columns whose values no rule for movements has judged.</param>
    public static void ThrowIfAny(TableColumns columns, IEnumerable<Column> candidates)
    {
        foreach (var column in candidates.Where(column => !columns.IsChosenBy(column)))
        {
            var couldClassify = columns.CouldClassifyRows(column) && !column.Name.Mentions(Vocabulary.Payment);
            if (couldClassify && FindDoubtfulValue(column) is { } value)
            {
                throw columns.Refusal(
                    $"rows in which {column} is {MessageText.Quote(value)} may be no sales. "
                        + $"Leave them out with {RowChoice.Flag(column, value, isWanted: false)}, "
                        + $"or name all that is demand with --where \"{column}=A,B\"."
                );
            }
        }
    }

    private static string? FindDoubtfulValue(Column column)
    {
        var values = column.DistinctValues;
        if (FindIn(SellingSide) is not null && FindIn(BuyingSide) is { } purchase)
        {
            return purchase;
        }

        return values.Count is > 1 and <= MaxValuesBesideTrial ? FindIn(Trials) : null;

        string? FindIn(WordList words) => values.Find(value => new HeaderName(value).IsOneOf(words));
    }
}
