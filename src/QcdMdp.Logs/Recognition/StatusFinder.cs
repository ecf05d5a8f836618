using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Finds the columns that can cancel a row: a status, or a mark such as "Voided" or "Cancelled at".</summary>
internal static class StatusFinder
{
    public static List<RowRule> Find(IEnumerable<Column> columns)
    {
        // A remark may mention cancelling without being a status. It is believed only where there is no other.
        var rules = columns.Select(RuleFor).OfType<RowRule>().ToList();
        var terse = rules.FindAll(rule => !IsHeadedAsStatus(rule.Column) || !HoldsSentences(rule.Column));
        return terse.Exists(rule => IsHeadedAsStatus(rule.Column)) ? terse : rules;
    }

    /// <summary>Names the statuses that count as sales only because they are not known.</summary>
    public static IEnumerable<string> ExplainUnknown(List<RowRule> rules, TableColumns columns)
    {
        foreach (var column in rules.Select(rule => rule.Column).Where(IsHeadedAsStatus))
        {
            var unknown = column.DistinctValues.FindAll(value => !IsKnown(value));
            if (unknown.Count > 0 && !columns.IsChosenBy(column))
            {
                columns.Explain(
                    column,
                    $"says which rows are demand. These are not known, and count as sales: {Column.QuoteAll(unknown)}"
                );
                yield return $"These values of {column} are not known, and count as sales: {Column.QuoteAll(unknown)}.";
            }
        }
    }

    /// <summary>
    /// A "Void" that has the opposite sign is a row of its own, and takes back a sale that is still listed.
    /// </summary>
    public static RowRule WithSignedCancellations(RowRule rule, Column? quantity)
    {
        if (quantity is null or { IsMostlyNegative: true })
        {
            return rule;
        }

        var negated = rule
            .Column.Cells.Zip(quantity.Numbers)
            .GroupBy(row => row.First, row => row.Second)
            .Where(rows => rows.All(number => number < 0) && Cancels(rows.Key))
            .ToDictionary(rows => rows.Key, rows => SaysCancelled(rows.Key) ? RowEffect.Reversal : RowEffect.Return);
        return rule with
        {
            EffectOf = value => negated.TryGetValue(value, out var effect) ? effect : rule.EffectOf(value),
        };

        bool Cancels(string value) =>
            (rule.TypesMovements ? StatusWords.EffectOf(value) : rule.EffectOf(value)) == RowEffect.LeftOut;

        bool SaysCancelled(string value) => new HeaderName($"{rule.Column.Header} {value}").Mentions(Term.Cancelled);
    }

    private static RowRule? RuleFor(Column column)
    {
        if (RowMarks.RuleFor(column) is { } mark)
        {
            return mark;
        }

        return IsHeadedAsStatus(column) || HoldsStatuses(column) ? new RowRule(column, EffectOf) : null;
    }

    // Late in a sentence, it may be something else that was cancelled.
    private static RowEffect EffectOf(string status)
    {
        var start = string.Join(' ', HeaderName.SplitWords(status).Take(Thresholds.Rows.MaxStatusWords));
        var effect = StatusWords.EffectOrSale(status);
        return effect == RowEffect.LeftOut && StatusWords.EffectOrSale(start) != effect ? RowEffect.Unknown : effect;
    }

    public static bool IsHeadedAsStatus(Column column) =>
        column.Name.Mentions(Term.Status) && !StatusWords.IsOfSomethingElse(column.Name) && !column.IsDate;

    // Under any other header it takes a value that cancels, and most others known not to.
    private static bool HoldsStatuses(Column column)
    {
        var namesSomething = column.Name.IsProductOrSite() || StatusWords.IsOfSomethingElse(column.Name);
        if (!column.IsText || namesSomething || column.DistinctValues.Count > Thresholds.Rows.MaxTypes)
        {
            return false;
        }

        var values = column.DistinctValues;
        var cancelsSome = values.Any(value => StatusWords.EffectOf(value) == RowEffect.LeftOut);
        return cancelsSome && !HoldsSentences(column) && values.Count(IsKnown) > values.Count / 2;
    }

    private static bool HoldsSentences(Column column) =>
        column.DistinctValues.Exists(value => HeaderName.SplitWords(value).Length > Thresholds.Rows.MaxStatusWords);

    public static bool IsKnown(string value) =>
        StatusWords.EffectOf(value) != RowEffect.Unknown || DocumentWords.Of(value) != DocumentKind.Unknown;
}
