using QcdMdp.Logs.Reading;
using static QcdMdp.Logs.Thresholds.Rows;

namespace QcdMdp.Logs.Entries;

/// <summary>
/// Drops what a sheet or a file repeats of earlier ones: a whole copy, or the days on which two exports overlap. A few
/// rows that are alike by chance, as from two tills, are kept.
/// </summary>
internal static class CopiedRows
{
    public static void Remove(
        IReadOnlyCollection<List<Entry>> items,
        IReadOnlyList<TableSection> sections,
        SummaryBuilder summary
    )
    {
        var tallies = new Tally[sections.Count];
        var firstSectionOfDay = items
            .SelectMany(item => item)
            .AggregateBy(entry => entry.Ordinal, int.MaxValue, (first, entry) => Math.Min(first, entry.SectionIndex))
            .ToDictionary();
        foreach (var (entry, isCopy) in items.SelectMany(MarkCopies))
        {
            ref var tally = ref tallies[entry.SectionIndex];
            tally.Rows++;
            tally.OnSharedDays += firstSectionOfDay[entry.Ordinal] < entry.SectionIndex ? 1 : 0;
            tally.Copies += isCopy ? 1 : 0;
        }

        bool[] repeatsOthers = [.. tallies.Zip(sections, RepeatsOthers)];
        if (!repeatsOthers.Contains(true))
        {
            return;
        }

        foreach (var item in items)
        {
            var kept = MarkCopies(item).Where(row => !row.IsCopy || !repeatsOthers[row.Entry.SectionIndex]).ToList();
            summary.Count(Irregularity.Duplicates, item.Count - kept.Count);
            item.Clear();
            item.AddRange(kept.Select(row => row.Entry));
        }

        foreach (var (index, section) in sections.Index().Where(section => repeatsOthers[section.Index]))
        {
            summary.Note(
                Invariant(
                    $"{section.Name} repeats {tallies[index].Copies} rows that were read before. They count once."
                )
            );
        }
    }

    // Files with no key may be an item each, and two slow items agree on most days.
    private static bool RepeatsOthers(Tally tally, TableSection section)
    {
        var hasKey = section.Map.Key.Count > 0 || section.Layout == LogLayout.ItemsAcross;
        var isWholeCopy = tally.Copies == tally.Rows && tally.Copies >= (hasKey ? 1 : MinCopies);
        return isWholeCopy || (hasKey && tally.Copies >= Math.Max(MinCopies, OverlapShare * tally.OnSharedDays));
    }

    /// <summary>A row that one section has twice and the next three times is copied twice.</summary>
    /// <param name="item">An item's entries, section by section.</param>
    private static IEnumerable<(Entry Entry, bool IsCopy)> MarkCopies(List<Entry> item)
    {
        var seen = new Dictionary<(int Ordinal, int Fingerprint), (int Section, int InSection, int Most)>();
        foreach (var entry in item)
        {
            var row = (entry.Ordinal, entry.Fingerprint);
            var (section, inSection, most) = seen.GetValueOrDefault(row);
            inSection = section == entry.SectionIndex ? inSection + 1 : 1;
            seen[row] = (entry.SectionIndex, inSection, Math.Max(most, inSection));
            yield return (entry, inSection <= most);
        }
    }

    private record struct Tally(int Rows, int OnSharedDays, int Copies);
}
