using System.Runtime.InteropServices;
using QcdMdp.Logs.Entries;
using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Sales;

/// <summary>Tells single sales from sales by period where the header could not, now that every row is known.</summary>
internal static class TransactionDetector
{
    public static LogLayout SettleLayout(LogEntries entries, ReadContext context)
    {
        if (entries.Sections.Any(section => section.Layout == LogLayout.Transactions))
        {
            return LogLayout.Transactions;
        }

        var layout = entries.Sections[0].Layout;
        var isInDoubt = layout == LogLayout.Sales && context.Options.Layout is null;
        if (isInDoubt && entries.Timeline.Quiet is not null && context.Options.EmptyDays is null)
        {
            context.Summary.Note(
                "The log has no zeros and few sales, so a day with no row sold nothing. "
                    + "If the shop was closed on those days, add --empty-days closed."
            );
            return LogLayout.Transactions;
        }

        if (!isInDoubt || !RepeatLikeSingleSales(entries))
        {
            return layout;
        }

        context.Summary.Note(
            "Items have several rows in a period, which are added up as single sales. "
                + "If another column tells them apart, add it to --key."
        );
        return LogLayout.Transactions;
    }

    // A few second rows for an item and period are corrections. Many are single sales.
    private static bool RepeatLikeSingleSales(LogEntries entries)
    {
        var items = entries.ByKey.Values;
        var rowCount = items.Sum(item => item.Count);
        var (differing, copies) = CountRepeats(items);
        var fewRepeats = 1 + (Thresholds.Sales.MaxRepeatShare * rowCount);
        if (differing > fewRepeats)
        {
            return true;
        }

        // Copies alone may be an export pasted in twice. Single sales are never zero, and they are mostly ones or
        // leave periods out.
        var rows = items.SelectMany(item => item);
        if (differing + copies <= fewRepeats || rows.Any(entry => entry.Sold == 0))
        {
            return false;
        }

        var areMostlyOnes = rows.Count(entry => entry.Sold == 1) > Thresholds.Sales.SingleUnitShare * rowCount;
        var periodsWithRows = rowCount - differing - copies;
        var periodsSpanned = items.Sum(item => PeriodsSpanned(item, entries.Timeline));
        return areMostlyOnes || periodsWithRows < Thresholds.Sales.SparseShare * periodsSpanned;
    }

    /// <summary>The rows that have the date of the row before. A copy in another file is only an overlap.</summary>
    private static (int Differing, int Copies) CountRepeats(IEnumerable<List<Entry>> items)
    {
        var differing = 0;
        var copies = 0;
        foreach (var item in items)
        {
            var rows = CollectionsMarshal.AsSpan(item);
            for (var row = 1; row < rows.Length; row++)
            {
                if (rows[row].Ordinal == rows[row - 1].Ordinal)
                {
                    var isCopy = rows[row].Fingerprint == rows[row - 1].Fingerprint;
                    differing += isCopy ? 0 : 1;
                    copies += isCopy && rows[row].SectionIndex == rows[row - 1].SectionIndex ? 1 : 0;
                }
            }
        }

        return (differing, copies);
    }

    private static long PeriodsSpanned(List<Entry> item, Timeline timeline) =>
        timeline.IndexOf(item[^1].Ordinal) - timeline.IndexOf(item[0].Ordinal) + 1;
}
