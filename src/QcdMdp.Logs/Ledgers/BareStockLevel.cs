using QcdMdp.Logs.Entries;
using QcdMdp.Logs.Reading;
using QcdMdp.Logs.Recognition;

namespace QcdMdp.Logs.Ledgers;

/// <summary>
/// Decides whether a column called only "stock" opens or closes its period, by which way the rows add up. Until then
/// it has been read as closing stock.
/// </summary>
internal static class BareStockLevel
{
    /// <returns>The entries with the level in its place, or as mere sales if it fits neither way.</returns>
    public static LogEntries Settle(LogEntries entries, ReadContext context)
    {
        var map = entries.Sections.First(section => section.Map.HasBareStockLevel).Map;
        var level = map.Closing;
        var (asOpening, asClosing) = WeighBothWays(entries);
        var fitsNeitherWay = !asOpening.FitsMostRows && !asClosing.FitsMostRows;
        var areAllBare = entries.Sections.All(section => section.Map.HasBareStockLevel);
        if (fitsNeitherWay && areAllBare && map.Demand is not null && context.Options.Layout is null)
        {
            context.Summary.Note(
                $"{level} does not follow from the sales and was left out. "
                    + "To use it, name it with --opening or --closing."
            );
            return Remap(entries, WithoutStock);
        }

        if (!asOpening.IsStrongerThan(asClosing))
        {
            context.Summary.Note($"{level} is read as the closing stock. If it is not, name it with --opening.");
            return entries;
        }

        context.Summary.Note($"{level} is read as the opening stock. If it is not, name it with --closing.");
        MoveLevelsToOpening(entries);
        return Remap(entries, old => old.HasBareStockLevel ? old with { Opening = old.Closing, Closing = null } : old);
    }

    // Between two rows, opening stock changes by the earlier row's movements, and closing stock by the later row's.
    private static (Evidence AsOpening, Evidence AsClosing) WeighBothWays(LogEntries entries)
    {
        var asOpening = new Evidence();
        var asClosing = new Evidence();
        foreach (var (earlier, later) in entries.ByKey.Values.SelectMany(item => item.Zip(item.Skip(1))))
        {
            var rise = later.Stock!.Closing - earlier.Stock!.Closing;
            var periodsApart = entries.Timeline.IndexOf(later.Ordinal) - entries.Timeline.IndexOf(earlier.Ordinal);
            if (!double.IsNaN(rise) && periodsApart <= 1 && IsBare(earlier, entries) && IsBare(later, entries))
            {
                asOpening.Add(earlier, rise);
                asClosing.Add(later, rise);
            }
        }

        return (asOpening, asClosing);
    }

    // Another file of the same log may name its opening and closing stock.
    private static bool IsBare(in Entry entry, LogEntries entries) =>
        entries.Sections[entry.SectionIndex].Map.HasBareStockLevel;

    private static void MoveLevelsToOpening(LogEntries entries)
    {
        foreach (var item in entries.ByKey.Values)
        {
            for (var i = 0; i < item.Count; i++)
            {
                if (!IsBare(item[i], entries))
                {
                    continue;
                }

                var stock = item[i].Stock!;
                var moved = stock with { Opening = stock.Closing, Closing = double.NaN };
                item[i] = item[i] with { Stock = moved };
            }
        }
    }

    private static LogEntries Remap(LogEntries entries, Func<ColumnMap, ColumnMap> change)
    {
        var sections = entries.Sections.Select(section => section with { Map = change(section.Map) }).ToList();
        return entries with { Sections = sections };
    }

    private static ColumnMap WithoutStock(ColumnMap map) =>
        map with
        {
            Layout = LogLayout.Sales,
            Received = null,
            Closing = null,
            Adjustments = [],
            Waste = [],
        };

    /// <summary>How well the rows' movements explain the changes of the level, read one way.</summary>
    private sealed class Evidence
    {
        private int _rows;
        private int _fittingRows;

        // The rows where the level fell by just what was sold. These break a tie.
        private int _exactFalls;

        public bool FitsMostRows => _fittingRows >= Thresholds.Ledger.MinFittingShare * _rows;

        public bool IsStrongerThan(Evidence other) =>
            _fittingRows == other._fittingRows ? _exactFalls > other._exactFalls : _fittingRows > other._fittingRows;

        public void Add(Entry row, double rise)
        {
            _rows++;
            if (Explains(row, rise))
            {
                _fittingRows++;
            }

            if (rise == -Math.Abs(row.Sold))
            {
                _exactFalls++;
            }
        }

        // A flow that is not known can be anything but negative.
        private static bool Explains(Entry row, double rise)
        {
            var received = row.Stock!.Received;
            var sold = Math.Abs(row.Sold);
            var netFlow = rise - row.Stock.Adjustment + row.Stock.Waste;
            if (double.IsNaN(received))
            {
                return double.IsNaN(sold) || netFlow + sold >= 0;
            }

            if (double.IsNaN(sold))
            {
                return received >= netFlow;
            }

            return Math.Abs(received - sold - netFlow) < Thresholds.Ledger.FitTolerance;
        }
    }
}
