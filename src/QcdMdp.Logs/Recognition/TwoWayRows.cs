using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>
/// Refuses a list whose rows go both ways, as debits and credits or in and out, while their quantities do not show it.
/// Which way is sales depends on the account, and a till may mean two kinds of card, so only the user can say.
/// </summary>
internal static class TwoWayRows
{
    private static readonly WordList Debit = new("=debit =debits =debet dr soll debe dare =debito 借方 дебет");
    private static readonly WordList Credit = new(
        "=credit =credits =kredit cr haben haber =avere =credito 貸方 贷方 кредит"
    );

    /// <summary>Whole headers of a column that names each row's way, by a letter or two.</summary>
    private static readonly WordList BothWays = new("dc sh dh dcindicator dcind shkzg io es eu ea za bs");

    /// <summary>The letters under them.</summary>
    private static readonly WordList Ways = new("d c s h i o e u a z b");

    /// <param name="columns">The table.</param>
    /// <param name="quantity">The units sold, or null if each row is one unit.</param>
    /// <param name="sales">The rows of the sample that would be counted.</param>
    public static void ThrowIfAny(TableColumns columns, Column? quantity, List<int> sales)
    {
        var others = columns.All.FindAll(column => column != quantity);
        ThrowIfColumnNamesWays(columns, others, sales);
        ThrowIfMoneyIsOnBothSides(columns, others, sales);
    }

    private static void ThrowIfColumnNamesWays(TableColumns columns, List<Column> others, List<int> sales)
    {
        foreach (var column in others.Where(column => NamesWays(column) && !columns.IsChosenBy(column)))
        {
            if (sales.Select(row => column.Cells[row]).Distinct().ToList() is [var first, var second])
            {
                throw columns.Refusal(
                    $"{column} shows that the rows go both ways. Choose the sales with {RowChoice.Flag(column, first)} "
                        + $"or {RowChoice.Flag(column, second)}, {RowChoice.CountAllCure}"
                );
            }
        }
    }

    private static void ThrowIfMoneyIsOnBothSides(TableColumns columns, List<Column> others, List<int> sales)
    {
        var money = others.FindAll(column => column.IsNumeric || column.HasCurrency);
        var debit = money.Find(column => column.Name.Mentions(Debit) && !column.Name.Mentions(Credit));
        var credit = money.Find(column => column.Name.Mentions(Credit) && !column.Name.Mentions(Debit));
        if (debit is null || credit is null || columns.IsChosenBy(debit) || columns.IsChosenBy(credit))
        {
            return;
        }

        var debited = sales.FindAll(row => HasAmount(debit, row) && !HasAmount(credit, row));
        var credited = sales.FindAll(row => HasAmount(credit, row) && !HasAmount(debit, row));
        if (debited.Count > 0 && credited.Count > 0)
        {
            throw columns.Refusal(
                $"some rows have their money under {debit} and some under {credit}, so not all may be sales. "
                    + $"Keep those under {credit} with {FlagsForNoAmount(debit, credited)}, "
                    + $"or those under {debit} with {FlagsForNoAmount(credit, debited)}, {RowChoice.CountAllCure}"
            );
        }
    }

    // "DC" may also be a distribution centre, so under such a header the values must be ways too.
    private static bool NamesWays(Column column)
    {
        var name = column.Name;
        return (name.Mentions(Debit) && name.Mentions(Credit) && column is { IsText: true, HasCurrency: false })
            || (name.IsOneOf(BothWays) && column.DistinctValues.TrueForAll(IsWay))
            || column.Cells.All(cell => cell is "+" or "-");
    }

    private static bool IsWay(string value)
    {
        var word = new HeaderName(value);
        return word.IsOneOf(Ways) || word.IsOneOf(Debit) || word.IsOneOf(Credit);
    }

    private static bool HasAmount(Column money, int row) => Math.Abs(money.Numbers[row]) > 0;

    // No amount may be a blank, or a zero in any spelling.
    private static string FlagsForNoAmount(Column money, List<int> rowsWithNone) =>
        RowChoice.Flags(money, rowsWithNone.Select(row => money.Cells[row]).Distinct());
}
