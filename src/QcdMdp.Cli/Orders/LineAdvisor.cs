using QcdMdp.Cli.Terminal;
using QcdMdp.Logs;
using QcdMdp.Ordering;

namespace QcdMdp.Cli.Orders;

/// <summary>
/// Makes an item's line from its history and from all that the files say of it. Any thread may use it.
/// </summary>
internal sealed class LineAdvisor(History history, Log log, BuyingTerms terms, Succession succession)
{
    /// <summary>An item that is not ordered is marked once it is likelier than not to run out.</summary>
    private const double NotableRisk = 0.5;

    private readonly LogSummary _summary = log.Summary;
    private readonly ShopUnit _unit = ShopWords.Of(log).Unit;
    private readonly HashSet<string> _sellingSites =
    [
        .. log.Series()
            .Where(item => item.Demand.Any(units => units > 0))
            .Select(item => item.Key.Split('/')[0].ToUpperInvariant()),
    ];

    public required OrderCalendar? Calendar { get; init; }

    public required SupplierFit? Purchases { get; init; }

    /// <summary>The sites that have stock. One that has none yet is a new shop, and its items are new items.</summary>
    public required IReadOnlySet<string> StockedSites { get; init; }

    public OrderLine Advise(StockLevel own)
    {
        var item = terms.ItemOf(own.Key, history.Plan.For(own.Key).Scenario.Inventory!);
        var unit = _unit with { Name = item.Unit ?? _unit.Name };
        if (succession.IsReplaced(own.Key))
        {
            return new(
                NoAdvice(own, $"replaced by {MessageText.OneLine(succession.HeirOf(own.Key))}, which counts its stock"),
                item,
                Stock: null
            )
            {
                Unit = unit,
            };
        }

        if (
            item.Site is { } site
            && StockedSites.Contains(site)
            && !_sellingSites.Contains(site.Split('/')[0].ToUpperInvariant())
        )
        {
            var doubt =
                $"{MessageText.OneLine(site)} has stock and no sales, as a warehouse has. Order for it by what its "
                + $"shops need";
            return new(
                NoAdvice(own, "no advice, since the log has no sales at this site") with
                {
                    Check = [doubt],
                },
                item,
                Stock: null
            )
            {
                Unit = unit,
            };
        }

        var stock = succession.WithInherited(own, level => Purchases?.WithOpenOrders(level) ?? level);
        var line = new OrderLine(NoAdvice(own, ""), item, stock) { Unit = unit, Day = terms.DayOf(own.Key) };
        return line.Day is { IsDue: false } day
            ? Restate(line, order: 0, Invariant($"it is next ordered on {day.Date:dddd d MMMM}"))
            : Restate(line, order: null, why: null);
    }

    /// <summary>A line with the controller's own order, or with one that has been settled otherwise.</summary>
    public OrderLine Restate(OrderLine line, int? order, string? why)
    {
        var (stock, asRead) = (line.Stock!, line.Advice);
        var advice = history.Advise(stock, new() { Unit = line.Unit, Order = order });
        var predecessors = succession.PredecessorsOf(stock.Key).Select(key => MessageText.OneLine(key)).ToList();
        var heritage = predecessors is []
            ? null
            : $"with the sales of {string.Join(" and ", predecessors)}"
                + (
                    stock.OnHand > asRead.OnHand
                        ? $", and {line.Unit.Describe(stock.OnHand - asRead.OnHand)} left of that"
                        : ""
                );
        var restated = line with
        {
            Advice = advice with
            {
                OnHand = asRead.OnHand,
                OnOrder = predecessors is [] ? advice.OnOrder : asRead.OnOrder,
                Reason = string.Join("; ", new[] { advice.Reason, heritage, why }.OfType<string>()),
            },
            Delivery = line.Day is { } day ? Calendar!.Arrival(day.Date, advice.LeadTime) : null,
        };
        var isLeftShort = order == 0 && restated.Risk > NotableRisk;
        string?[] doubts =
        [
            isLeftShort ? "it will probably run out before a later order can come" : null,
            _summary.RejectedByKey.TryGetValue(stock.Key, out var rows)
                ? $"{Screen.Counted(rows, "row")} of it in the log could not be read, so it may sell more than it seems"
                : null,
            Purchases?.SlowdownOf(stock.Key),
            stock.OnOrder < advice.OnOrder && predecessors is []
                ? $"the stock list has {line.Unit.Describe(stock.OnOrder.Value)} on order, but its open purchases "
                    + $"come to {line.Unit.Describe(advice.OnOrder)}, and those are used"
                : null,
        ];
        return restated with
        {
            Advice = restated.Advice with { Check = [.. advice.Check, .. doubts.OfType<string>()] },
        };
    }

    private static OrderAdvice NoAdvice(StockLevel stock, string reason) =>
        new()
        {
            Key = stock.Key,
            Order = 0,
            OnHand = stock.OnHand,
            OnOrder = Succession.Coming(stock),
            UpTo = 0,
            Forecast = 0,
            ForecastLow = 0,
            ForecastHigh = 0,
            PeriodsCovered = 0,
            CoveredDemand = 0,
            StockOutChance = 0,
            EarlyStockOutChance = 0,
            Mode = Mode.Nominal,
            Reason = reason,
        };
}
