using QcdMdp.Adaptive;
using QcdMdp.Effects;
using QcdMdp.Forecasting;
using QcdMdp.Hindsight;
using QcdMdp.Inventory;

namespace QcdMdp.Ordering;

/// <summary>
/// A few plain words on one item's order: first its demand, then anything odd about the order's size.
/// </summary>
internal sealed class OrderReason(
    Plan plan,
    AdaptiveController controller,
    ItemHistory? history,
    OrderAdvice advice,
    OrderDoubts doubts,
    PeriodWords words
)
{
    /// <summary>A change older than this many periods is no longer news: a quarter of a year of days.</summary>
    private const int RecentPeriods = 90;

    /// <summary>A season is mentioned where it moves the order's demand by this share.</summary>
    private const double NotableSeason = 0.2;

    /// <summary>A run with no sale is mentioned from this length on.</summary>
    private const int NotableQuiet = 14;

    /// <summary>A stock-out before the delivery is mentioned once it is likelier than not.</summary>
    private const double NotableChance = 0.5;

    /// <summary>A change this close to the learned level, as a share of the step, is the one in force.</summary>
    private const double MostDisagreement = 0.5;

    /// <summary>A surprise that has held for this many periods is told as a change, with its date.</summary>
    private const int PeriodsToDate = 5;

    private const int DaysInYear = 365;

    private readonly InventorySettings _shelf = controller.Plan.Shelf;
    private readonly double _level = controller.Forecaster.Belief.UsualLevel.Level;

    public string Text() => string.Join("; ", Clauses().OfType<string>());

    private IEnumerable<string?> Clauses() =>
        [
            Demand(),
            SoldOut(),
            Season(),
            .. new EffectReason(controller.Forecaster, advice.PeriodsCovered, words).Clauses(),
            Waiting(),
            doubts.IsSettled ? null : Size(),
            Warning(),
        ];

    private string Demand()
    {
        ref readonly var belief = ref controller.Forecaster.Belief;
        if (history is null || belief.UsualLevel.IsEmpty)
        {
            return plan.Scenario.Learned?.Prior is null
                ? "a new item, and too few others to judge it by"
                : "a new item, stocked as other new items were";
        }

        if (advice.Mode == Mode.Probe)
        {
            var soldOut = belief.FloorsInARow;
            return soldOut > 0
                ? $"a trial order: it has been sold out for {words.Periods(soldOut)}"
                : "a trial order: an empty shelf would not show whether it sells again";
        }

        if (history.PeriodsUnseen > 0)
        {
            return $"about {words.Rate(_level)}, but the log has no figure for its last "
                + $"{words.Periods(history.PeriodsUnseen)}";
        }

        var quiet = history.Series.Demand.Reverse().TakeWhile(units => units == 0).Count();
        if (doubts.SuspectsStockOut)
        {
            return $"about {words.Rate(_level)}, and probably sold out for the last {words.Periods(quiet)}";
        }

        if (quiet >= NotableQuiet)
        {
            return $"no sale for {words.Periods(quiet)}";
        }

        var change =
            belief.Leader == Belief.Usual || belief[belief.Leader].Age >= PeriodsToDate
                ? RecentChange(history.Series)
                : null;
        if (change is not null && belief.Leader != Belief.Usual)
        {
            return $"{change}, but it may go back";
        }

        return change ?? Surprise() ?? $"about {words.Rate(_level)}";
    }

    // A trial order has said so already.
    private string? SoldOut()
    {
        var periods = history?.Series.InStock?.Reverse().TakeWhile(inStock => !inStock).Count() ?? 0;
        return periods > 1 && !_shelf.Backorders && advice.Mode != Mode.Probe
            ? $"it has been sold out for {words.Periods(periods)}"
            : null;
    }

    // A floor says too little of the new level to state it.
    private string? Surprise()
    {
        ref readonly var belief = ref controller.Forecaster.Belief;
        var surprise = belief[belief.Leader];
        if (belief.Leader == Belief.Usual)
        {
            return null;
        }

        var lately = belief.FloorsInARow > 0 && surprise.Level > _level ? "more" : words.Rate(surprise.Level);
        var stretch = surprise.Age == 1 ? words.Period : words.Periods(surprise.Age);
        return $"usually {words.Rate(_level)}, but {lately} in the last {stretch}";
    }

    private string? RecentChange(DemandSeries series)
    {
        if (!ItemReview.MayHaveChangedWithin(series, RecentPeriods))
        {
            return null;
        }

        var latest = new ItemReview(series, plan).Changes().LastOrDefault();
        if (latest is not { HasEnded: false, Periods: <= RecentPeriods, Verdict: not Verdict.Passing })
        {
            return null;
        }

        // Looking back may see a change that the order does not yet follow, and it must not be given as its reason.
        var step = Math.Abs(latest.LevelAfter - latest.LevelBefore);
        if (Math.Abs(controller.Forecaster.Belief.Level.Mean - latest.LevelAfter) > MostDisagreement * step)
        {
            return null;
        }

        var direction = latest.LevelAfter > latest.LevelBefore ? "up" : "down";
        return $"{direction} from {words.Level(latest.LevelBefore)} to {words.Level(latest.LevelAfter)} a "
            + $"{words.Period} since {Since(latest, series)}";
    }

    private string Since(DemandChange change, DemandSeries series)
    {
        if (change.Time is not { } time)
        {
            return Invariant($"period {series.Offset + change.Step}");
        }

        if (words.Period == "month")
        {
            return Invariant($"{time:MMMM yyyy}");
        }

        var isWithinYear = (series.Times![^1] - time).TotalDays < DaysInYear;
        return isWithinYear ? Invariant($"{time:d MMMM}") : Invariant($"{time:d MMMM yyyy}");
    }

    private string? Season()
    {
        var factors = new ComingPeriod[advice.PeriodsCovered];
        controller.Forecaster.Seasons.GetFactorsAhead(factors);
        var excess = factors.Average(period => period.Factor) - 1;
        if (Math.Abs(excess) < NotableSeason || advice.Order == 0)
        {
            return null;
        }

        var when = advice.PeriodsCovered == 1 ? words.Period : words.Periods(advice.PeriodsCovered);
        return Invariant($"{Math.Abs(excess):0%} {(excess > 0 ? "more" : "less")} expected in the next {when}");
    }

    private string? Waiting() =>
        advice.OnHand < 0 ? Invariant($"customers are waiting for {words.Quantity(-advice.OnHand)}") : null;

    private string? Size()
    {
        var position = (long)advice.OnHand + advice.OnOrder - advice.Overdue;
        var wanted = advice.UpTo - position;
        if (_shelf.Capacity is { } capacity && advice.UpTo >= capacity)
        {
            return Invariant($"limited by the capacity of {words.Quantity(capacity)}");
        }

        if (advice.Order == 0)
        {
            if (doubts.IsBlockedByMinimum)
            {
                return "the minimum order is more than pays";
            }

            if (wanted > 0)
            {
                return "too little is needed for an order to pay";
            }

            if (!controller.Plan.OrderRule.SalesPay)
            {
                return Invariant(
                    $"stocking it does not pay: a unit costs {_shelf.UnitCost} and a lost "
                        + $"sale only {_shelf.ShortageCost}. "
                        + $"The shortage cost is the whole price lost, not the margin"
                );
            }

            return WhyNoMore(position);
        }

        if (advice.Order == wanted)
        {
            return null;
        }

        var isMinimum =
            advice.Order == _shelf.SmallestOrder && advice.Order > wanted && _shelf.MinimumOrder > _shelf.PackSize;
        return isMinimum ? "raised to the minimum order" : Invariant($"in packs of {words.Quantity(_shelf.PackSize)}");
    }

    // "Enough" is said only of an item that is not expected to run out.
    private string WhyNoMore(long position)
    {
        if (position == 0)
        {
            return "stocking it does not pay";
        }

        if (Math.Max(advice.StockOutChance, advice.EarlyStockOutChance) <= NotableChance)
        {
            return "there is enough";
        }

        return advice.StockOutChance > NotableChance ? "more does not pay" : "what is on order will do once it is here";
    }

    private string? Warning()
    {
        var delivery = advice.Order > 0 ? "this order arrives" : "a delivery can come";
        return advice.EarlyStockOutChance > NotableChance ? $"it will probably run out before {delivery}" : null;
    }
}
