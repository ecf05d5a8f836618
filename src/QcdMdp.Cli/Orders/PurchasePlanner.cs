using QcdMdp.Cli.Terminal;
using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Logs;
using QcdMdp.Logs.Stock;
using QcdMdp.Ordering;

namespace QcdMdp.Cli.Orders;

/// <summary>Fits a log, learns each item's history, advises on its stock and fits the order to its limits.</summary>
/// <param name="log">The sales.</param>
/// <param name="stock">The stock. Null to take it from the log.</param>
/// <param name="progress">Shows the stage.</param>
internal sealed class PurchasePlanner(Log log, StockList? stock, ProgressBar progress)
{
    private readonly List<string> _notes = [.. stock?.Notes ?? []];

    public PurchaseList? Purchases { get; init; }

    public SupplierList? Suppliers { get; init; }

    public double? Budget { get; init; }

    public PurchaseOrder Prepare(Scenario scenario, DateOnly today)
    {
        var succession = new Succession(stock);
        var series = succession.Join(log.Series());
        var calendar = OrderCalendar.After(log.Summary, series);
        var terms = new BuyingTerms(stock, Suppliers, calendar);
        scenario = terms.ApplyTo(
            scenario,
            [.. stock?.Levels.Select(level => level.Key) ?? series.Select(item => item.Key)]
        );
        var purchases = Purchases is null ? null : SupplierFit.Learn(Purchases.Lines, series, scenario);
        _notes.AddRange([.. Suppliers?.Notes ?? [], .. Purchases?.Notes ?? [], .. purchases?.Notes ?? []]);
        var history = Learn(purchases?.Scenario ?? scenario, series, succession);

        var levels = stock?.Levels ?? [.. history.Keys.Select(history.StockOf).OfType<StockLevel>()];
        var advisor = new LineAdvisor(history, log, terms, succession)
        {
            Calendar = calendar,
            Purchases = purchases,
            StockedSites = levels
                .Where(level => level.OnHand > 0)
                .Select(level => stock?.ItemOf(level.Key)?.Site)
                .OfType<string>()
                .ToHashSet(),
        };
        var fitter = new OrderFitter(history, advisor, Suppliers, Budget);
        var lines = fitter.Fit(Advise(advisor, [.. levels.Select(level => purchases?.WithOpenOrders(level) ?? level)]));
        ProgressBar.Clear();

        StockLevel[] advised = [.. lines.Select(line => line.Stock).OfType<StockLevel>()];
        var warnings = new OrderWarnings(log, stock, _notes);
        return new PurchaseOrder
        {
            Lines = lines,
            History = history,
            Series = series,
            Log = log.Summary,
            Terms = Suppliers,
            Notes = _notes,
            Warnings =
            [
                .. stock?.Warnings ?? [],
                .. Suppliers?.Warnings ?? [],
                .. terms.Warnings(),
                .. warnings.OfAge(today),
                .. OrderWarnings.OfTradingDays(
                    calendar?.TradingDaysAWeek ?? LogDates.DaysInWeek,
                    history.Plan,
                    advised
                ),
                .. CalendarWarnings.OfItems(
                    history.Plan.Scenario,
                    [.. history.Keys.Union(levels.Select(level => level.Key))]
                ),
                .. CalendarWarnings.OfReach(history.Plan.Scenario, LastPeriodCovered(history, lines)),
                .. warnings.OfItems(history, advised),
                .. fitter.Warnings,
            ],
        };
    }

    private static DateOnly? LastPeriodCovered(History history, OrderLine[] lines) =>
        lines.MaxBy(line => line.Advice.PeriodsCovered)?.Stock is { } longest
            ? history.Foresee(longest)[^1].Date
            : null;

    private History Learn(Scenario scenario, IReadOnlyList<DemandSeries> series, Succession succession)
    {
        var plan = Fit(scenario, series).Plan();
        _notes.AddRange(plan.Notes);
        progress.Label = "Learning";

        // A successor's own stock is only part of its history.
        var transitions = log.HasStock
            ? log.Observations().Where(period => !succession.PredecessorsOf(period.Key).Any())
            : [];
        return History.Learn(plan, series, transitions, progress);
    }

    private Scenario Fit(Scenario scenario, IReadOnlyList<DemandSeries> series)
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
        var fit = DemandFit.Learn(series, scenario, progress);
        _notes.AddRange(fit.Notes);
        return fit.Scenario;
    }

    private OrderLine[] Advise(LineAdvisor advisor, StockLevel[] levels)
    {
        progress.Label = "Advising";
        var lines = new OrderLine[levels.Length];
        var done = 0;
        try
        {
            Parallel.For(0, levels.Length, index =>
            {
                lines[index] = advisor.Advise(levels[index]);
                progress.Report((double)Interlocked.Increment(ref done) / levels.Length);
            });
        }
        catch (AggregateException e) when (e.InnerExceptions.All(cause => cause is ArgumentException))
        {
            throw new UsageException(e.InnerExceptions.Select(cause => cause.Message));
        }

        return lines;
    }
}
