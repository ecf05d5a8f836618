using QcdMdp.Inventory;
using QcdMdp.Logs;
using QcdMdp.Logs.Stock;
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

    public required SupplierList? Terms { get; init; }

    public List<SupplierOrder> BySupplier => field ??= SupplierOrder.Of(Lines);

    public bool HasSuppliers => Lines.Any(line => line.Item.Supplier is not null);

    public bool HasCosts => Lines.Any(line => line.Item.UnitCost is not null);

    public bool HasUnits => Lines.Any(line => line.Unit != new ShopUnit());

    /// <summary>"day", "week" or "month", or else "period".</summary>
    public string Period => LogDates.PeriodName(Log);

    /// <summary>The lines to check come first, and then those with something to order.</summary>
    public IEnumerable<OrderLine> OrdersFirst =>
        Lines.OrderByDescending(line => (line.Advice.Check.Count > 0, line.Advice.Order > 0));

    /// <summary>The answer in a sentence or two.</summary>
    public string Headline
    {
        get
        {
            // Kilograms and pieces do not add up.
            var units = Lines.Sum(line => (long)line.Advice.Order);
            var amount = Lines.Any(line => line.Unit.Size != 1) ? "" : $"{Counted(units, "unit")}, for ";
            var from = HasSuppliers ? $", from {Counted(BySupplier.Count, "supplier")}" : "";
            var worth = HasCosts ? $", worth {SupplierOrder.Money(Lines.Sum(line => line.Value))}" : "";
            var items = Lines.Count(line => line.Advice.Order > 0);
            var toCheck = Lines.Count(line => line.Advice.Check.Count > 0);
            var answer =
                units == 0
                    ? "Nothing needs to be ordered."
                    : Invariant($"Order {amount}{items:N0} of {Counted(Lines.Count, "item")}{from}{worth}.");
            return toCheck == 0 ? answer : $"{answer} Check {Counted(toCheck, "line")} first.";
        }
    }
}
