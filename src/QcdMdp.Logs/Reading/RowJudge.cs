using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Reading;

/// <summary>What a rule makes of a row.</summary>
/// <param name="Effect">What the row does to demand.</param>
/// <param name="Reason">Why it is left out, or the value that is not known.</param>
internal sealed record Verdict(RowEffect Effect, string Reason)
{
    public static Verdict Sale { get; } = new(RowEffect.Sale, "");
}

/// <summary>
/// Applies one rule to a table's rows. Each value is judged once, and then looked up with no allocation.
/// </summary>
internal sealed class RowJudge
{
    /// <summary>A column of dates or ids would otherwise keep a verdict for every row.</summary>
    private const int MaxRememberedValues = 10_000;

    private static readonly Verdict Return = new(RowEffect.Return, "");

    private readonly RowRule _rule;
    private readonly Dictionary<string, Verdict>.AlternateLookup<ReadOnlySpan<char>> _byValue = NewTable();

    // The orders whose one filled line says something other than a blank does.
    private readonly Dictionary<string, Verdict>.AlternateLookup<ReadOnlySpan<char>> _byOrder = NewTable();

    public RowJudge(RowRule rule, TableSection section)
    {
        _rule = rule;
        if (rule.Order is { } order)
        {
            ReadOrders(section, order.Index);
        }
    }

    /// <summary>Asks about a value that is not known, and about any others in the sample.</summary>
    public LogException AskAbout(string value, string place, ColumnMap map)
    {
        var column = _rule.Column;
        var rules = map.Rules.Where(rule => rule.Column == column);
        var byEffect = column.Cells.Prepend(value).Distinct().ToLookup(cell => rules.Max(rule => rule.EffectOf(cell)));
        var unknown = byEffect[RowEffect.Unknown].ToList();
        var counted = byEffect.Where(cells => cells.Key < RowEffect.Unknown).SelectMany(cells => cells).ToList();
        IEnumerable<List<string>> choices =
        [
            [],
            .. unknown.Count > 1 ? unknown.Select(one => new List<string> { one }) : [],
            unknown,
        ];
        var answers = choices.Select(demand =>
            Answer.All(
                Answer.Where(column.Reference, demand is [] ? [] : [.. counted, .. demand]),
                Answer.WhereNot(column.Reference, unknown.Except(demand))
            )
        );
        return LogException.Ask(
            $"{place}: {column} is {MessageText.Quote(value)}, and nothing says whether that is demand.",
            [
                .. answers,
                .. map is { System: null, Choices: [] } ? [Answer.Ignore(column.Reference)] : Array.Empty<Answer>(),
            ],
            mayAllBeWrong: unknown.Count > 2
        );
    }

    public Verdict Judge(RowCursor row)
    {
        var value = row[_rule.Column.Index];
        if (value.IsEmpty && _rule.Order is { } order && _byOrder.TryGetValue(row[order.Index], out var ofOrder))
        {
            return ofOrder;
        }

        var verdict = Judge(value);
        if (_rule.Source is not { } source || verdict.Effect != RowEffect.LeftOut)
        {
            return verdict;
        }

        return MovementWords.IsCustomerLocation(row[source.Index].ToString()) ? Return : verdict;
    }

    private static Dictionary<string, Verdict>.AlternateLookup<ReadOnlySpan<char>> NewTable() =>
        new Dictionary<string, Verdict>().GetAlternateLookup<ReadOnlySpan<char>>();

    // A pass of its own, since a sorted export may have an order's first line anywhere.
    private void ReadOrders(TableSection section, int orderColumn)
    {
        var ofBlank = Judge("").Effect;
        using var row = section.Table.OpenAtHeader();
        while (row.MoveNext())
        {
            var verdict = Judge(row[_rule.Column.Index]);
            if (verdict.Effect != ofBlank && !row[orderColumn].IsEmpty)
            {
                _byOrder[row[orderColumn]] = verdict;
            }
        }
    }

    private Verdict Judge(ReadOnlySpan<char> cell)
    {
        if (_byValue.TryGetValue(cell, out var verdict))
        {
            return verdict;
        }

        var value = cell.ToString();
        var effect = _rule.EffectOf(value);
        verdict = effect == RowEffect.Sale ? Verdict.Sale : new Verdict(effect, Explain(value, effect));
        if (_byValue.Dictionary.Count < MaxRememberedValues)
        {
            _byValue.Dictionary[value] = verdict;
        }

        return verdict;
    }

    private string Explain(string value, RowEffect effect)
    {
        var column = _rule.Column;
        if (effect == RowEffect.Unknown)
        {
            return value;
        }

        if (_rule.Reason is { } reason)
        {
            return reason;
        }

        if (value.Length == 0)
        {
            return $"{column} is blank";
        }

        return DateText.IsDate(value) || column.Name.IsOnlyAboutCustomer()
            ? $"{column} is set"
            : $"{column} is {MessageText.Quote(value)}";
    }
}
