using QcdMdp.Cli.Terminal;
using QcdMdp.Logs.Stock;
using QcdMdp.Ordering;
using static QcdMdp.Cli.Orders.SupplierOrder;

namespace QcdMdp.Cli.Orders;

/// <summary>Fits an order's lines to their suppliers' minimums and to a budget, and says what it has done.</summary>
/// <param name="history">Prices each line's sizes.</param>
/// <param name="advisor">Restates a line that has changed.</param>
/// <param name="suppliers">Their minimums.</param>
/// <param name="budget">The most that the whole order may be worth.</param>
internal sealed class OrderFitter(History history, LineAdvisor advisor, SupplierList? suppliers, double? budget)
{
    private const double HalfACent = 0.005;

    public List<string> Warnings { get; } = [];

    /// <exception cref="UsageException">There is a budget, and something to order has no cost.</exception>
    public OrderLine[] Fit(OrderLine[] lines)
    {
        var unpriced = lines.Where(line => line is { Advice.Order: > 0, Item.UnitCost: null }).ToList();
        if (budget is not null && unpriced.Count > 0)
        {
            throw new UsageException(
                $"--budget needs the cost of all that is ordered, and these have none: "
                    + $"{OrderWarnings.Listed(unpriced.ConvertAll(line => line.Advice.Key))}. Give the stock list "
                    + $"a unitCost for each."
            );
        }

        var groups = lines
            .Where(line => line.IsOpen)
            .GroupBy(line => line.Item.Supplier)
            .Select(group => new Group(
                group.Key,
                group.Key is null ? 0 : suppliers?.Find(group.Key)?.MinimumValue ?? 0,
                [.. group.Where(line => line.Item.UnitCost is not null)]
            ))
            .ToList();
        var ofUnknownValue = groups.FindAll(group =>
            group.IsShort && unpriced.Exists(line => line.Item.Supplier == group.Supplier)
        );
        Warnings.AddRange(
            ofUnknownValue.Select(group =>
                $"{group.Name} may be under its minimum of {Money(group.Minimum)}. Its order is left as it is, "
                + "since not all of its items have a unitCost."
            )
        );
        groups.RemoveAll(group => group.Value == 0 || ofUnknownValue.Contains(group));

        var changes = Choose(groups.FindAll(group => group.IsShort), double.PositiveInfinity);
        var value = groups.Sum(group => group.Value) + changes.Sum(change => change.Value - change.Line.Value!.Value);
        var isCut = value > budget + HalfACent;
        if (isCut)
        {
            changes = Choose(groups, budget!.Value);
            Warnings.Add(DescribeCut(value, changes));
        }

        var restated = changes
            .GroupBy(change => change.Group)
            .SelectMany(ofGroup => Explain(ofGroup.Key, [.. ofGroup], isCut))
            .ToList()
            .AsParallel()
            .Select(change => advisor.Restate(change.Line, change.Units, change.Why))
            .ToDictionary(line => line.Advice.Key);
        return Array.ConvertAll(lines, line => restated.GetValueOrDefault(line.Advice.Key, line));
    }

    private static string DescribeCut(double before, List<Change> changes)
    {
        var demand = changes.Sum(change => change.Chosen.Demand);
        string Served(Func<Change, OrderOption> option) =>
            Invariant($"{1 - (changes.Sum(change => option(change).Lost) / demand):0.0%}");
        var smaller = Screen.Counted(changes.Count(change => change.Chosen.Units < change.Line.Advice.Order), "line");
        var after = changes.Sum(change => change.Value);
        return $"The budget cuts the order from {Money(before)} to {Money(after)}, in {smaller}. "
            + (
                demand > 0
                    ? $"Until their next delivery, these suppliers' items should serve "
                        + $"{Served(change => change.Chosen)} of demand in place of {Served(change => change.Advised)}."
                    : ""
            );
    }

    private List<Change> Choose(List<Group> groups, double most)
    {
        var purchase = groups.ConvertAll(group => new SupplierLines(
            group.Minimum,
            [.. group.Lines.AsParallel().AsOrdered().Select(line => Price(line, group.Minimum))]
        ));
        var chosen = OrderLimits.Choose(purchase, most);
        return
        [
            .. from g in Enumerable.Range(0, groups.Count)
            from line in groups[g].Lines.Index()
            let advised = purchase[g].Lines[line.Index].Options.First(option => option.Units == line.Item.Advice.Order)
            select new Change(groups[g], line.Item, advised, chosen[g][line.Index]),
        ];
    }

    // No line needs to be larger than what meets the minimum alone. One that a person must check is not made larger.
    private PurchaseLine Price(OrderLine line, double minimum)
    {
        var cost = line.Item.UnitCost!.Value;
        var mostUnits =
            line.Advice.Check.Count > 0 ? 0 : (int)Math.Min(ObservationRules.MaxUnits, Math.Ceiling(minimum / cost));
        return new(cost, line.Advice.Order, history.PriceOrders(line.Stock!, cost, mostUnits));
    }

    private IEnumerable<(OrderLine Line, int Units, string Why)> Explain(Group group, List<Change> changes, bool isCut)
    {
        var value = changes.Sum(change => change.Value);
        var waits = value == 0 && group.Minimum > 0;
        var later = group.Lines[0].Day?.Following is { } day ? Invariant($"{day:dddd d MMMM}") : "the next order";
        if (waits)
        {
            var cause = isCut
                ? "The budget is better spent on others than on reaching that"
                : "Adding to it would cost more than waiting";
            Warnings.Add(
                $"{group.Name} waits until {later}. Its order would be worth {Money(group.Value)}, and its minimum "
                    + $"is {Money(group.Minimum)}. {cause}."
            );
        }
        else if (group.IsShort)
        {
            Warnings.Add(
                $"The order for {group.Name} is raised from {Money(group.Value)} to {Money(value)}, to reach its "
                    + $"minimum of {Money(group.Minimum)}. That costs less than waiting until {later}."
            );
        }

        foreach (var (_, line, advised, chosen) in changes.Where(change => change.Chosen.Units != change.Advised.Units))
        {
            var needed = line.Unit.Describe(advised.Units);
            var why =
                waits ? $"{needed} would do, but its supplier's minimum is not reached"
                : chosen.Units > advised.Units ? $"raised from {needed} to reach its supplier's minimum"
                : $"cut from {needed} for the budget";
            yield return (line, chosen.Units, why);
        }
    }

    /// <summary>One supplier's lines that may be ordered today and have a cost.</summary>
    private sealed record Group(string? Supplier, double Minimum, List<OrderLine> Lines)
    {
        public string Name => MessageText.Quote(Supplier);

        public double Value { get; } = Lines.Sum(line => line.Value!.Value);

        public bool IsShort => Value < Minimum - HalfACent;
    }

    private sealed record Change(Group Group, OrderLine Line, OrderOption Advised, OrderOption Chosen)
    {
        public double Value => Chosen.Units * Line.Item.UnitCost!.Value;
    }
}
