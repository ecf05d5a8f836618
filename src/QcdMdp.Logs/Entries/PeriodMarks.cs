namespace QcdMdp.Logs.Entries;

/// <summary>Which of one item's periods were closed, and in which it was out of stock.</summary>
internal sealed class PeriodMarks
{
    /// <summary>Fewer days in stock say too little of the rate, so their sales are only a floor.</summary>
    private const int LeastDaysToScale = 3;

    private readonly Dictionary<int, double> _sharesInStock = [];
    private readonly bool[] _closed;
    private readonly bool[] _inStock;

    /// <param name="entries">The item's entries.</param>
    /// <param name="timeline">The log's periods.</param>
    /// <param name="first">The item's first period.</param>
    /// <param name="count">Its periods.</param>
    public PeriodMarks(List<Entry> entries, Timeline timeline, int first, int count)
    {
        _closed = timeline.Closed?[first..(first + count)] ?? new bool[count];
        _inStock = new bool[count];
        Array.Fill(_inStock, true);

        if (
            entries.TrueForAll(entry =>
                (entry.Marks & (EntryMarks.Closed | EntryMarks.OutOfStock)) == 0 && entry.DaysOutOfStock == 0
            )
        )
        {
            return;
        }

        ReadDaysOutOfStock(entries, timeline, first);

        // A week is closed if all its days are, and its sales are a floor if those of one day are.
        var periods = entries.GroupBy(entry => timeline.IndexOf(entry.Ordinal) - first, entry => entry.Marks);
        foreach (var period in periods.Where(period => period.Key >= 0 && period.Key < count))
        {
            _closed[period.Key] |= period.All(marks => marks.HasFlag(EntryMarks.Closed));
            _inStock[period.Key] &= !period.Any(marks => marks.HasFlag(EntryMarks.OutOfStock));
        }
    }

    /// <summary>By the item's period. Null if it never was.</summary>
    public bool[]? Closed => _closed.Contains(true) ? _closed : null;

    /// <summary>By the item's period. Null if it always was.</summary>
    public bool[]? InStock => _inStock.Contains(false) ? _inStock : null;

    public int StockOuts => _inStock.Count(false);

    public void MarkStockOut(int period) => _inStock[period] = false;

    /// <summary>What a period would have sold if it had been in stock on all of its days. Null if it was.</summary>
    public int? WholeDemand(int period, int? sold) =>
        _sharesInStock.TryGetValue(period, out var share) && sold is { } units
            ? (int)Math.Min(Math.Round(units / share), ObservationRules.MaxUnits)
            : null;

    /// <summary>Puts each <see cref="WholeDemand"/> in the place of its sales.</summary>
    public void ScaleUp(int?[] sales)
    {
        foreach (var period in _sharesInStock.Keys)
        {
            sales[period] = WholeDemand(period, sales[period]);
        }
    }

    private void ReadDaysOutOfStock(List<Entry> entries, Timeline timeline, int first)
    {
        var rows = entries.Where(entry => entry.DaysOutOfStock > 0).DistinctBy(entry => entry.Ordinal);
        var periods = rows.GroupBy(
            entry => timeline.IndexOf(entry.Ordinal) - first,
            entry => (int)entry.DaysOutOfStock
        );
        foreach (var period in periods.Where(period => period.Key >= 0 && period.Key < _inStock.Length))
        {
            var days = timeline.DaysIn(first + period.Key) ?? 0;
            var daysInStock = days - period.Sum();
            if (daysInStock >= LeastDaysToScale)
            {
                _sharesInStock[period.Key] = (double)daysInStock / days;
            }
            else
            {
                MarkStockOut(period.Key);
            }
        }
    }
}
