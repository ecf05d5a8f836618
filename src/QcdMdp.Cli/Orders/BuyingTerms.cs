using QcdMdp.Inventory;
using QcdMdp.Logs.Stock;

namespace QcdMdp.Cli.Orders;

/// <summary>Joins what the scenario, the stock list and the list of suppliers say of how each item is bought.</summary>
/// <param name="stock">The stock list, if there is one.</param>
/// <param name="suppliers">The list of suppliers, likewise.</param>
/// <param name="calendar">The days after the log, if it has dates.</param>
internal sealed class BuyingTerms(StockList? stock, SupplierList? suppliers, OrderCalendar? calendar)
{
    // Lists spell one supplier in several cases, and its first spelling stands for all.
    private readonly HashSet<string> _spellings = new(
        [
            .. suppliers?.Suppliers.Select(terms => terms.Name) ?? [],
            .. ItemsOf(stock).Select(item => item.Supplier).OfType<string>(),
        ],
        StringComparer.OrdinalIgnoreCase
    );

    private Scenario? _asGiven;

    /// <summary>
    /// The scenario with each item's lead time and with the time until its next order. An item's own terms come before
    /// its supplier's, and those before the flags.
    /// </summary>
    public Scenario ApplyTo(Scenario scenario, IEnumerable<string> keys)
    {
        _asGiven = scenario;
        if (scenario.Inventory is not { } usual)
        {
            return scenario;
        }

        var items = new Dictionary<string, InventorySettings>(scenario.Items);
        foreach (var key in keys)
        {
            var shelf = items.GetValueOrDefault(key, usual);
            if (TermsOf(key)?.LeadTime is { } leadTime && shelf.LeadTime == usual.LeadTime)
            {
                items[key] = shelf with { LeadTime = leadTime, LeadTimes = null };
            }
        }

        scenario = scenario with { Items = items };
        items = new(stock?.ApplyTo(scenario).Items ?? items);
        foreach (var key in keys)
        {
            var shelf = items.GetValueOrDefault(key, usual);
            if (DayOf(key)?.PeriodsToNext is { } periods)
            {
                // An item that is ordered less often than it could be keeps its own period.
                var own = shelf.ReviewPeriod == usual.ReviewPeriod ? 0 : shelf.ReviewPeriod;
                items[key] = shelf with { ReviewPeriod = Math.Max(periods, own), ReviewDay = null };
            }
        }

        return scenario with
        {
            Items = items,
        };
    }

    public StockItem ItemOf(string key, InventorySettings shelf)
    {
        var item = stock?.ItemOf(key) ?? new();
        return item with
        {
            Supplier = item.Supplier is { } name && _spellings.TryGetValue(name, out var spelling) ? spelling : null,
            UnitCost = item.UnitCost ?? (shelf.UnitCost > 0 ? shelf.UnitCost : null),
        };
    }

    public OrderDay? DayOf(string key)
    {
        var shelf = _asGiven?.Items.GetValueOrDefault(key) ?? _asGiven?.Inventory;
        return calendar?.NextOrder(TermsOf(key)?.OrderDays ?? [], stock?.ItemOf(key)?.ReviewDay ?? shelf?.ReviewDay);
    }

    public IEnumerable<string> Warnings()
    {
        var items = ItemsOf(stock);
        if (
            calendar is null
            && (
                items.Exists(item => item.ReviewDay is not null)
                || suppliers?.Suppliers.Any(terms => terms.OrderDays.Count > 0) == true
            )
        )
        {
            yield return "The log has no dates, so order days cannot be used. Every item is taken to be ordered now.";
        }

        if (suppliers is null)
        {
            yield break;
        }

        var named = items
            .Select(item => item.Supplier)
            .OfType<string>()
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .ToList();
        if (named is [])
        {
            yield return "No item names its supplier, so --suppliers has no effect. "
                + "Give the stock list a column supplier.";
        }
        else if (named.FindAll(name => suppliers.Find(name) is null) is [_, ..] unlisted)
        {
            yield return "These suppliers are not in the list of suppliers, and so have no days and no minimum: "
                + $"{OrderWarnings.Listed(unlisted)}.";
        }
    }

    private static List<StockItem> ItemsOf(StockList? list) =>
        list is null ? [] : [.. list.Levels.Select(level => list.ItemOf(level.Key)!)];

    private SupplierTerms? TermsOf(string key) =>
        stock?.ItemOf(key)?.Supplier is { } name ? suppliers?.Find(name) : null;
}
