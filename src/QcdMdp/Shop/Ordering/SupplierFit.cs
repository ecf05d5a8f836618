using QcdMdp.Inventory;

namespace QcdMdp.Ordering;

/// <summary>
/// What purchase orders teach: each item's lead times, pooled by supplier, and what is still to come.
/// </summary>
/// <example><code>
/// var suppliers = SupplierFit.Learn(purchases, series, scenario);
/// var history = History.Learn(suppliers.Scenario.Plan(), series);
/// var advice = history.Advise(suppliers.WithOpenOrders(new StockLevel("a", OnHand: 30)));
/// </code></example>
public sealed class SupplierFit
{
    private readonly ILookup<string, Purchase> _linesByKey;
    private readonly Dictionary<string, SupplierLesson> _lessonsByKey = [];
    private readonly List<string> _notes = [];
    private readonly PeriodRuler _ruler;
    private readonly PeriodWords _words;

    private SupplierFit(
        IReadOnlyList<Purchase> purchases,
        IReadOnlyList<DemandSeries> series,
        Scenario scenario,
        InventorySettings usual
    )
    {
        _ruler = new PeriodRuler(series);
        _words = new PeriodWords(series.MaxBy(item => item.Demand.Count)?.Times);
        _linesByKey = purchases.ToLookup(line => line.Key);
        var items = new Dictionary<string, InventorySettings>(scenario.Items);
        var linesBySupplier = purchases.ToLookup(line => line.Supplier);

        // An item goes by the supplier that it was last ordered from.
        foreach (
            var keys in _linesByKey.GroupBy(lines => lines.MaxBy(line => line.Ordered)!.Supplier, lines => lines.Key)
        )
        {
            var pooled = new SupplierLesson([.. linesBySupplier[keys.Key]], _ruler);
            var pooledTerms = pooled.Teach(usual);
            _notes.Add(Describe(keys.Key, pooled, pooledTerms));
            var taught = new Dictionary<InventorySettings, InventorySettings>();
            foreach (var key in keys)
            {
                var shelf = items.GetValueOrDefault(key, usual);

                // With no supplier named, items may well have different ones, so the others' lines only stand in for
                // terms.
                var lesson = _lessonsByKey[key] = keys.Key is null
                    ? new SupplierLesson([.. _linesByKey[key]], _ruler)
                    : pooled;
                if (keys.Key is null)
                {
                    var isAssumed = shelf is { LeadTime: 0, LeadTimes: null };
                    items[key] = lesson.Teach(
                        isAssumed
                            ? shelf with
                            {
                                LeadTime = pooledTerms.LeadTime,
                                LeadTimes = pooledTerms.LeadTimes,
                            }
                            : shelf,
                        isAssumed
                    );
                }
                else
                {
                    items[key] = taught[shelf] = taught.GetValueOrDefault(shelf) ?? lesson.Teach(shelf);
                }
            }
        }

        // For an item with neither lines nor a lead time, what all others take is a better guess than none.
        var ofAll = new SupplierLesson(purchases, _ruler).Teach(usual with { LeadTime = 0, LeadTimes = null });
        InventorySettings OrOfAll(InventorySettings shelf) =>
            shelf is { LeadTime: 0, LeadTimes: null }
                ? shelf with
                {
                    LeadTime = ofAll.LeadTime,
                    LeadTimes = ofAll.LeadTimes,
                }
                : shelf;
        var inventory = OrOfAll(usual);

        Scenario = scenario with
        {
            Inventory = inventory,
            Items = items.ToDictionary(
                item => item.Key,
                item => _linesByKey.Contains(item.Key) ? item.Value : OrOfAll(item.Value)
            ),
        };
    }

    /// <summary>The scenario, with the lead times of each item that has been bought.</summary>
    public Scenario Scenario { get; }

    /// <summary>What was learned, a sentence for each supplier.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Learns from purchases as they stand at the end of a log.</summary>
    /// <param name="purchases">The lines, past and open.</param>
    /// <param name="series">The log's items, whose dates say what a period is and when it is now.</param>
    /// <param name="scenario">The terms. A lead time in them counts for one order.</param>
    /// <exception cref="ScenarioException">
    /// The scenario is not for inventory, or the log is not by day, week or month.
    /// </exception>
    public static SupplierFit Learn(
        IReadOnlyList<Purchase> purchases,
        IReadOnlyList<DemandSeries> series,
        Scenario scenario
    )
    {
        ArgumentNullException.ThrowIfNull(purchases);
        ArgumentNullException.ThrowIfNull(series);
        ArgumentNullException.ThrowIfNull(scenario);
        var usual = scenario.Inventory
            ?? throw new ScenarioException(
                "inventory is missing, and purchases are for a shelf. Use an inventory scenario."
            );
        return new SupplierFit(purchases, series, scenario, usual);
    }

    /// <summary>
    /// An item's stock with its open lines. What it has on order beyond those is taken to be halfway here.
    /// </summary>
    public StockLevel WithOpenOrders(StockLevel stock)
    {
        ArgumentNullException.ThrowIfNull(stock);
        var shelf = Scenario.Items.GetValueOrDefault(stock.Key, Scenario.Inventory!);
        var promise = _lessonsByKey.GetValueOrDefault(stock.Key)?.Promise ?? shelf.UsualLeadTime;
        var orders = _linesByKey[stock.Key]
            .Where(line => line.UnitsOpen > 0)
            .Select(line => Open(line, Math.Min(promise, shelf.UsualLeadTime)))
            .ToList();
        if (orders is [])
        {
            return stock is { OnOrder: null, Due: null } ? stock with { OnOrder = 0 } : stock;
        }

        var stated = stock.OnOrder ?? ObservationRules.Total(stock.Due ?? []);
        if (stated - orders.Sum(order => (long)order.Units) is var undated and > 0)
        {
            orders.Add(new OpenOrder((int)undated, Age: (shelf.UsualLeadTime + 1) / 2));
        }

        return stock with
        {
            Orders = orders,
        };
    }

    /// <summary>Says that an item's supplier has become slower, and since when. Null if it has not.</summary>
    public string? SlowdownOf(string key) =>
        _lessonsByKey.GetValueOrDefault(key)?.Slowdown(_words) is { } slowdown
            ? $"its supplier has slowed: {slowdown}"
            : null;

    // A line that is due later than this supplier's usually are counts as that much younger.
    private OpenOrder Open(Purchase line, int usualPromise) =>
        line switch
        {
            { Received: { } received } when !(line.Due > received) => new(
                line.UnitsOpen,
                Math.Max(0, _ruler.Between(received, _ruler.Now) - 1)
            )
            {
                IsRest = true,
            },
            { Due: { } due } => new(line.UnitsOpen, usualPromise - _ruler.Between(_ruler.Now, due)),
            _ => new(line.UnitsOpen, _ruler.Between(line.Ordered, _ruler.Now)),
        };

    private string Describe(string? supplier, SupplierLesson lesson, InventorySettings terms)
    {
        var orders = supplier is null ? "Orders" : $"Orders from {MessageText.Quote(supplier)}";
        var slowdown = lesson.Slowdown(_words) is { } change ? $" It has slowed: {change}." : "";
        if (lesson.Deliveries == 0)
        {
            return $"{orders} show no lead time, since none has a recent date of receipt.{slowdown}";
        }

        var leadTime = _words.Periods(terms.UsualLeadTime);
        var spread = terms.LeadTimes is { } chances
            ? Invariant($"about {leadTime}, and {chances.Sum():0%} come")
            : leadTime;
        return Invariant($"{orders} take {spread} (deliveries: {lesson.Deliveries:N0}).{slowdown}");
    }
}
