using QcdMdp.Inventory;
using QcdMdp.Suppliers;

namespace QcdMdp.Ordering;

/// <summary>What one supplier's purchase lines say of its lead time.</summary>
internal sealed class SupplierLesson
{
    private readonly List<PastOrder> _before = [];
    private readonly List<PastOrder> _orders;

    public SupplierLesson(IReadOnlyList<Purchase> lines, PeriodRuler ruler)
    {
        int[] promises =
        [
            .. lines
                .Where(line => line.Due >= line.Ordered)
                .Select(line => ruler.Between(line.Ordered, line.Due!.Value))
                .Order(),
        ];
        Promise = promises is [] ? null : Math.Min(promises[promises.Length / 2], InventorySettings.MaxLeadTime);

        PastOrder Past(Purchase line)
        {
            // A line that was planned further ahead than is usual is not slow for that.
            var extra = line.Due is { } due ? Math.Max(0, ruler.Between(line.Ordered, due) - (Promise ?? 0)) : 0;
            var periods = ruler.Between(line.Ordered, line.Received ?? ruler.Now) - extra;
            return new PastOrder(line.Ordered, Math.Max(0, periods), HasCome: line.Received is not null);
        }

        // Lines that were ordered and came together are one delivery. One closed with no date says nothing.
        _orders =
        [
            .. lines
                .Where(line => line.Received is not null || line.UnitsOpen > 0)
                .Select(Past)
                .Distinct()
                .OrderBy(order => order.Placed),
        ];
        if (PastOrders.FindSlowdown(_orders) is { } first)
        {
            (_before, _orders) = (_orders[..first], _orders[first..]);
        }
    }

    /// <summary>The median time from an order to its due date, if lines have one.</summary>
    public int? Promise { get; }

    /// <summary>The deliveries that it rests on.</summary>
    public int Deliveries => _orders.Count(order => order.HasCome);

    /// <summary>Says since when it has been slower, if it has.</summary>
    public string? Slowdown(PeriodWords words)
    {
        static double MeanOf(List<PastOrder> orders) =>
            orders.Where(order => order.HasCome).Average(order => order.Periods);
        if (_before is [])
        {
            return null;
        }

        var now =
            Deliveries == 0
                ? "none has come"
                : Invariant($"they have taken {words.Periods((int)Math.Round(MeanOf(_orders)))}");
        return Invariant(
            $"orders used to take {words.Periods((int)Math.Round(MeanOf(_before)))}, "
                + $"and since {_orders[0].Placed:yyyy-MM-dd} {now}"
        );
    }

    /// <summary>An item's terms, with the lead times that are now to be expected.</summary>
    /// <param name="shelf">Its terms as they were given.</param>
    /// <param name="isAssumed">True if the lead times among them are only those of other items.</param>
    public InventorySettings Teach(InventorySettings shelf, bool isAssumed = false)
    {
        var hasNoLeadTime = shelf is { LeadTime: 0, LeadTimes: null };
        var promised = hasNoLeadTime || isAssumed ? Promise : null;
        shelf =
            promised is { } leadTime && (hasNoLeadTime || Deliveries == 0)
                ? shelf with
                {
                    LeadTime = leadTime,
                    LeadTimes = null,
                }
                : shelf;
        if (Deliveries == 0 && _before is [])
        {
            return shelf;
        }

        // One that has always taken the same time is planned for as punctual, unless too few orders speak against the
        // terms.
        const int FewestToOverrule = 3;
        var usual = _orders.Max(order => order.Periods);
        var isPunctual = Deliveries > 0 && _orders.TrueForAll(order => !order.HasCome || order.Periods == usual);
        var isBorneOut = Deliveries >= FewestToOverrule || (shelf.LeadTimes is null && shelf.LeadTime == usual);
        if (isPunctual && isBorneOut && usual <= InventorySettings.MaxLeadTime)
        {
            return shelf with { LeadTime = usual, LeadTimes = null };
        }

        var isOutdated = _before is not [] || (hasNoLeadTime && promised is null);
        var weight = isOutdated ? 0 : SupplierTuning.WeightOfPromise;
        return shelf with
        {
            LeadTimes = PastOrders.Chances(_orders, isOutdated ? [] : new SupplierPlan(shelf).Chances, weight),
        };
    }
}
