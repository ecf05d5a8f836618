using QcdMdp.Adaptive;
using QcdMdp.Hindsight;
using QcdMdp.Inventory;

namespace QcdMdp.Ordering;

/// <summary>
/// A few plain words on one item's order: first its demand, then anything odd about the order's size.
/// </summary>
internal sealed class OrderReason(Plan plan, AdaptiveController controller, ItemHistory? history, OrderAdvice advice)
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

    private const int DaysInYear = 365;

    private readonly InventorySettings _shelf = controller.Learner.Plan.Shelf;
    private readonly string _period = PeriodName(history?.Series.Times);
    private readonly double _level = controller.Learner.Outlook().Level;

    public string Text() =>
        string.Join("; ", new[] { Demand(), SoldOut(), Season(), Size(), Warning() }.OfType<string>());

    private static string PeriodName(IReadOnlyList<DateTimeOffset>? times)
    {
        const double LeastDaysInDay = 0.9;
        var daysApart = times is [var first, .., var last] ? (last - first).TotalDays / (times.Count - 1) : 0;
        var length = daysApart < LeastDaysInDay ? null : CalendarCycles.LengthOf(daysApart);
        return length is { } known ? MessageText.KebabCase(known) : "period";
    }

    private static string Units(double level) =>
        level switch
        {
            >= 10 => Invariant($"{level:#,0}"),
            >= 1 => Invariant($"{level:0.#}"),
            _ => Invariant($"{level:0.##}"),
        };

    private string Periods(long count) => count == 1 ? $"1 {_period}" : Invariant($"{count} {_period}s");

    private string Demand()
    {
        ref readonly var belief = ref controller.Learner.Belief;
        if (history is null || belief.Levels.IsEmpty)
        {
            return plan.Scenario.Learned?.Prior is null
                ? "a new item, and too few others to judge it by"
                : "a new item, stocked as other new items were";
        }

        if (advice.Mode == Mode.Probe)
        {
            var soldOut = belief.StockOutsInARow + belief.EmptyPeriodsInARow;
            return soldOut > 0
                ? $"a trial order: it has been sold out for {Periods(soldOut)}"
                : "a trial order: an empty shelf would not show whether it sells again";
        }

        if (history.PeriodsUnseen > 0)
        {
            return $"about {Units(_level)} a {_period}, but the log has no figure for its last "
                + $"{Periods(history.PeriodsUnseen)}";
        }

        var quiet = history.Series.Demand.Reverse().TakeWhile(units => units == 0).Count();
        if (quiet >= NotableQuiet)
        {
            return $"no sale for {Periods(quiet)}";
        }

        return RecentChange(history.Series) ?? $"about {Units(_level)} a {_period}";
    }

    // A trial order has said so already.
    private string? SoldOut()
    {
        var periods = history?.Series.InStock?.Reverse().TakeWhile(inStock => !inStock).Count() ?? 0;
        return periods > 1 && advice.Mode != Mode.Probe ? $"it has been sold out for {Periods(periods)}" : null;
    }

    private string? RecentChange(DemandSeries series)
    {
        var latest = new ItemReview(series, plan).Changes().LastOrDefault();
        if (latest is not { HasEnded: false, Periods: <= RecentPeriods, Verdict: not Verdict.Passing })
        {
            return null;
        }

        // Looking back may see a change that the order does not yet follow, and it must not be given as its reason.
        var step = Math.Abs(latest.LevelAfter - latest.LevelBefore);
        if (Math.Abs(_level - latest.LevelAfter) > MostDisagreement * step)
        {
            return null;
        }

        var direction = latest.LevelAfter > latest.LevelBefore ? "up" : "down";
        return $"{direction} from {Units(latest.LevelBefore)} to {Units(latest.LevelAfter)} a "
            + $"{_period} since {Since(latest, series)}";
    }

    private string Since(DemandChange change, DemandSeries series)
    {
        if (change.Time is not { } time)
        {
            return Invariant($"period {series.Offset + change.Step}");
        }

        if (_period == "month")
        {
            return Invariant($"{time:MMMM yyyy}");
        }

        var isWithinYear = (series.Times![^1] - time).TotalDays < DaysInYear;
        return isWithinYear ? Invariant($"{time:d MMMM}") : Invariant($"{time:d MMMM yyyy}");
    }

    private string? Season()
    {
        var usual = _level * advice.PeriodsCovered;
        var excess = usual > 0 ? (advice.CoveredDemand / usual) - 1 : 0;
        if (Math.Abs(excess) < NotableSeason || advice.Order == 0)
        {
            return null;
        }

        var when = advice.PeriodsCovered == 1 ? _period : Periods(advice.PeriodsCovered);
        return Invariant($"{Math.Abs(excess):0%} {(excess > 0 ? "more" : "less")} expected in the next {when}");
    }

    private string? Size()
    {
        var position = (long)advice.OnHand + advice.OnOrder;
        var wanted = advice.UpTo - position;
        if (_shelf.Capacity is { } capacity && advice.UpTo >= capacity)
        {
            return Invariant($"limited by the capacity of {capacity}");
        }

        if (advice.Order == 0)
        {
            if (wanted > 0)
            {
                return "too little is needed for an order to pay";
            }

            if (!controller.Learner.Plan.OrderRule.SalesPay && _shelf.FillRate is null)
            {
                return Invariant(
                    $"stocking it does not pay: a unit costs {_shelf.UnitCost} and a lost "
                        + $"sale only {_shelf.ShortageCost}. "
                        + $"The shortage cost is the whole price lost, not the margin"
                );
            }

            return position == 0 ? "stocking it does not pay" : "there is enough";
        }

        if (advice.Order == wanted)
        {
            return null;
        }

        var isMinimum = advice.Order == _shelf.SmallestOrder && _shelf.MinimumOrder > _shelf.PackSize;
        return isMinimum ? "raised to the minimum order" : Invariant($"in packs of {_shelf.PackSize}");
    }

    private string? Warning() =>
        advice.EarlyStockOutChance > NotableChance ? "it will probably run out before this order arrives" : null;
}
