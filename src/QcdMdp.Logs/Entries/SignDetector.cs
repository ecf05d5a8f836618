using System.Runtime.InteropServices;
using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Entries;

/// <summary>Some logs write everything that leaves the shelf as negative.</summary>
internal static class SignDetector
{
    /// <returns>The factor, 1 or -1, that makes a sale positive.</returns>
    public static int Detect(IReadOnlyCollection<List<Entry>> items, TableSection section, ReadContext context)
    {
        if (context.Options.SalesSign is { } given)
        {
            return given == SalesSign.Negative ? -1 : 1;
        }

        var (negatives, positives) = CountSigns(items);
        if (section.Map.TypesMovements)
        {
            return negatives > positives ? -1 : 1;
        }

        if (negatives < Thresholds.Sales.MinNegativesToReverse)
        {
            return 1;
        }

        if (negatives <= positives)
        {
            ThrowIfEitherSignMayBeSales(items, section, signedRows: negatives + positives);
            return 1;
        }

        context.Summary.Note(
            "Most quantities are negative, so those are read as sales. "
                + "Any positive ones are read as returns or deliveries, and are not demand."
        );
        return -1;
    }

    private static (int Negatives, int Positives) CountSigns(IEnumerable<List<Entry>> items)
    {
        var (negatives, positives) = (0, 0);
        foreach (var item in items)
        {
            foreach (ref readonly var entry in CollectionsMarshal.AsSpan(item))
            {
                negatives += !entry.IsTakenBack && entry.Sold < 0 ? 1 : 0;
                positives += !entry.IsTakenBack && entry.Sold > 0 ? 1 : 0;
            }
        }

        return (negatives, positives);
    }

    private static void ThrowIfEitherSignMayBeSales(
        IEnumerable<List<Entry>> items,
        TableSection section,
        int signedRows
    )
    {
        var unexplained = items.Sum(CountNegativesBeyondSales);
        var isInDoubt = section.Layout != LogLayout.Ledger && section.Map.System is null;
        if (
            isInDoubt
            && unexplained
                >= Math.Max(Thresholds.Sales.MinNegativesToReverse, Thresholds.Sales.DoubtfulNegativeShare * signedRows)
        )
        {
            throw LogException.Ask(
                Invariant(
                    $"{section.Name}: {unexplained} of {signedRows} quantities are negative and correct no sale of "
                        + $"their day. "
                ) + "They may be returns, or they may be the sales and the others deliveries.",
                [
                    .. Enum.GetValues<SalesSign>()
                        .Select(sign =>
                            Answer.Choice("--sales-sign", sign, options => options with { SalesSign = sign })
                        ),
                ]
            );
        }
    }

    private static int CountNegativesBeyondSales(List<Entry> item) =>
        item.GroupBy(entry => entry.Ordinal, entry => entry.Sold)
            .Where(day => day.Sum() < 0)
            .Sum(day => day.Count(sold => sold < 0));
}
