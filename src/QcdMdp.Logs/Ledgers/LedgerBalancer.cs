using QcdMdp.Logs.Entries;
using QcdMdp.Logs.Reading;
using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Ledgers;

/// <summary>One item's stock in one period.</summary>
/// <param name="Index">The period's place on the timeline.</param>
/// <param name="Balance">All of its rows as one.</param>
/// <param name="FirstEntry">The first of those rows, which messages point to.</param>
internal readonly record struct LedgerPeriod(int Index, StockBalance Balance, Entry FirstEntry);

/// <summary>Turns an item's rows into one balance for each period, and rejects the rows that cannot be used.</summary>
internal sealed class LedgerBalancer(LogEntries ledger, ReadContext context)
{
    private readonly SummaryBuilder _summary = context.Summary;

    public List<LedgerPeriod> Balance(string key, List<Entry> entries)
    {
        var rows = entries.DistinctBy(entry => (entry.Ordinal, entry.Fingerprint)).ToList();
        _summary.Count(Irregularity.Duplicates, entries.Count - rows.Count);

        var periods = new List<LedgerPeriod>();
        for (var i = 0; i < rows.Count; i++)
        {
            AddRow(key, rows, i, periods);
        }

        return periods;
    }

    /// <summary>The closing stock so far, unless a gap lies between it and this period.</summary>
    private static double PreviousClosing(List<LedgerPeriod> periods, int index) =>
        periods is [.., var last] && index - last.Index <= 1 ? last.Balance.Closing : double.NaN;

    private static string? CheckRange(StockBalance balance)
    {
        // Closing stock may not be known, and sales must still be within the limit.
        var available = (double.IsNaN(balance.Closing) ? 0 : Math.Abs(balance.Closing)) + balance.Sold + balance.Waste;
        if (available > ObservationRules.MaxUnits)
        {
            return Invariant(
                $"The stock comes to {available}, and the limit is {ObservationRules.MaxUnits}. Check the columns."
            );
        }

        return null;
    }

    private static string Contradiction(string key, LedgerPeriod earlier) =>
        Invariant(
            $"{MessageText.Quote(key)} has this period on line {earlier.FirstEntry.Line} already, "
                + $"with other figures. Keep one row, or add to --key what tells them apart."
        );

    private void AddRow(string key, List<Entry> rows, int i, List<LedgerPeriod> periods)
    {
        var row = rows[i];
        var index = ledger.Timeline.IndexOf(row.Ordinal);
        var previousClosing = PreviousClosing(periods, index);
        var balance = StockBalance.Solve(
            row.Stock!,
            ledger.SoldIn(row),
            previousClosing,
            NextOpening(rows, i, index),
            context.Options.Backorders
        );
        var stockJumps = Math.Abs(CarriedRounding.Clean(balance.Opening - previousClosing)) > 0;

        var continuesPeriod = periods.Count > 0 && periods[^1].Index == index;
        var period = continuesPeriod
            ? periods[^1] with
            {
                Balance = periods[^1].Balance.FollowedBy(balance),
            }
            : new LedgerPeriod(index, balance, row);

        // Rows of one date follow on from each other, as on a stock card, or else they are rival accounts of it.
        var problem = CheckRange(period.Balance);
        if (continuesPeriod && stockJumps && rows[i - 1].Ordinal == row.Ordinal)
        {
            problem ??= Contradiction(key, period);
        }

        problem ??= CheckBlanks(row, balance);
        if (problem is not null)
        {
            _summary.Reject(ledger.Sections[row.SectionIndex].Name, row.Line, problem, key);
            return;
        }

        CountIrregularities(row, balance, stockJumps);
        if (continuesPeriod)
        {
            periods[^1] = period;
        }
        else
        {
            periods.Add(period);
        }
    }

    /// <summary>The opening stock of the next row, unless a gap lies between this period and that.</summary>
    private double NextOpening(List<Entry> rows, int i, int index)
    {
        var isAdjacent = i + 1 < rows.Count && ledger.Timeline.IndexOf(rows[i + 1].Ordinal) - index <= 1;
        return isAdjacent ? rows[i + 1].Stock!.Opening : double.NaN;
    }

    // A row that is incomplete only for want of a column is kept, as an open end.
    private string? CheckBlanks(Entry row, StockBalance balance)
    {
        if (balance.IsComplete || context.Options.BlankIsZero || FirstBlankColumn(row) is not { } blank)
        {
            return null;
        }

        return $"{blank} is blank and does not follow from the other cells. Fill it in, or add --blank-is-zero.";
    }

    private Column? FirstBlankColumn(Entry row)
    {
        var map = ledger.Sections[row.SectionIndex].Map;
        var stock = row.Stock!;
        return IfBlank(map.Opening, stock.Opening)
            ?? IfBlank(map.Received, stock.Received)
            ?? IfBlank(map.Demand, row.Sold)
            ?? IfBlank(map.Closing, stock.Closing);

        static Column? IfBlank(Column? column, double value) => double.IsNaN(value) ? column : null;
    }

    private void CountIrregularities(Entry row, StockBalance balance, bool stockJumps)
    {
        var stock = row.Stock!;
        _summary.CountIf(ledger.SoldIn(row) < 0 || stock.Received < 0, Irregularity.Returns);
        _summary.CountIf(stock.Adjustment != 0, Irregularity.Adjustments);
        _summary.CountIf(stock.Waste > 0, Irregularity.Waste);
        _summary.CountIf(balance.Closing < 0 && !context.Options.Backorders, Irregularity.NegativeStock);
        _summary.CountIf(balance.IsUnbalanced, Irregularity.UnbalancedRows);
        _summary.CountIf(stockJumps, Irregularity.StockJumps);
    }
}
