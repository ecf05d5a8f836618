using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Layouts;

/// <summary>
/// Knows a ledger by its numbers alone: one column comes back later as another, and two more make up the difference.
/// </summary>
internal static class UnheadedBalance
{
    /// <summary>Every four of the columns are tried.</summary>
    private const int MaxColumns = 8;

    /// <returns>The four columns. Null if there are none, or if a flag names the units sold.</returns>
    public static ColumnMap? Find(TableColumns columns)
    {
        var counts = columns.Unclaimed.FindAll(column => column is { IsWhole: true, IsFlag: false });
        var isOpen =
            columns is { GivenDemand: null, Time: not null, Table.Sample.Count: >= Thresholds.Evidence.MinRows };
        if (!isOpen || counts.Count > MaxColumns)
        {
            return null;
        }

        var balances =
            from opening in counts
            from closing in counts.Except([opening])
            from received in counts.Except([opening, closing])
            from sold in counts.Except([opening, closing, received])
            where AddUp(opening, received, sold, closing) && IsCarriedOver(closing, opening, columns.Evidence.Periods)
            select new ColumnMap(LogLayout.Ledger, columns.All)
            {
                Opening = opening,
                Received = received,
                Demand = sold,
                Closing = closing,
            };
        if (balances.ToList() is not [var only])
        {
            return null;
        }

        foreach (var column in new[] { only.Opening, only.Received, only.Demand, only.Closing })
        {
            columns.Explain(column!, "makes the rows add up, and each period open as the last one closed");
        }

        return only;
    }

    private static bool AddUp(Column opening, Column received, Column sold, Column closing)
    {
        var rows = Enumerable.Range(0, Math.Min(opening.Numbers.Length, Thresholds.Sample.CellsPerColumn)).ToList();
        var fitting = rows.Count(row =>
            opening.Numbers[row] + received.Numbers[row] - sold.Numbers[row] == closing.Numbers[row]
        );
        return fitting >= Thresholds.Ledger.MinFittingShare * rows.Count;
    }

    // The items are not known yet, so whole periods are compared. The rows may stand in any order.
    private static bool IsCarriedOver(Column closing, Column opening, string[] periods)
    {
        var stocks = periods
            .Index()
            .GroupBy(row => row.Item, row => row.Index)
            .OrderBy(period => period.Key.Length)
            .ThenBy(period => period.Key, StringComparer.Ordinal)
            .Select(period =>
                (Opening: period.Sum(row => opening.Numbers[row]), Closing: period.Sum(row => closing.Numbers[row]))
            )
            .ToList();
        var carried = stocks.Zip(stocks.Skip(1)).Count(pair => pair.First.Closing == pair.Second.Opening);
        return stocks.Count > Thresholds.Evidence.MinRepeats && carried > stocks.Count / 2;
    }
}
