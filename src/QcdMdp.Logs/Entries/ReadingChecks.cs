using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Entries;

/// <summary>Refuses a reading whose outcome shows that it is wrong, now that every row is known.</summary>
internal static class ReadingChecks
{
    /// <summary>An item repeats across periods. Where hardly any does, the key is a document's number.</summary>
    public static void ThrowIfItemsDoNotRepeat(LogEntries entries, LogOptions options)
    {
        var map = entries.Sections[0].Map;
        var wasGuessed =
            options.Key is null or [] && options.Saved?.Key is null && map.System is null && map.Key.Count > 0;
        var rows = entries.ByKey.Values.Sum(item => item.Count);
        if (!wasGuessed || map.WideColumns.Count > 0 || rows < Thresholds.Evidence.MinRows)
        {
            return;
        }

        var recurring = entries.ByKey.Values.Where(item => item[0].Ordinal != item[^1].Ordinal).Sum(item => item.Count);
        if (recurring >= Thresholds.Key.MinRecurringShare * rows || IsMostlyOnePeriod(entries, rows))
        {
            return;
        }

        var others = map.IgnoredColumns()
            .Where(column => column.IsText && !column.Name.IsCustomer() && column.DistinctValues.Count > 1);
        throw LogException.Ask(
            Invariant($"{entries.Name}: by {Column.JoinNames(map.Key)}, {rows} rows make {entries.ByKey.Count} items, ")
                + $"and few are seen in a second period. The columns are: {Column.JoinNames(map.AllColumns)}.",
            [
                Answer.Key(map.Key.Select(column => column.Reference)),
                .. others.Select(column => Answer.Key([column.Reference])),
                Answer.Key([]),
            ],
            mayAllBeWrong: true
        );
    }

    private static bool IsMostlyOnePeriod(LogEntries entries, int rows) =>
        entries.ByKey.Values.SelectMany(item => item).CountBy(entry => entry.Ordinal).Max(period => period.Value)
        > Thresholds.Evidence.MaxShareOfOnePeriod * rows;
}
