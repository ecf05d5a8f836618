using QcdMdp.Calendars;
using QcdMdp.Effects;
using QcdMdp.Inventory;

namespace QcdMdp.Fitting;

/// <summary>Learns what drivers and occasions do to a log's items, and takes that out of their demand.</summary>
/// <remarks>
/// Drivers come before the seasons, which they would distort. Occasions come after them, and are credited only with
/// what the time of year does not explain.
/// </remarks>
internal sealed class EffectFit
{
    /// <summary>Levels, drivers and occasions depend on each other. They settle in fewer rounds as a rule.</summary>
    private const int MostRounds = 6;

    /// <summary>Occasions are fitted in this many, each time that the seasons have been.</summary>
    private const int RoundsOfOccasions = 2;

    /// <summary>An occasion that moves by less than this share of demand leaves the seasons as they are.</summary>
    private const double NotableMove = 0.15;

    /// <summary>A limit on <see cref="LearnedEffects.Variation"/>.</summary>
    private const double MostVariation = 0.6;

    private readonly EffectSales[] _items;
    private readonly ParallelOptions _parallel;
    private readonly bool _hasWeekdays;
    private readonly DateOnly? _lastDay;
    private readonly DriverFit _drivers;
    private readonly OccasionFit _occasions;

    public EffectFit(
        IReadOnlyList<ItemSales> sales,
        Scenario scenario,
        Timeline timeline,
        int endPeriod,
        ParallelOptions parallel
    )
    {
        _parallel = parallel;
        _lastDay = timeline.Period is null ? null : DaySpan.DateOf(timeline.DaysOf(endPeriod - 1).First);
        _hasWeekdays = timeline.Period == PeriodLength.Day;
        byte[] weekdays =
        [
            .. Enumerable
                .Range(0, endPeriod)
                .Select(period => (byte)(_hasWeekdays ? timeline.DaysOf(period).First % SeasonGroup.DaysInWeek : 0)),
        ];
        _items =
        [
            .. sales.Select(item => new EffectSales(item, weekdays, Planned(item, scenario.Calendar?.Days, timeline))),
        ];
        _drivers = new DriverFit(_items, scenario, timeline, parallel);
        _occasions = new OccasionFit(_items, scenario, timeline, endPeriod);
    }

    public void FitDrivers()
    {
        if (!_drivers.IsEmpty)
        {
            Parallel.ForEach(_items, _parallel, item => item.Estimate());
            var round = 0;
            do
            {
                Settle();
            } while (_drivers.Step() && ++round < MostRounds);
        }

        TakeOut();
    }

    /// <param name="seasonOf">An item's seasonal factor in each period of the log.</param>
    /// <param name="triesFixedDays">
    /// False while the seasons are still to be fitted, since those take what is common to a day.
    /// </param>
    /// <returns>True if some occasion has moved enough to change the seasons.</returns>
    public bool FitOccasions(Func<ItemSales, Func<int, double>> seasonOf, bool triesFixedDays)
    {
        if (_occasions.IsEmpty)
        {
            return false;
        }

        Parallel.ForEach(_items, _parallel, item => item.Follow(seasonOf(item.Item)));
        var sizesBefore = _occasions.Sizes;
        var (round, matters) = (0, true);
        while (matters && round++ < RoundsOfOccasions)
        {
            Settle();
            matters = _occasions.Step(triesFixedDays, _parallel.CancellationToken);
        }

        TakeOut();
        return _occasions.Sizes.Zip(sizesBefore).Any(size => Math.Abs(size.First - size.Second) > NotableMove);
    }

    /// <summary>Null if there are no effects.</summary>
    public LearnedEffects? Result()
    {
        var (drivers, occasions) = (_drivers.Result(), _occasions.Result());
        return drivers.Count + occasions.Count > 0
            ? new LearnedEffects(drivers, occasions, Variation(_items), _lastDay)
            : null;
    }

    private static float[]? Planned(ItemSales item, CalendarDays? calendar, Timeline timeline)
    {
        if (calendar is null)
        {
            return null;
        }

        var scopes = calendar.Scopes.Of(item.Record.Key);
        var planned = new float[item.Demand.Length];
        for (var index = 0; index < planned.Length; index++)
        {
            var days = timeline.DaysOf(item.FirstPeriod + index);
            var factor = calendar.FactorOf(scopes, days);
            planned[index] = (float)((double.IsNaN(factor) ? 1 : factor) * (1 - calendar.ShareClosed(scopes, days)));
        }

        return planned;
    }

    private static void FitWeekdays(EffectSales[] items, ParallelOptions parallel)
    {
        var sums = new (double Demand, double Expected)[items.Length][];
        Parallel.For(0, items.Length, parallel, index => sums[index] = items[index].WeekdaySums());
        double OfAllItems(int weekday) =>
            (sums.Sum(item => item[weekday].Demand) + 1) / (sums.Sum(item => item[weekday].Expected) + 1);

        double[] ofAllItems = [.. Enumerable.Range(0, SeasonGroup.DaysInWeek).Select(OfAllItems)];
        foreach (var (item, own) in items.Zip(sums))
        {
            item.SetWeekdays(own, ofAllItems);
        }
    }

    // A regression, within each item, of a period's squared error on the square of its effect.
    private static double Variation(EffectSales[] items)
    {
        // What is assumed is worth a few periods of a strong promotion.
        const double AssumedWeight = 100;
        var (products, squares) = (AssumedWeight * EffectTuning.Variation * EffectTuning.Variation, AssumedWeight);
        foreach (var item in items)
        {
            var (weights, effects, errors) = (0.0, 0.0, 0.0);
            for (var index = 0; index < item.Count; index++)
            {
                if (item.IsKnown(index) && item.MeanIn(index) is var mean and > 0)
                {
                    var (precision, ratio) = (item.Precision(mean), item.DemandIn(index) / mean);
                    var logFactor = item.LearnedFactor(index) is var factor and not 1 ? Math.Log(factor) : 0;
                    var (weight, effect) = (precision * precision, logFactor * logFactor);
                    var error = ((ratio - 1) * (ratio - 1)) - (1 / precision);
                    (weights, effects, errors) = (
                        weights + weight,
                        effects + (weight * effect),
                        errors + (weight * error)
                    );
                    products += weight * effect * error;
                    squares += weight * effect * effect;
                }
            }

            products -= weights > 0 ? effects * errors / weights : 0;
            squares -= weights > 0 ? effects * effects / weights : 0;
        }

        return Rounding.Factor(Math.Sqrt(Math.Clamp(products / squares, 0, MostVariation * MostVariation)));
    }

    private void Settle()
    {
        if (_hasWeekdays)
        {
            FitWeekdays(_items, _parallel);
        }

        Parallel.ForEach(_items, _parallel, item => item.Estimate());
    }

    private void TakeOut() => Parallel.ForEach(_items, _parallel, item => item.Item.TakeOut(item.Factors()));
}
