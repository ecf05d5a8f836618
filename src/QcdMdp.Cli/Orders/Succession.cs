using QcdMdp.Calendars;
using QcdMdp.Inventory;
using QcdMdp.Logs.Stock;
using QcdMdp.Ordering;

namespace QcdMdp.Cli.Orders;

/// <summary>The items that replace others. The last of a line has the sales and the stock of them all.</summary>
internal sealed class Succession
{
    private readonly StockList? _stock;
    private readonly Dictionary<string, string> _successors = [];
    private readonly ILookup<string, string> _predecessors;

    /// <exception cref="UsageException">An item has two successors, or items replace each other.</exception>
    public Succession(StockList? stock)
    {
        _stock = stock;
        foreach (var key in stock?.Levels.Select(level => level.Key).Concat(stock.Discontinued) ?? [])
        {
            if (stock!.ItemOf(key)!.Replaces is { } old && !_successors.TryAdd(old, key))
            {
                throw new UsageException(
                    $"Both {MessageText.Quote(_successors[old])} and {MessageText.Quote(key)} replace "
                        + $"{MessageText.Quote(old)} in the stock list. "
                        + "Keep the one that takes over its sales."
                );
            }
        }

        _predecessors = _successors.Keys.ToLookup(HeirOf);
    }

    public bool IsReplaced(string key) => _successors.ContainsKey(key);

    public IEnumerable<string> PredecessorsOf(string key) => _predecessors[key];

    /// <summary>The item that stands for one today, which for most is itself.</summary>
    public string HeirOf(string key)
    {
        var heir = key;
        for (var steps = 0; _successors.TryGetValue(heir, out var successor); steps++)
        {
            heir =
                steps < _successors.Count
                    ? successor
                    : throw new UsageException(
                        $"{MessageText.Quote(heir)} replaces itself in the stock list, or an item that replaces "
                            + $"it. Remove one."
                    );
        }

        return heir;
    }

    public IReadOnlyList<DemandSeries> Join(IReadOnlyList<DemandSeries> series) =>
        [
            .. series
                .GroupBy(item => HeirOf(item.Key))
                .Select(line => line.OrderBy(item => item.Key == line.Key).Aggregate(Add) with { Key = line.Key }),
        ];

    /// <summary>An item's stock with that of the items which it replaces, and with what those have coming.</summary>
    public StockLevel WithInherited(StockLevel own, Func<StockLevel, StockLevel> withOrders) =>
        PredecessorsOf(own.Key)
            .Select(key => _stock!.LevelOf(key))
            .OfType<StockLevel>()
            .Select(withOrders)
            .Aggregate(own, Add);

    private static StockLevel Add(StockLevel own, StockLevel old)
    {
        var sum = own with
        {
            OnHand = int.CreateSaturating((long)own.OnHand + old.OnHand),
            Unavailable = int.CreateSaturating((long)own.Unavailable + old.Unavailable),
        };
        var coming = Coming(old);

        // What the old item has coming is taken to come when the new one's does, or else soon.
        return (coming, own) switch
        {
            (0, _) => sum,
            (_, { Orders: { } orders }) => sum with
            {
                Orders = [.. orders, .. old.Orders ?? [new OpenOrder(coming, Age: 1)]],
            },
            (_, { Due: [var next, ..] due }) => sum with { Due = [next + coming, .. due.Skip(1)] },
            _ when Coming(own) == 0 => sum with { OnOrder = old.OnOrder, Due = old.Due, Orders = old.Orders },
            _ => sum with { OnOrder = own.OnOrder + coming },
        };
    }

    public static int Coming(StockLevel level) =>
        level.Orders?.Sum(order => order.Units) ?? level.Due?.Sum() ?? level.OnOrder ?? 0;

    /// <summary>
    /// Two items' sales as one. Where both say something of a period that does not add up, the later's holds.
    /// </summary>
    private static DemandSeries Add(DemandSeries old, DemandSeries later)
    {
        var first = Math.Min(old.Offset, later.Offset);
        var periods = Enumerable
            .Range(first, Math.Max(old.Offset + old.Demand.Count, later.Offset + later.Demand.Count) - first)
            .ToList();
        T? In<T>(DemandSeries item, IReadOnlyList<T>? values, int period)
            where T : struct =>
            values is not null && period - item.Offset is >= 0 and var index && index < values.Count
                ? values[index]
                : null;
        int? Sold(DemandSeries item, int period) => item.Demand.ElementAtOrDefault(period - item.Offset);
        bool RanOut(DemandSeries item, DemandSeries other, int period) =>
            In(item, item.InStock, period) == false
            && In(other, other.InStock, period) != true
            && !(Sold(other, period) > 0);

        // A period between the two has no date of its own. Its demand is not known either, so it is left out.
        periods.RemoveAll(period =>
            old.Times is not null && (In(old, old.Times, period) ?? In(later, later.Times, period)) is null
        );
        var inStock = periods.ConvertAll(period => !RanOut(old, later, period) && !RanOut(later, old, period));
        var demand = periods.ConvertAll(period =>
            Sold(old, period) + Sold(later, period) ?? Sold(old, period) ?? Sold(later, period)
        );
        return new(later.Key, demand)
        {
            Offset = periods[^1] + 1 - periods.Count,
            Times = old.Times is null
                ? null
                : periods.ConvertAll(period => (In(later, later.Times, period) ?? In(old, old.Times, period))!.Value),
            Closed = periods.ConvertAll(period =>
                In(later, later.Closed, period) ?? In(old, old.Closed, period) ?? false
            ),
            InStock = inStock,
            StockOuts = inStock.Count(isInStock => !isInStock),
            Drivers = [.. old.Drivers.Zip(later.Drivers, JoinDriver)],
        };

        DriverSeries JoinDriver(DriverSeries ofOld, DriverSeries ofLater) =>
            ofLater with
            {
                Values = periods.ConvertAll(period =>
                    In(later, ofLater.Values, period) is { } value and not double.NaN
                        ? value
                        : In(old, ofOld.Values, period) ?? double.NaN
                ),
            };
    }
}
