using QcdMdp.Calendars;
using QcdMdp.Inventory;
using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Entries;

/// <summary>
/// Turns one driver's cells into a value for each item and period, in a way that does not give the sales away.
/// </summary>
internal sealed class DriverColumn
{
    /// <summary>A column is money if dividing it by the units leaves less than this share of its movement.</summary>
    private const double MostMovementLeft = 0.5;

    private readonly LogEntries _entries;
    private readonly int _index;
    private readonly bool _isMoney;
    private readonly bool _isPrice;

    // A column of marks is blank on ordinary days, whether or not they sold.
    private readonly bool _blankIsOff;

    private DriverColumn(LogEntries entries, int index, string name)
    {
        _entries = entries;
        _index = index;
        _isMoney = IsMoney();
        _isPrice = _isMoney || DriverNames.IsPrice(name);
        _blankIsOff =
            !_isPrice
            && entries
                .ByKey.Values.SelectMany(item => item)
                .Any(entry => Math.Abs(entry.Sold) > 0 && double.IsNaN(CellOf(entry)));
    }

    /// <summary>Gives each series the drivers that the log has of those asked for.</summary>
    public static void AddAll(List<DemandSeries> series, LogEntries entries, ReadContext context)
    {
        foreach (var (index, name) in (context.Options.Drivers ?? []).Index())
        {
            if (entries.Sections.Any(section => section.Map.Drivers.ElementAtOrDefault(index) is not null))
            {
                new DriverColumn(entries, index, name).AddTo(series, name, context.Summary);
            }
        }
    }

    // True if some period sold nothing while it was on sale, and no such period has a value.
    private static bool IsGivenOnlyWithSales(List<DemandSeries> series, List<double[]> values)
    {
        var ofUnsold = series
            .Zip(values)
            .SelectMany(item =>
                item.First.Demand.Index()
                    .SkipWhile(period => !(period.Item > 0))
                    .Where(period => period.Item == 0 && item.First.Closed?[period.Index] != true)
                    .Select(period => item.Second[period.Index])
            );
        return ofUnsold.Any() && ofUnsold.All(double.IsNaN);
    }

    private static void CarryForward(double[] values)
    {
        for (var period = 1; period < values.Length; period++)
        {
            values[period] = double.IsNaN(values[period]) ? values[period - 1] : values[period];
        }
    }

    private void AddTo(List<DemandSeries> series, string name, SummaryBuilder summary)
    {
        var values = series.ConvertAll(ValuesOf);
        var comesWithSales = _isMoney || IsGivenOnlyWithSales(series, values);
        if (comesWithSales)
        {
            values.ForEach(CarryForward);
            var what = _isMoney ? "is money, so its price is that over the units" : "is given only with a sale";
            summary.Note(
                $"{MessageText.Quote(name)} {what}. Each value is taken to hold until the next, "
                    + $"and a backtest is not told it ahead."
            );
        }

        for (var item = 0; item < series.Count; item++)
        {
            series[item] = series[item] with
            {
                Drivers =
                [
                    .. series[item].Drivers,
                    new DriverSeries(name, values[item]) { IsKnownAhead = !comesWithSales },
                ],
            };
        }
    }

    // The mean of each period's rows.
    private double[] ValuesOf(DemandSeries item)
    {
        var (sums, rows) = (new double[item.Demand.Count], new int[item.Demand.Count]);
        foreach (var entry in _entries.ByKey[item.Key])
        {
            var period = _entries.Timeline.IndexOf(entry.Ordinal) - item.Offset;
            if (period >= 0 && period < sums.Length && ValueOf(entry) is var value and not double.NaN)
            {
                sums[period] += value;
                rows[period]++;
            }
        }

        return [.. sums.Zip(rows, (sum, count) => sum / count)];
    }

    private double CellOf(Entry entry) =>
        _entries.Drivers.TryGetValue((entry.SectionIndex, entry.Line), out var cells) ? cells[_index] : double.NaN;

    private double ValueOf(Entry entry)
    {
        var cell = CellOf(entry);
        if (!_isPrice)
        {
            return double.IsNaN(cell) && _blankIsOff ? 0 : cell;
        }

        var price = _isMoney ? Math.Abs(cell / entry.Sold) : cell;
        return price is > 0 and <= DriverNames.MaxValue ? price : double.NaN;
    }

    private bool IsMoney()
    {
        var (asWritten, perUnit) = (0.0, 0.0);
        foreach (var item in _entries.ByKey.Values)
        {
            var sales = item.Select(entry => (Cell: CellOf(entry), Units: _entries.SoldIn(entry)))
                .Where(row => row is { Cell: > 0, Units: > 0 })
                .ToList();
            foreach (var (earlier, later) in sales.Zip(sales.Skip(1)))
            {
                asWritten += Math.Abs(Math.Log(later.Cell / earlier.Cell));
                perUnit += Math.Abs(Math.Log(later.Cell / earlier.Cell * earlier.Units / later.Units));
            }
        }

        return perUnit < MostMovementLeft * asWritten;
    }
}
