using QcdMdp.Logs.Reading;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Entries;

/// <summary>
/// Counts a unit that states its size in pieces, and keeps any other boxes from being added to pieces. A row with no
/// unit of measure is in that of the item's others.
/// </summary>
internal sealed class UnitGuard(SummaryBuilder summary)
{
    private readonly Dictionary<string, Unit> _firstByKey = [];
    private readonly Dictionary<string, Unit>.AlternateLookup<ReadOnlySpan<char>> _byText = new Dictionary<
        string,
        Unit
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    /// <returns>What the row's quantities are to be multiplied by.</returns>
    public int Check(string key, RowReader row, TableSection section)
    {
        if (section.Map.Unit is not { } column || section.Map.Key.Contains(column))
        {
            return 1;
        }

        _firstByKey.TryGetValue(key, out var first);
        if (row[column].IsEmpty)
        {
            return first?.Pieces ?? 1;
        }

        if (!_byText.TryGetValue(row[column], out var unit))
        {
            unit = _byText[row[column]] = Read(row[column].ToString());
        }

        first ??= _firstByKey[key] = unit;
        return unit.Standard == first.Standard ? unit.Pieces : throw AskAboutMix(key, first, unit, row.Line, section);
    }

    private static LogException AskAboutMix(string key, Unit first, Unit other, long line, TableSection section)
    {
        var column = section.Map.Unit!;
        return LogException.Ask(
            Invariant(
                $"{section.Name} line {line}: {column} is {MessageText.Quote(other.Text)} here and "
                    + $"{MessageText.Quote(first.Text)} "
            )
                + $"in an earlier row of {MessageText.Quote(key)}, and the two cannot be added. Export one unit, "
                + $"or one that states its size, as 'Box of 12' does.",
            [
                Answer.Key(section.Map.Key.Append(column).Select(part => part.Reference)),
                Answer.WhereNot(column.Reference, [other.Text]),
                Answer.WhereNot(column.Reference, [first.Text]),
            ],
            mayAllBeWrong: true
        );
    }

    private Unit Read(string text)
    {
        var pieces = UnitWords.Size(text) ?? 1;
        if (pieces > 1)
        {
            summary.Note(
                Invariant(
                    $"{MessageText.Quote(text)} is counted as {pieces} pieces. Give stock in pieces too, or with "
                        + $"its unit."
                )
            );
        }

        return new(text, UnitWords.Standard(text), pieces);
    }

    private sealed record Unit(string Text, string Standard, int Pieces);
}
