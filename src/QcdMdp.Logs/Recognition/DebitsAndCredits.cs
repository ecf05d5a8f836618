using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>
/// Refuses a list from the books whose rows are on both sides, while their quantities do not show it. Which side is
/// sales depends on the account, and a till may mean two kinds of card, so only the user can say.
/// </summary>
internal static class DebitsAndCredits
{
    private const string KeepAll = "or add --layout transactions to count every row as a sale.";

    private static readonly WordList Debit = new("=debit =debits =debet dr soll debe dare =debito 借方 дебет");
    private static readonly WordList Credit = new(
        "=credit =credits =kredit cr haben haber =avere =credito 貸方 贷方 кредит"
    );

    /// <summary>Whole headers of one column that names each row's side, in letters.</summary>
    private static readonly WordList BothSides = new("dc sh dh dcindicator dcind shkzg");

    /// <param name="columns">The table.</param>
    /// <param name="quantity">The units sold, or null if each row is one unit.</param>
    public static void ThrowIfMixed(TableColumns columns, Column? quantity)
    {
        // A row whose quantity has the other sign is already a return.
        var signOfSales = quantity is { IsMostlyNegative: true } ? -1 : 1;
        var sales = Enumerable
            .Range(0, columns.Table.Sample.Count)
            .Where(row => quantity is null || quantity.Numbers[row] * signOfSales > 0)
            .ToList();
        var others = columns.All.FindAll(column => column != quantity);
        ThrowIfColumnNamesSides(columns, others, sales);
        ThrowIfMoneyIsOnBothSides(columns, others, sales);
    }

    private static void ThrowIfColumnNamesSides(TableColumns columns, List<Column> others, List<int> sales)
    {
        var side = others.Find(NamesSides);
        if (side is not { IsText: true, HasCurrency: false, DistinctValues.Count: 2 } || columns.IsChosenBy(side))
        {
            return;
        }

        if (side.DistinctValues.TrueForAll(value => sales.Exists(row => side.Cells[row] == value)))
        {
            var flags = side.DistinctValues.Select(value => $"--where \"{side}={MessageText.OneLine(value)}\"");
            throw columns.Refusal(
                $"{side} puts rows on both sides of the books. "
                    + $"Choose the sales with {string.Join(" or ", flags)}, {KeepAll}"
            );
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
                    + $"Keep those under {credit} with {FlagForNoAmount(debit, credited)}, "
                    + $"or those under {debit} with {FlagForNoAmount(credit, debited)}, {KeepAll}"
            );
        }
    }

    // "DC" may also be a distribution centre, so under such a header the values must be sides too.
    private static bool NamesSides(Column column) =>
        (column.Name.Mentions(Debit) && column.Name.Mentions(Credit))
        || (column.Name.IsOneOf(BothSides) && column.DistinctValues.TrueForAll(IsSide));

    private static bool IsSide(string value)
    {
        var word = new HeaderName(value);
        return word.Folded is "d" or "c" or "s" or "h" || word.IsOneOf(Debit) || word.IsOneOf(Credit);
    }

    private static bool HasAmount(Column money, int row) => Math.Abs(money.Numbers[row]) > 0;

    // No amount may be a blank, or a zero in any spelling.
    private static string FlagForNoAmount(Column money, List<int> rowsWithNone)
    {
        var spellings = rowsWithNone.Select(row => money.Cells[row]).Distinct();
        return string.Join(' ', spellings.Select(none => $"--where \"{money}={MessageText.OneLine(none)}\""));
    }
}
