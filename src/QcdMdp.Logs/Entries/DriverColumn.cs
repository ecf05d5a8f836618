using QcdMdp.Calendars;
using QcdMdp.Inventory;
using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Entries;

/// <summary>
/// Turns one driver's cells into a value for each item and period, in a way that does not give the sales away.
/// </summary>
internal sealed class DriverColumn
{
    /// <summary>A column is money if it moves with the units from row to row by more than this power of them.</summary>
    private const double LeastPowerIfMoney = 0.7;

    /// <summary>
    /// A rule about a column's cells may fail in this share of them, as it does where a sale was returned.
    /// </summary>
    private const double ShareOfExceptions = 0.05;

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
        var rows = entries.ByKey.Values.SelectMany(item => item);
        var cellsOfSales = rows.Where(entry => Math.Abs(entry.Sold) > 0).Select(CellOf);
        var isFlag = cellsOfSales.All(cell => cell is 0 or 1 or double.NaN);

        // By any name, a number that every sale has is a price, so that its 0 beside no sale says nothing.
        var isOnEverySale =
            AreNearlyAll(cellsOfSales, cell => cell > 0)
            && AreNearlyAll(rows.Where(entry => entry.Sold == 0).Select(CellOf), cell => !(cell > 0));
        _isPrice = _isMoney || isOnEverySale || (DriverNames.IsPrice(name) && !isFlag);
        _blankIsOff = !_isPrice && cellsOfSales.Any(double.IsNaN);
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

    // False where there are none.
    private static bool AreNearlyAll(IEnumerable<double> values, Func<double, bool> rule) =>
        values.Select(value => rule(value) ? 0.0 : 1).DefaultIfEmpty(1).Average() <= ShareOfExceptions;

    // True if the periods that sold nothing while the item was on sale have no value.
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
        return AreNearlyAll(ofUnsold, double.IsNaN);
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
        var (products, squares) = (0.0, 0.0);
        foreach (var item in _entries.ByKey.Values)
        {
            var sales = item.Select(entry => (Cell: CellOf(entry), Units: _entries.SoldIn(entry)))
                .Where(row => row is { Cell: > 0, Units: > 0 })
                .ToList();
            foreach (var (earlier, later) in sales.Zip(sales.Skip(1)))
            {
                var unitsMove = Math.Log(later.Units / earlier.Units);
                products += unitsMove * Math.Log(later.Cell / earlier.Cell);
                squares += unitsMove * unitsMove;
            }
        }

        return products > LeastPowerIfMoney * squares;
    }
}
