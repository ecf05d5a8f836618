using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Entries;

/// <summary>Some logs write everything that leaves the shelf as negative.</summary>
internal static class SalesSign
{
    /// <returns>The factor, 1 or -1, that makes a sale positive.</returns>
    public static int Detect(LogEntries entries, SummaryBuilder summary)
    {
        var all = entries.ByKey.Values.SelectMany(item => item);
        var negatives = all.Count(entry => entry.Sold < 0);
        if (negatives < Thresholds.Sales.MinNegativesToReverse || negatives <= all.Count(entry => entry.Sold > 0))
        {
            return 1;
        }

        summary.Note(
            "Most quantities are negative, so those are read as sales. "
                + "Any positive ones are read as returns or deliveries, and are not demand."
        );
        return -1;
    }
}
