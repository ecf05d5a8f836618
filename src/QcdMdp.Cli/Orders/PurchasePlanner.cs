using QcdMdp.Cli.Terminal;
using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Logs;
using QcdMdp.Logs.Stock;
using QcdMdp.Ordering;

namespace QcdMdp.Cli.Orders;

/// <summary>Fits a log, learns each item's history and advises on its stock.</summary>
/// <param name="log">The sales.</param>
/// <param name="stock">The stock. Null to take it from the log.</param>
/// <param name="purchases">The purchase orders, if they are given.</param>
/// <param name="progress">Shows the stage.</param>
internal sealed class PurchasePlanner(Log log, StockList? stock, PurchaseList? purchases, ProgressBar progress)
{
    /// <summary>
    /// A log may end this many days before today, or one period if that is longer, and still be current.
    /// </summary>
    private const int MostDaysOld = 3;

    /// <summary>A list of items is cut short on a terminal only.</summary>
    private const int MostNamesOnTerminal = 20;

    /// <summary>No key is longer, so none is cut short.</summary>
    private const int LongestName = 256;

    private readonly List<string> _notes = [.. stock?.Notes ?? [], .. purchases?.Notes ?? []];
    private SupplierFit? _suppliers;
    private IReadOnlyDictionary<string, long> _rejectedByKey = new Dictionary<string, long>();

    public PurchaseOrder Prepare(Scenario scenario, DateOnly today)
    {
        var series = log.Series();
        scenario = stock?.ApplyTo(scenario) ?? scenario;
        _suppliers = purchases is null ? null : SupplierFit.Learn(purchases.Lines, series, scenario);
        _notes.AddRange(_suppliers?.Notes ?? []);
        var plan = Fit(_suppliers?.Scenario ?? scenario).Plan();
        _notes.AddRange(plan.Notes);

        progress.Label = "Learning";
        var history = History.Learn(plan, series, log.HasStock ? log.Observations() : [], progress);
        var levels = stock?.Levels ?? [.. history.Keys.Select(history.StockOf).OfType<StockLevel>()];
        levels = _suppliers is null ? levels : [.. levels.Select(_suppliers.WithOpenOrders)];
        _rejectedByKey = log.Summary.RejectedByKey;
        var lines = Advise(history, levels);
        ProgressBar.Clear();
        return new PurchaseOrder
        {
            Lines = lines,
            History = history,
            Series = series,
            Log = log.Summary,
            Notes = _notes,
            Warnings =
            [
                .. stock?.Warnings ?? [],
                .. AgeWarnings(today),
                .. TradingDayWarnings(plan, levels),
                .. CalendarWarnings.OfItems(plan.Scenario, [.. history.Keys.Union(levels.Select(level => level.Key))]),
                .. CalendarWarnings.OfReach(plan.Scenario, LastPeriodCovered(history, lines)),
                .. ItemWarnings(history, levels),
            ],
        };
    }

    private static bool HasLeadTime(InventorySettings shelf) => shelf.LeadTime > 0 || shelf.LeadTimes is not null;

    private static string Listed(List<string> keys)
    {
        var shown = Console.IsErrorRedirected ? keys.Count : MostNamesOnTerminal;
        var names = string.Join(", ", keys.Take(shown).Select(key => MessageText.OneLine(key, LongestName)));
        return keys.Count > shown ? Invariant($"{names} and {keys.Count - shown:N0} more") : names;
    }

    private static DateOnly? LastPeriodCovered(History history, OrderLine[] lines) =>
        lines.MaxBy(line => line.Advice.PeriodsCovered) is { } longest ? history.Foresee(longest.Stock)[^1].Date : null;

    private Scenario Fit(Scenario scenario)
    {
        if (scenario.Learned is not null)
        {
            return scenario;
        }

        if (scenario.Controller.Type != ControllerType.Adaptive)
        {
            _notes.Add("The scenario's costs are used, but not its regimes: an order is the adaptive controller's.");
        }

        progress.Label = "Fitting";
        var fit = DemandFit.Learn(log.Series(), scenario, progress);
        _notes.AddRange(fit.Notes);
        return fit.Scenario;
    }

    private OrderLine[] Advise(History history, IReadOnlyList<StockLevel> levels)
    {
        progress.Label = "Advising";
        var lines = new OrderLine[levels.Count];
        var done = 0;
        try
        {
            Parallel.For(0, levels.Count, index =>
            {
                lines[index] = new OrderLine(
                    WithDoubtsOfFiles(history.Advise(levels[index]), levels[index]),
                    stock?.NameOf(levels[index].Key),
                    levels[index]
                );
                progress.Report((double)Interlocked.Increment(ref done) / levels.Count);
            });
        }
        catch (AggregateException e) when (e.InnerExceptions.All(cause => cause is ArgumentException))
        {
            throw new UsageException(e.InnerExceptions.Select(cause => cause.Message));
        }

        return lines;
    }

    private OrderAdvice WithDoubtsOfFiles(OrderAdvice advice, StockLevel level)
    {
        string?[] doubts =
        [
            _rejectedByKey.TryGetValue(advice.Key, out var rows)
                ? $"{Screen.Counted(rows, "row")} of it in the log could not be read, so it may sell more than it seems"
                : null,
            _suppliers?.SlowdownOf(advice.Key),
            level.OnOrder < advice.OnOrder
                ? Invariant(
                    $"the stock list has {level.OnOrder:N0} on order, "
                        + $"but its open purchases come to {advice.OnOrder:N0}, and those are used"
                )
                : null,
        ];
        return advice with { Check = [.. advice.Check, .. doubts.OfType<string>()] };
    }

    private IEnumerable<string> AgeWarnings(DateOnly today)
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
            _notes.Add(Invariant($"This is the order for the period from {next:yyyy-MM-dd}."));
        }

        if (daysOld > Math.Max(MostDaysOld, next.DayNumber - lastStart.DayNumber))
        {
            yield return Invariant(
                $"The log ended long ago: on {next.AddDays(-1):yyyy-MM-dd}, which is {daysOld + 1:N0} days ago. "
                    + $"This is the order for {next:yyyy-MM-dd}. For today's, export the log again."
            );
        }
    }

    private IEnumerable<string> TradingDayWarnings(Plan plan, IReadOnlyList<StockLevel> levels)
    {
        var times = log.Series().MaxBy(item => item.Demand.Count)?.Times ?? [];
        var weekdays = times.Select(time => time.DayOfWeek).Distinct().Count();
        var skipsDays =
            log.Summary.Period == LogPeriod.Day
            && times.Count > 2 * LogDates.DaysInWeek
            && weekdays < LogDates.DaysInWeek;
        var shelves = levels.Select(level => plan.For(level.Key).Scenario.Inventory!);
        if (skipsDays && shelves.Any(shelf => HasLeadTime(shelf) || shelf.ReviewPeriod > 1 || shelf.ShelfLife > 1))
        {
            yield return Invariant(
                $"The log has {weekdays} trading days a week, and lead times, review periods and shelf lives count "
                    + $"only those. Give a week as {weekdays}."
            );
        }
    }

    private IEnumerable<string> ItemWarnings(History history, IReadOnlyList<StockLevel> levels)
    {
        var withoutStock = history
            .Keys.Except(levels.Select(level => level.Key))
            .Except(stock?.Discontinued ?? [])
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
}
