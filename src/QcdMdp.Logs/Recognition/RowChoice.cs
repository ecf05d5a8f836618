using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>What <c>--where</c> asks of one column: any of some values, and none of others.</summary>
/// <param name="column">The column.</param>
/// <param name="known">Its values when a profile was saved. Null if any may come.</param>
internal sealed class RowChoice(Column column, string[]? known)
{
    private readonly HashSet<string> _wanted = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _unwanted = new(StringComparer.OrdinalIgnoreCase);

    public Column Column => column;

    /// <summary>The values that it has been asked about, as long as they are few.</summary>
    public HashSet<string> Seen { get; } = new(known ?? [], StringComparer.OrdinalIgnoreCase);

    /// <param name="options">
    /// The conditions, each as COLUMN=VALUE or COLUMN!=VALUE, and what a profile has seen.
    /// </param>
    /// <param name="columnNamed">Finds a column, or refuses the name.</param>
    public static List<RowChoice> Parse(LogOptions options, Func<string, Column> columnNamed)
    {
        var choices = new OrderedDictionary<Column, RowChoice>();
        foreach (var condition in options.Where ?? [])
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
            choices.TryAdd(column, new RowChoice(column, options.Saved?.Values.GetValueOrDefault(column.Reference)));

            // A comma may part several values, or be part of one.
            var text = UnicodeText.ComposeAccents(condition[(sign + 1)..].Trim());
            var values = isNegated ? choices[column]._unwanted : choices[column]._wanted;
            values.UnionWith([text, .. text.Split(',', StringSplitOptions.TrimEntries)]);
        }

        return [.. choices.Values];
    }

    public RowRule ToRule() => new(column, EffectOf) { Reason = $"{column} is not chosen by --where" };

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

    private RowEffect EffectOf(string value)
    {
        var (isWanted, isUnwanted) = (Holds(_wanted, value), Holds(_unwanted, value));
        if (known is not null && !isWanted && !isUnwanted && !Seen.Contains(value))
        {
            return RowEffect.Unknown;
        }

        if (Seen.Count <= Thresholds.Rows.MaxTypes)
        {
            Seen.Add(value);
        }

        return (isWanted || _wanted.Count == 0) && !isUnwanted ? RowEffect.Sale : RowEffect.LeftOut;
    }
}
