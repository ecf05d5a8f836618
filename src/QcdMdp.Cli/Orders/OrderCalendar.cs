using QcdMdp.Inventory;
using QcdMdp.Logs;

namespace QcdMdp.Cli.Orders;

/// <summary>When an item is next ordered.</summary>
/// <param name="Date">The day.</param>
/// <param name="IsDue">True if that is now.</param>
/// <param name="PeriodsToNext">
/// From now to the first order after today's. Null where the item's review period says that.
/// </param>
internal sealed record OrderDay(DateOnly Date, bool IsDue, int? PeriodsToNext)
{
    /// <summary>The day of that order.</summary>
    public DateOnly? Following { get; init; }
}

/// <summary>The days after a log. In a daily log, only the weekdays on which the shop trades are periods.</summary>
internal sealed class OrderCalendar
{
    private readonly LogPeriod? _period;
    private readonly DateOnly _today;
    private readonly HashSet<DayOfWeek> _tradingDays;

    private OrderCalendar(LogSummary log, DateOnly today, IReadOnlyList<DemandSeries> series)
    {
        var times = series.MaxBy(item => item.Demand.Count)?.Times ?? [];
        var showsEveryWeekday = log.Period == LogPeriod.Day && times.Count > 2 * LogDates.DaysInWeek;
        (_period, _today) = (log.Period, today);
        _tradingDays = [.. showsEveryWeekday ? times.Select(time => time.DayOfWeek) : Enum.GetValues<DayOfWeek>()];
    }

    public int TradingDaysAWeek => _tradingDays.Count;

    /// <returns>Null for a log that is not by dated days, weeks or months.</returns>
    public static OrderCalendar? After(LogSummary log, IReadOnlyList<DemandSeries> series) =>
        log.Period is not null && LogDates.DayAfter(log) is { } today ? new(log, today, series) : null;

    /// <param name="supplierDays">The days on which the supplier takes orders. Empty for any.</param>
    /// <param name="reviewDay">
    /// The item's own day. If the supplier takes none then, it waits for the first after.
    /// </param>
    public OrderDay NextOrder(IReadOnlyList<DayOfWeek> supplierDays, DayOfWeek? reviewDay)
    {
        if (reviewDay is { } own)
        {
            supplierDays =
            [
                supplierDays is []
                    ? own
                    : supplierDays.MinBy(day => (day - own + LogDates.DaysInWeek) % LogDates.DaysInWeek),
            ];
        }

        var now = From(_today).First(Trades);
        if (supplierDays is [])
        {
            return new(now, IsDue: true, PeriodsToNext: null);
        }

        // A week or a month has every weekday.
        var orderDays = From(_today).Where(day => supplierDays.Contains(day.DayOfWeek));
        var first = orderDays.First();
        if (_period != LogPeriod.Day)
        {
            return new(first, IsDue: true, PeriodsToNext: null);
        }

        // Nothing sells until the shop opens, so an order for any day up to then is for now.
        var next = orderDays.First(day => day > now);
        return new(first, IsDue: first <= now, From(now).TakeWhile(day => day < next).Count(Trades))
        {
            Following = next,
        };
    }

    /// <summary>When an order comes that takes some periods.</summary>
    public DateOnly Arrival(DateOnly ordered, double leadTime)
    {
        var periods = (int)Math.Round(leadTime, MidpointRounding.AwayFromZero);
        return _period switch
        {
            LogPeriod.Month => ordered.AddMonths(periods),
            LogPeriod.Week => ordered.AddDays(LogDates.DaysInWeek * periods),
            _ => From(ordered).Where(Trades).ElementAt(periods),
        };
    }

    private static IEnumerable<DateOnly> From(DateOnly first) =>
        Enumerable.InfiniteSequence(first.DayNumber, 1).Select(DateOnly.FromDayNumber);

    private bool Trades(DateOnly day) => _tradingDays.Contains(day.DayOfWeek);
}
