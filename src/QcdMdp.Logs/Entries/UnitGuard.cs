using QcdMdp.Logs.Reading;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Entries;

/// <summary>
/// Keeps boxes from being added to pieces. A row with no unit of measure is in that of the item's others.
/// </summary>
internal sealed class UnitGuard
{
    private readonly Dictionary<string, string> _firstUnitByKey = [];

    public void Check(string key, RowReader row, TableSection section)
    {
        if (section.Map.Unit is not { } column || row[column].IsEmpty)
        {
            return;
        }

        if (!_firstUnitByKey.TryGetValue(key, out var first))
        {
            _firstUnitByKey[key] = row[column].ToString();
            return;
        }

        if (row[column].SequenceEqual(first))
        {
            return;
        }

        var unit = row[column].ToString();
        if (UnitWords.Standard(unit) != UnitWords.Standard(first))
        {
            throw new LogException(
                Invariant(
                    $"{section.Name} line {row.Line}: {column} is {MessageText.Quote(unit)} here and "
                        + $"{MessageText.Quote(first)} in an earlier row of {MessageText.Quote(key)}, and the two "
                        + $"cannot be added. Make each an item with --key \"{KeyWithUnit(section.Map)}\", "
                        + $"keep one with --where \"{column}={MessageText.OneLine(first)}\", or export one unit."
                )
            );
        }
    }

    private static string KeyWithUnit(ColumnMap map) => string.Join(',', map.Key.Append(map.Unit));
}
