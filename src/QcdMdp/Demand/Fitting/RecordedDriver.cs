using QcdMdp.Calendars;

namespace QcdMdp.Fitting;

/// <summary>One driver of one item up to some period, as its series and the calendar give it.</summary>
internal sealed class RecordedDriver(ItemSales item, string name, CalendarDays? calendar, Timeline timeline)
{
    /// <summary>A number that is 0 or unsaid in this share of the periods is an amount that counts from 0.</summary>
    private const double ShareOffIfFlag = 0.25;

    /// <summary>
    /// A distance is believed up to this many times the greatest that the log has shown, and a flag up to 1.
    /// </summary>
    private const double Extrapolation = 1.5;

    private readonly DriverSeries? _series = item.Record.Series.Drivers.FirstOrDefault(driver =>
        driver.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
    );
    private readonly int? _column = calendar?.ColumnOf(name);
    private readonly int[]? _scopes = calendar?.Scopes.Of(item.Record.Key);

    /// <summary>For a price, once <see cref="Distances"/> has run: the usual one at the start and at the end.</summary>
    public (double First, double Last) UsualPrices { get; private set; }

    /// <summary>
    /// How a driver is to be measured, from its name and from its values in all items. It has no limits yet.
    /// </summary>
    public static DriverScale ScaleOf(string name, IReadOnlyList<RecordedDriver> items)
    {
        var all = items.Select(item => item.Summarise()).ToList();
        var said = all.Sum(item => item.Said);
        var mean = all.Sum(item => item.Sum) / Math.Max(1, said);
        var within = all.Where(item => item.Said > 0).Sum(item => item.Squares - (item.Sum * item.Sum / item.Said));
        var between = all.Sum(item => item.Squares) - (said * mean * mean) - within;
        var isFlag =
            all.Sum(item => item.Off) >= ShareOffIfFlag * all.Sum(item => item.Periods)
            || all.TrueForAll(item => item is { Least: >= 0, Most: <= 1 });

        // A number that is always above 0, and that differs more between items than over time, is a price by any name.
        var isYesOrNo = isFlag && all.TrueForAll(item => item.Sum == item.Squares);
        var isPrice =
            (DriverNames.IsPrice(name) && !isYesOrNo)
            || (!isFlag && between > within && all.TrueForAll(item => item.Least > 0));
        return new DriverScale(isPrice, isPrice || isFlag ? 0 : Rounding.Figure(mean), DriverNames.MaxValue);
    }

    /// <summary>A scale, limited to a little beyond the greatest distance that it has given.</summary>
    public static DriverScale Limited(DriverScale scale, double greatest)
    {
        // Any price from half the usual to twice it is believed, and none beyond a fifth or five times.
        var reach = greatest == 1 ? 1 : Extrapolation * greatest;
        reach = scale.IsPrice ? Math.Clamp(reach, Math.Log(2), Math.Log(5)) : reach;
        return scale with { Reach = Rounding.Figure(reach) };
    }

    /// <summary>For each of the item's periods, as its forecaster would measure it.</summary>
    public float[] Distances(DriverScale scale)
    {
        var distances = new float[item.Demand.Length];
        var first = scale.IsPrice ? OpeningPrice() : double.NaN;
        var price = new UsualPrice(first);
        for (var index = 0; index < distances.Length; index++)
        {
            if (item.Record.IndexOf(item.FirstPeriod + index) >= 0)
            {
                var value = ValueIn(index, scale.UsualValue(price));
                distances[index] = (float)scale.Distance(value, price);
                price.Learn(value, timeline.DaysOf(item.FirstPeriod + index));
            }
        }

        UsualPrices = (first, price.Value);
        return distances;
    }

    // The log may begin during a promotion, so this is the median of the prices of its first weeks.
    private double OpeningPrice()
    {
        const int FewestPeriods = 5;
        const int Days = 35;
        var periods = Math.Max(FewestPeriods, Days / Math.Max(1, timeline.DaysOf(item.FirstPeriod).Count));
        var prices = Enumerable.Range(0, item.Demand.Length).Select(index => ValueIn(index, usual: double.NaN));
        double[] first = [.. prices.Where(price => price > 0).Take(periods).Order()];
        return first.Length == 0 ? double.NaN : Rounding.Price(first[first.Length / 2]);
    }

    // NaN where nothing is said.
    private double ValueIn(int index, double usual)
    {
        var period = item.FirstPeriod + index;
        var place = item.Record.IndexOf(period);
        if (place >= 0 && place < _series?.Values.Count && Math.Abs(_series.Values[place]) <= DriverNames.MaxValue)
        {
            return _series.Values[place];
        }

        return _column is { } column ? calendar!.MeanOf(_scopes!, column, timeline.DaysOf(period), usual) : double.NaN;
    }

    private Summary Summarise()
    {
        var summary = new Summary { Least = double.PositiveInfinity, Most = double.NegativeInfinity };
        for (var index = item.ListedAt; index < item.Demand.Length; index++)
        {
            if (float.IsNaN(item.Demand[index]))
            {
                continue;
            }

            var value = ValueIn(index, usual: double.NaN);
            summary.Periods++;
            summary.Off += value is 0 or double.NaN ? 1 : 0;
            if (!double.IsNaN(value))
            {
                summary.Said++;
                summary.Sum += value;
                summary.Squares += value * value;
                (summary.Least, summary.Most) = (Math.Min(summary.Least, value), Math.Max(summary.Most, value));
            }
        }

        return summary;
    }

    private record struct Summary(
        long Periods,
        long Off,
        long Said,
        double Sum,
        double Squares,
        double Least,
        double Most
    );
}
