using QcdMdp.Adaptive;
using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Ordering;

/// <summary>
/// What each item of a log has taught the adaptive controller. Keys can start from it, and it can say what to order
/// now. It never changes, so any thread may use it.
/// </summary>
/// <example><code>
/// var plan = DemandFit.Learn(series, scenario).Scenario.Plan();
/// var advice = History.Learn(plan, series).Advise(new StockLevel("sku-1", OnHand: 12));
/// </code></example>
#pragma warning disable RS0026 // The overloads differ in their required parameters, so no call is ambiguous.
public sealed class History
{
    private readonly Dictionary<string, ItemHistory> _items;

    // When the log's last period began, which places an item that it does not know in its seasons.
    private readonly DateTimeOffset? _lastTime;

    private History(Plan plan, IEnumerable<ItemHistory> items, DateTimeOffset? lastTime)
    {
        Plan = plan;
        _items = items.ToDictionary(item => item.Series.Key);
        _lastTime = lastTime;
    }

    /// <summary>The plan that it was learned under.</summary>
    public Plan Plan { get; }

    /// <summary>The items, in the log's order.</summary>
    public IReadOnlyCollection<string> Keys => _items.Keys;

    /// <summary>Learns each item's demand, up to the last period of the whole log.</summary>
    /// <param name="plan">A plan for the adaptive controller.</param>
    /// <param name="series">The items, each once.</param>
    /// <param name="progress">Told the share that is done.</param>
    /// <param name="cancellationToken">Abandons the work.</param>
    /// <exception cref="ScenarioException">The plan is for another controller.</exception>
    public static History Learn(
        Plan plan,
        IReadOnlyList<DemandSeries> series,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Learn(plan, series, transitions: [], progress, cancellationToken);

    /// <summary>The same for a log with stock, which also shows each item's last stock and how old that is.</summary>
    /// <param name="plan">A plan for the adaptive controller.</param>
    /// <param name="series">The items, each once.</param>
    /// <param name="transitions">
    /// Their periods, in order for each item. One that the plan refuses is passed over.
    /// </param>
    /// <param name="progress">Told the share that is done.</param>
    /// <param name="cancellationToken">Abandons the work.</param>
    /// <exception cref="ScenarioException">The plan is for another controller.</exception>
    public static History Learn(
        Plan plan,
        IReadOnlyList<DemandSeries> series,
        IEnumerable<Observation> transitions,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(series);
        EnsureAdaptive(plan);
        var transitionsByKey = transitions.ToLookup(transition => transition.Key);
        var longest = series.MaxBy(item => item.Offset + item.Demand.Count);
        var end = new LogEnd(
            longest?.Offset + longest?.Demand.Count ?? 0,
            longest?.Times is [.., var last] ? last : null
        );
        var items = new ItemHistory[series.Count];
        var done = 0;
        Parallel.For(0, series.Count, new() { CancellationToken = cancellationToken }, index =>
        {
            var item = series[index];
            items[index] = transitionsByKey.Contains(item.Key)
                ? ItemHistory.FromTransitions(plan, item, transitionsByKey[item.Key], end)
                : ItemHistory.FromSales(plan, item, end);
            progress?.Report((double)Interlocked.Increment(ref done) / series.Count);
        });
        return new History(plan, items, end.Time);
    }

    /// <summary>
    /// A key's state at the end of its history, for <see cref="Plan.RestoreController"/>, or null if it has none. Its
    /// live steps may then carry on from the history's, or start again from 0. The first of them is a review.
    /// </summary>
    public byte[]? StateOf(string key) => _items.GetValueOrDefault(key)?.State.ToArray();

    /// <summary>Where a log with stock leaves an item. Null if it has no stock for the log's last period.</summary>
    public StockLevel? StockOf(string key) => _items.GetValueOrDefault(key)?.LastStock;

    /// <summary>What to order at the start of the next period, which is taken to be a review.</summary>
    /// <param name="stock">An item's stock. One with no history is stocked as the log's new items were.</param>
    /// <exception cref="ArgumentException">
    /// The stock is negative with no backorders, or above the item's capacity.
    /// </exception>
    public OrderAdvice Advise(StockLevel stock) => Advise(stock, new AdviceOptions());

    /// <summary>The same in the shop's own measure, or for an order that has been settled otherwise.</summary>
    /// <inheritdoc cref="Advise(StockLevel)" path="/exception"/>
    public OrderAdvice Advise(StockLevel stock, AdviceOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfNegative(options.Order ?? 0, nameof(options));
        var (advisor, request) = Prepare(stock);
        return advisor.Advise(in request, stock, options);
    }

    /// <summary>
    /// The sizes that an item's order may have, for <see cref="OrderLimits"/>. Far from the advice, only some.
    /// </summary>
    /// <param name="stock">Its stock.</param>
    /// <param name="unitCost">
    /// What a unit costs. Under a fill rate, holding it and losing its sale count by that.
    /// </param>
    /// <param name="mostUnits">The largest order that may be wanted, if that is more than the advice.</param>
    /// <inheritdoc cref="Advise(StockLevel)" path="/exception"/>
    public IReadOnlyList<OrderOption> PriceOrders(StockLevel stock, double unitCost, int mostUnits)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(unitCost);
        var (advisor, request) = Prepare(stock);
        return advisor.Price(in request, stock, new OrderPrices(unitCost, mostUnits));
    }

    /// <summary>The periods that <see cref="Advise(StockLevel)"/> covers, one by one.</summary>
    /// <inheritdoc cref="Advise(StockLevel)" path="/*[not(self::summary)]"/>
    public IReadOnlyList<PeriodForecast> Foresee(StockLevel stock)
    {
        var (advisor, request) = Prepare(stock);
        return advisor.Foresee(in request, stock);
    }

    private (ItemAdvisor, Observation) Prepare(StockLevel stock)
    {
        ArgumentNullException.ThrowIfNull(stock);
        var item = _items.GetValueOrDefault(stock.Key);
        var controller = item is null
            ? Plan.CreateController(stock.Key)
            : Plan.RestoreController(stock.Key, item.State);

        // Only where customers wait can more be promised than there is.
        ArgumentOutOfRangeException.ThrowIfNegative(stock.Unavailable, nameof(stock));
        var least = Plan.For(stock.Key).Scenario.Inventory!.Backorders ? int.MinValue : Math.Min(0, stock.OnHand);
        var free = (int)Math.Max((long)stock.OnHand - stock.Unavailable, least);
        var request = Observation.Request(stock.Key, step: 0, free) with
        {
            OnOrder = stock.Orders is { } orders ? Total(orders) : stock.OnOrder ?? 0,
            Due = stock.Orders is null ? stock.Due : null,
            Time = item is null ? _lastTime : null,
        };
        if (controller.Refusal(in request) is { } reason)
        {
            throw new ArgumentException($"The stock of {MessageText.Quote(stock.Key)} cannot be used: {reason}");
        }

        return (new ItemAdvisor(Plan, (AdaptiveController)controller, item), request);
    }

    // Below 0 if any order is, so that it is refused.
    private static int Total(IReadOnlyList<OpenOrder> orders) =>
        (int)Math.Min(ObservationRules.Total([.. orders.Select(order => order.Units)]), int.MaxValue);

    private static void EnsureAdaptive(Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        if (plan.Scenario.LearnsTables)
        {
            throw new ScenarioException(
                "inventory is missing, and a history is one of sales. Use an inventory scenario."
            );
        }

        if (plan.Scenario.Controller.Type != ControllerType.Adaptive)
        {
            throw new ScenarioException(
                $"controller.type is {MessageText.KebabCase(plan.Scenario.Controller.Type)}, but only the adaptive "
                    + "controller learns from a history. Use a scenario that fit has printed."
            );
        }
    }
}
#pragma warning restore RS0026
