using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>What <c>--where</c> asks of one column: any of some values, and none of others.</summary>
internal sealed class RowChoice(Column column)
{
    /// <summary>Ends a refusal that offers <c>--where</c>.</summary>
    public const string CountAllCure = "or add --layout transactions to count every row as a sale.";

    private readonly HashSet<string> _wanted = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _unwanted = new(StringComparer.OrdinalIgnoreCase);

    public Column Column => column;

    /// <param name="conditions">Each is COLUMN=VALUE or COLUMN!=VALUE.</param>
    /// <param name="columnNamed">Finds a column, or refuses the name.</param>
    public static List<RowChoice> Parse(IReadOnlyList<string> conditions, Func<string, Column> columnNamed)
    {
        var choices = new OrderedDictionary<Column, RowChoice>();
        foreach (var condition in conditions)
        {
            var sign = condition.IndexOf('=');
            if (sign < 1)
            {
                throw new LogException(
                    $"--where is {MessageText.Quote(condition)}, but must be COLUMN=VALUE or COLUMN!=VALUE."
                );
            }

            var isNegated = condition[sign - 1] == '!';
            var column = columnNamed(condition[..(isNegated ? sign - 1 : sign)]);
            choices.TryAdd(column, new RowChoice(column));

            // A comma may part several values, or be part of one.
            var text = UnicodeText.ComposeAccents(condition[(sign + 1)..].Trim());
            var values = isNegated ? choices[column]._unwanted : choices[column]._wanted;
            values.UnionWith([text, .. text.Split(',', StringSplitOptions.TrimEntries)]);
        }

        return [.. choices.Values];
    }

    /// <summary>The flag that asks for a value, or for all but it, as a message offers it.</summary>
    public static string Flag(Column column, string value, bool isWanted = true) =>
        $"--where \"{column}{(isWanted ? "=" : "!=")}{MessageText.OneLine(value)}\"";

    /// <summary>The flags that ask for any of some values.</summary>
    public static string Flags(Column column, IEnumerable<string> values) =>
        string.Join(' ', values.Select(value => Flag(column, value)));

    public RowRule ToRule() =>
        new(column, value => Allows(value) ? RowEffect.Sale : RowEffect.LeftOut)
        {
            Reason = $"{column} is not chosen by --where",
        };

    /// <summary>
    /// A value that the user asks for by name is demand, whatever a rule for the same column made of it.
    /// </summary>
    public RowRule Overrule(RowRule rule)
    {
        if (rule.Column != column)
        {
            return rule;
        }

        return rule with
        {
            EffectOf = value =>
                rule.EffectOf(value) switch
                {
                    RowEffect.LeftOut or RowEffect.Unknown when Holds(_wanted, value) => RowEffect.Sale,
                    var effect => effect,
                },
        };
    }

    private static bool Holds(HashSet<string> values, string value) =>
        values.Contains(UnicodeText.ComposeAccents(value));

    private bool Allows(string value) => (_wanted.Count == 0 || Holds(_wanted, value)) && !Holds(_unwanted, value);
}
