using QcdMdp.Logs.Entries;
using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Sales;

/// <summary>Takes an item's corrections, returns and reversals off the sales that they undo.</summary>
/// <param name="log">The log, which knows the sign of a sale.</param>
/// <param name="summary">Told how many rows were netted, and how many could not be.</param>
internal sealed class Corrections(LogEntries log, SummaryBuilder summary)
{
    // Among sales that are negative, a positive row of no stated type is more often a delivery than a correction.
    private readonly bool _netsOppositeSigns = log.Sign > 0 || log.Sections[0].Map.TypesMovements;

    private readonly List<(int Ordinal, double Sold)> _days = [];

    /// <summary>
    /// The net sales of each day or numbered period that has a quantity, in order, until the next call.
    /// </summary>
    /// <param name="entries">An item's entries, in order of time.</param>
    public List<(int Ordinal, double Sold)> Net(ReadOnlySpan<Entry> entries)
    {
        var days = _days;
        days.Clear();
        var takenBack = new List<Entry>();
        foreach (ref readonly var entry in entries)
        {
            if (double.IsNaN(entry.Sold))
            {
                continue;
            }

            if (days.Count == 0 || days[^1].Ordinal != entry.Ordinal)
            {
                TakeBack(takenBack, days);
                days.Add((entry.Ordinal, 0));
            }

            var sold = log.SoldIn(entry);
            if (sold < 0)
            {
                takenBack.Add(entry);
            }
            else
            {
                days[^1] = (entry.Ordinal, days[^1].Sold + sold);
            }
        }

        TakeBack(takenBack, days);
        return days;
    }

    /// <summary>Settles the rows of the latest day, once all its sales are in.</summary>
    private void TakeBack(List<Entry> rows, List<(int Ordinal, double Sold)> days)
    {
        foreach (var row in rows)
        {
            var units = Math.Abs(row.Sold);
            var earliestDay = row.Marks.HasFlag(EntryMarks.Reversal) ? 0 : days.Count - 1;
            var unitsLeft = units;
            for (var day = days.Count - 1; _netsOppositeSigns && day >= earliestDay && unitsLeft > 0; day--)
            {
                var taken = Math.Min(unitsLeft, days[day].Sold);
                days[day] = (days[day].Ordinal, days[day].Sold - taken);
                unitsLeft -= taken;
            }

            summary.Count(unitsLeft < units ? Irregularity.Corrections : Irregularity.Returns);
        }

        rows.Clear();
    }
}
