using QcdMdp.Inventory;
using QcdMdp.Logs;
using QcdMdp.Ordering;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.Orders;

/// <summary>The advice for every item, with what it rests on.</summary>
internal sealed record PurchaseOrder
{
    /// <summary>In the order of the stock list.</summary>
    public required IReadOnlyList<OrderLine> Lines { get; init; }

    public required History History { get; init; }

    public Plan Plan => History.Plan;

    public required IReadOnlyList<DemandSeries> Series { get; init; }

    public required LogSummary Log { get; init; }

    /// <summary>How the stock list was read, and what was learned.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>What to look into before the order is sent.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The lines to check come first, and then those with something to order.</summary>
    public IEnumerable<OrderLine> OrdersFirst =>
        Lines.OrderByDescending(line => (line.Advice.Check.Count > 0, line.Advice.Order > 0));

    /// <summary>The answer in a sentence or two.</summary>
    public string Headline
    {
        get
        {
            var units = Lines.Sum(line => (long)line.Advice.Order);
            var items = Lines.Count(line => line.Advice.Order > 0);
            var toCheck = Lines.Count(line => line.Advice.Check.Count > 0);
            var answer =
                units == 0
                    ? "Nothing needs to be ordered."
                    : Invariant($"Order {Counted(units, "unit")}, for {items:N0} of {Counted(Lines.Count, "item")}.");
            return toCheck == 0 ? answer : $"{answer} Check {Counted(toCheck, "line")} first.";
        }
    }
}

/// <param name="Advice">What to order of an item.</param>
/// <param name="Name">What the stock list calls it, beside its key.</param>
/// <param name="Stock">The stock that the advice is for.</param>
internal sealed record OrderLine(OrderAdvice Advice, string? Name, StockLevel Stock);
