using QcdMdp.Logs.Columns;

namespace QcdMdp.Logs.Reading;

/// <summary>Decides whether a column called only "stock" opens or closes its period, by which way the rows add up.</summary>
internal static class StockLevel
{
    /// <returns>False if the levels fit the movements neither way, so that the log is better read as sales.</returns>
    public static bool Settle(Entries entries, List<Part> parts, LogOptions options, Tally tally)
    {
        var shape = parts[0].Shape!;
        if (!shape.IsLevel)
        {
            return true;
        }
        long pairs = 0,
            asOpening = 0,
            asClosing = 0,
            stillOpening = 0,
            stillClosing = 0;
        foreach (var (a, b) in entries.Items.Values.SelectMany(item => item.Zip(item.Skip(1))))
        {
            var rise = b.Stock!.Closing - a.Stock!.Closing;
            if (double.IsNaN(rise) || entries.Timeline.IndexOf(b.At) - entries.Timeline.IndexOf(a.At) > 1)
            {
                continue;
            }
            pairs++;
            asOpening = asOpening + (Fits(a, rise) ? 1 : 0);
            asClosing = asClosing + (Fits(b, rise) ? 1 : 0);
            stillOpening = stillOpening + (rise == -Math.Abs(a.Sold) ? 1 : 0);
            stillClosing = stillClosing + (rise == -Math.Abs(b.Sold) ? 1 : 0);
        }

        if (Math.Max(asOpening, asClosing) < 0.9 * pairs && shape.Demand is not null && options.Layout is null)
        {
            tally.Note(
                $"{shape.Closing} does not follow from the sales and was left out. To use it, name it with --opening or --closing."
            );
            return false;
        }

        var opens = (asOpening, stillOpening).CompareTo((asClosing, stillClosing)) > 0;
        tally.Note(
            $"{shape.Closing} is read as the {(opens ? "opening" : "closing")} stock. If it is not, name it with {(opens ? "--closing" : "--opening")}."
        );
        if (!opens)
        {
            return true;
        }
        for (var i = 0; i < parts.Count; i++)
        {
            parts[i] = parts[i] with
            {
                Shape = parts[i].Shape! with { Opening = parts[i].Shape!.Closing, Closing = null },
            };
        }
        foreach (var item in entries.Items.Values)
        {
            for (var i = 0; i < item.Count; i++)
            {
                item[i] = item[i] with
                {
                    Stock = item[i].Stock! with { Opening = item[i].Stock!.Closing, Closing = double.NaN },
                };
            }
        }

        return true;
    }

    public static Shape WithoutStock(Shape shape) =>
        new(LogLayout.Sales, shape.Columns)
        {
            Key = shape.Key,
            Time = shape.Time,
            Demand = shape.Demand,
        };

    private static bool Fits(Entry entry, double rise)
    {
        var received = entry.Stock!.Received;
        var sold = Math.Abs(entry.Sold);
        var moved = rise - entry.Stock.Adjustment;
        return double.IsNaN(received) ? !(moved + sold < 0)
            : double.IsNaN(sold) ? received >= moved
            : Math.Abs(received - sold - moved) < 0.5;
    }
}
