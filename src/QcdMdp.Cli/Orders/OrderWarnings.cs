using QcdMdp.Cli.Terminal;
using QcdMdp.Inventory;
using QcdMdp.Logs;
using QcdMdp.Logs.Stock;
using QcdMdp.Ordering;

namespace QcdMdp.Cli.Orders;

/// <summary>Where an order's files do not fit each other, or today.</summary>
/// <param name="log">The sales.</param>
/// <param name="stock">The stock. Null if it is the log's.</param>
/// <param name="notes">Gets what is worth saying and is no warning.</param>
internal sealed class OrderWarnings(Log log, StockList? stock, List<string> notes)
{
    /// <summary>
    /// A log may end this many days before today, or one period if that is longer, and still be current.
    /// </summary>
    private const int MostDaysOld = 3;

    /// <summary>A list of items is cut short on a terminal only.</summary>
    private const int MostNamesOnTerminal = 20;

    /// <summary>No key is longer, so none is cut short.</summary>
    private const int LongestName = 256;

    public static string Listed(List<string> keys)
    {
        var shown = Console.IsErrorRedirected ? keys.Count : MostNamesOnTerminal;
        var names = string.Join(", ", keys.Take(shown).Select(key => MessageText.OneLine(key, LongestName)));
        return keys.Count > shown ? Invariant($"{names} and {keys.Count - shown:N0} more") : names;
    }

    public IEnumerable<string> OfAge(DateOnly today)
    {
        if (log.Summary.Last is not { } lastStart)
        {
            yield break;
        }

        var next = LogDates.DayAfter(log.Summary)!.Value;
        var daysOld = today.DayNumber - next.DayNumber;
        if (lastStart > today)
        {
            yield return Invariant(
                $"The log runs on to {lastStart:yyyy-MM-dd}, which is after today. Check its last dates."
            );
        }
        else if (daysOld < 0)
        {
            yield return Invariant(
                $"The log's last period, from {lastStart:yyyy-MM-dd}, is not over, but is learned as a whole one. "
                    + $"Unless it has all its sales, export the log without it."
            );
        }
        else if (daysOld > MostDaysOld && log.Summary.Period is LogPeriod.Week or LogPeriod.Month)
        {
            notes.Add(Invariant($"This is the order for the period from {next:yyyy-MM-dd}."));
        }

        if (daysOld > Math.Max(MostDaysOld, next.DayNumber - lastStart.DayNumber))
        {
            yield return Invariant(
                $"The log ended long ago: on {next.AddDays(-1):yyyy-MM-dd}, which is {daysOld + 1:N0} days ago. "
                    + $"This is the order for {next:yyyy-MM-dd}. For today's, export the log again."
            );
        }
    }

    public static IEnumerable<string> OfTradingDays(int weekdays, Plan plan, IReadOnlyList<StockLevel> levels)
    {
        var skipsDays = weekdays < LogDates.DaysInWeek;
        var shelves = levels.Select(level => plan.For(level.Key).Scenario.Inventory!);
        if (skipsDays && shelves.Any(shelf => HasLeadTime(shelf) || shelf.ReviewPeriod > 1 || shelf.ShelfLife > 1))
        {
            yield return Invariant(
                $"The log has {weekdays} trading days a week, and lead times, review periods and shelf lives count "
                    + $"only those. Give a week as {weekdays}."
            );
        }
    }

    public IEnumerable<string> OfItems(History history, IReadOnlyList<StockLevel> levels)
    {
        var withoutStock = history
            .Keys.Except(levels.Select(level => level.Key))
            .Where(key => stock?.ItemOf(key) is null)
            .ToList();
        if (withoutStock.Count > 0)
        {
            var why = stock is null ? "the log has no closing stock in its last period" : "the stock list has no stock";
            yield return $"There is no advice for {Screen.Counted(withoutStock.Count, "item")}, "
                + $"for which {why}: {Listed(withoutStock)}.";
        }

        var withoutSales = levels.Select(level => level.Key).Except(history.Keys).ToList();
        if (withoutSales.Count > 0)
        {
            yield return $"The log has no sales of {Screen.Counted(withoutSales.Count, "item")} in the stock list, "
                + $"taken as new: {Listed(withoutSales)}.";
        }

        bool MayHaveOrders(StockLevel level) =>
            level is { OnOrder: null, Due: null, Orders: null }
            && HasLeadTime(history.Plan.For(level.Key).Scenario.Inventory!);
        if (levels.Any(MayHaveOrders))
        {
            yield return "There is a lead time, but no figure for what is on order, so nothing is taken to be. "
                + "If something is, give a --stock list with an onOrder column, or --purchases.";
        }

        bool ArrivesAtOnce(StockLevel level) =>
            level.OnOrder > 0 && !HasLeadTime(history.Plan.For(level.Key).Scenario.Inventory!);
        if (levels.Any(ArrivesAtOnce))
        {
            yield return "Units are on order, but there is no lead time, so they and this order are taken to arrive "
                + "at once. Give --lead-time, or a leadTime column.";
        }
    }

    private static bool HasLeadTime(InventorySettings shelf) => shelf.LeadTime > 0 || shelf.LeadTimes is not null;
}
