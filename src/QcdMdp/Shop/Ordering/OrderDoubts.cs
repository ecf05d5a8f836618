using QcdMdp.Adaptive;
using QcdMdp.Effects;
using QcdMdp.Forecasting;

namespace QcdMdp.Ordering;

/// <summary>What a person may know better than the log does, about one item's order.</summary>
/// <remarks>The constants here choose what is worth a person's time. None changes an order.</remarks>
internal sealed class OrderDoubts(
    AdaptiveController controller,
    ItemHistory? history,
    OrderAdvice advice,
    PeriodWords words
)
{
    /// <summary>A figure is far from another if it is this many times as large.</summary>
    private const double Far = 2;

    /// <summary>A doubt is raised if it is at least this likely.</summary>
    private const double Likely = 0.5;

    /// <summary>And if it puts at least this many units in question.</summary>
    private const double FewestUnitsAtStake = 10;

    /// <summary>A price is worth asking about if it moves demand this many times.</summary>
    private const double NotablePriceEffect = 1.3;

    /// <summary>Late orders are worth asking about once they are this share of what is on order.</summary>
    private const double ShareOverdue = 0.1;

    /// <summary>True if the order is not the controller's own, so that its size needs no explaining here.</summary>
    public bool IsSettled { get; init; }

    /// <summary>True if the zeros at the end of the log are taken for a stock-out.</summary>
    public bool SuspectsStockOut =>
        controller.ChanceOfHiddenStockOut > Likely
        && Belief.UsualLevel.Level * advice.PeriodsCovered >= FewestUnitsAtStake;

    /// <summary>
    /// True if the item is expected to run out, because an order as large as the minimum would not pay.
    /// </summary>
    public bool IsBlockedByMinimum =>
        advice is { Order: 0, StockOutChance: > Likely }
        && !IsSettled
        && HasMinimum
        && advice.UpTo > Position
        && Position + SmallestOrder <= controller.Plan.Shelf.Limit;

    private ref readonly Belief Belief => ref controller.Forecaster.Belief;

    private long Position => (long)advice.OnHand + advice.OnOrder - advice.Overdue;

    private int SmallestOrder => controller.Plan.Shelf.SmallestOrder;

    private bool HasMinimum => controller.Plan.Shelf.MinimumOrder > 1;

    public IEnumerable<string> All() =>
        new[] { LargeOrder(), UnconfirmedChange(), StockOut(), Minimum(), PriceGoesBack(), Overdue() }.OfType<string>();

    private string? LargeOrder()
    {
        var best = BestStretch();
        var waiting = Math.Max(0, -Position);
        if (advice.Order - waiting <= Far * best)
        {
            return null;
        }

        if (best == 0)
        {
            return "it has never sold, so this order is a guess";
        }

        var isMinimum = HasMinimum && advice.Order == SmallestOrder;
        var order = isMinimum ? "the minimum order" : "the order";
        var periods = Math.Min(advice.PeriodsCovered, history!.Series.Demand.Count);
        var stretch = periods == 1 ? words.Period : words.Periods(periods);
        return Invariant($"{order} is more than twice the {words.Quantity(best)} that it sold in its best {stretch}");
    }

    private string? UnconfirmedChange()
    {
        var surprise = Belief[Belief.LikeliestBut(Belief.Usual)];
        var usual = Belief.UsualLevel.Level;
        var isFar = Math.Max(surprise.Level, usual) > Far * Math.Min(surprise.Level, usual);
        var unitsAtStake = Math.Abs(surprise.Level - usual) * advice.PeriodsCovered;
        var isNew = surprise.Age <= ForecastTuning.Alarms.PeriodsToLast;
        if (surprise.Chance < Likely || !isFar || !isNew || unitsAtStake < FewestUnitsAtStake)
        {
            return null;
        }

        return $"sales have been far {(surprise.Level > usual ? "above" : "below")} the usual {words.Rate(usual)} for "
            + $"{words.Periods(surprise.Age)}, and it is too soon to tell whether that will last";
    }

    // Only a calendar can say that a new price will stay.
    private string? PriceGoesBack()
    {
        var effects = controller.Forecaster.Effects;
        var causes = new List<EffectCause>();
        effects.Of(days: default, history?.Series.DriversIn(history.Series.Demand.Count - 1), causes);
        bool IsUnplanned(EffectCause cause) =>
            effects.Plan.Drivers.Any(driver => driver.Name == cause.Name && driver.Column is null);

        return
            causes.Find(cause =>
                cause is { Kind: CauseKind.Price, Factor: > NotablePriceEffect or < 1 / NotablePriceEffect }
                && IsUnplanned(cause)
            )
                is { Name: not null } price
            ? Invariant(
                $"its last price was {Math.Abs(Math.Exp(price.Distance) - 1):0%} "
                    + $"{(price.Distance < 0 ? "below" : "above")} the usual one, and is taken to go back. "
                    + $"If it stays, say so in a calendar"
            )
            : null;
    }

    private string? Overdue() =>
        advice.Overdue >= Math.Max(1, ShareOverdue * advice.OnOrder)
            ? Invariant(
                $"{words.Quantity(advice.Overdue)} of the {words.Quantity(advice.OnOrder)} on order are overdue, "
                    + $"and are not counted on. Ask the supplier, and cancel what will not come"
            )
            : null;

    private string? StockOut() =>
        SuspectsStockOut
            ? "its last zeros are taken for a stock-out, since none is on hand. If it no longer sells, order none"
            : null;

    private string? Minimum() =>
        IsBlockedByMinimum
            ? Invariant(
                $"it will probably run out, but its minimum order of {words.Quantity(SmallestOrder)} is too large "
                    + $"to pay"
            )
            : null;

    // The most that it sold in as many periods in a row as the order covers.
    private long BestStretch()
    {
        var sales = history?.Series.Demand ?? [];
        var (best, total) = (0L, 0L);
        for (var index = 0; index < sales.Count; index++)
        {
            var leaving = index - advice.PeriodsCovered;
            total += (sales[index] ?? 0) - (leaving < 0 ? 0 : sales[leaving] ?? 0);
            best = Math.Max(best, total);
        }

        return best;
    }
}
