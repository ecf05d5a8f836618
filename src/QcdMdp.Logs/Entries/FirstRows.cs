using System.Runtime.InteropServices;
using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Entries;

/// <summary>Shows the top of a log as it was understood, so that the user can hold it against the file.</summary>
internal static class FirstRows
{
    public static void Show(LogEntries log, SummaryBuilder summary)
    {
        var first = new List<(string Key, Entry Entry)>();
        foreach (var (key, entries) in log.ByKey)
        {
            foreach (ref readonly var entry in CollectionsMarshal.AsSpan(entries))
            {
                if (
                    entry.SectionIndex == 0
                    && (first.Count < SummaryBuilder.MaxShown || entry.Line < first[^1].Entry.Line)
                )
                {
                    KeepIfEarly(first, key, entry);
                }
            }
        }

        foreach (var (key, entry) in first)
        {
            var sold = CarriedRounding.Clean(log.SoldIn(entry));
            summary.ShowRow(
                new RowReading(entry.Line)
                {
                    Key = key,
                    Time = log.Timeline.NameOf(entry.Ordinal),

                    // A zero whose sign was reversed would be printed as -0.
                    Units = sold switch
                    {
                        double.NaN => null,
                        0 => 0,
                        _ => sold,
                    },
                }
            );
        }
    }

    private static void KeepIfEarly(List<(string Key, Entry Entry)> first, string key, Entry entry)
    {
        var place = first.Count;
        while (place > 0 && first[place - 1].Entry.Line > entry.Line)
        {
            place--;
        }

        first.Insert(place, (key, entry));
        if (first.Count > SummaryBuilder.MaxShown)
        {
            first.RemoveAt(SummaryBuilder.MaxShown);
        }
    }
}
