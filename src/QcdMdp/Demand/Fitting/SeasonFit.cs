using QcdMdp.Inventory;
using static QcdMdp.Fitting.FitTuning.Cycles;
using static QcdMdp.Inventory.SeasonGroup;

namespace QcdMdp.Fitting;

/// <summary>The seasons that some items share, over the first periods of a log.</summary>
/// <param name="timeline">The log's periods.</param>
/// <param name="periods">How many of them are looked at.</param>
internal sealed class SeasonFit(Timeline timeline, int periods)
{
    /// <summary>Levels, seasons and what stock-outs hid depend on each other. This many rounds settle them.</summary>
    private const int Rounds = 3;

    private readonly YearCurve _year = new(timeline);

    /// <summary>False if items are only to be estimated, with no season.</summary>
    public bool IsWanted { get; init; }

    /// <summary>Fits the seasons, and leaves each item's level and hidden demand estimated under them.</summary>
    /// <param name="items">The items.</param>
    /// <param name="wider">
    /// What a wider set of items shares. These depart from it as far as their evidence goes.
    /// </param>
    /// <param name="parallel">How items are worked on.</param>
    public SeasonGroup Fit(IReadOnlyList<ItemSales> items, SeasonGroup wider, ParallelOptions parallel)
    {
        var group = wider;
        for (var round = 0; round < Rounds; round++)
        {
            var factors = Factors(group);
            Parallel.ForEach(items, parallel, item => item.Estimate(factors, timeline.PeriodsPerYear));
            if (round < Rounds - 1 && IsWanted)
            {
                var widerFactors = Factors(wider);
                var beyondWider = PooledRatios.Of(items, periods).Beyond(period => widerFactors[period]);
                group = Combine(wider, timeline.Period is null ? FitUndated(beyondWider) : FitDated(beyondWider));
            }
        }

        return group;
    }

    /// <summary>The whole factor of each period.</summary>
    public double[] Factors(SeasonGroup group)
    {
        var factors = new double[periods];
        for (var period = 0; period < periods; period++)
        {
            var weekday = group.Weekdays?[WeekdayOf(period)] ?? 1;
            var dayOfMonth = group.DaysOfMonth?[DayOfMonthOf(period)] ?? 1;
            factors[period] = weekday * dayOfMonth * YearFactor(group, period);
        }

        return factors;
    }

    public double YearFactor(SeasonGroup group, int period) =>
        group.Year is { } year ? year[timeline.Period is null ? period % year.Length : _year.PlaceOf(period)] : 1;

    public int WeekdayOf(int period) =>
        timeline.Period is null ? period % DaysInWeek : timeline.DateOf(period).DayNumber % DaysInWeek;

    private static SeasonGroup Combine(SeasonGroup wider, SeasonGroup beyond) =>
        new(
            Product(wider.Weekdays, beyond.Weekdays),
            Product(wider.DaysOfMonth, beyond.DaysOfMonth),
            Product(wider.Year, beyond.Year)
        );

    // The result is rounded as a scenario file shows it, so that a fit does the same from memory as from its file.
    private static double[]? Product(double[]? first, double[]? second)
    {
        if (second is null || (first is not null && first.Length != second.Length))
        {
            return first;
        }

        return
        [
            .. second.Select((factor, index) => Math.Max(LeastFactor, Rounding.Factor(factor * (first?[index] ?? 1)))),
        ];
    }

    private int DayOfMonthOf(int period) => timeline.DateOf(period).Day - 1;

    // Each cycle is fitted to what the shorter ones leave.
    private SeasonGroup FitDated(PooledRatios ratios)
    {
        var group = None;
        if (timeline.Period == PeriodLength.Day)
        {
            var weekdays = ShortCycle.Fit(ratios, DaysInWeek, WeekdayOf);
            group = group with { Weekdays = weekdays.FactorsIfAbove(LeastShare / 2) };
        }

        // A day of the month can be told from chance only once it has come a few times.
        const int FewestDays = 4 * MostDaysInMonth;
        var daysSpanned = timeline.DateOf(periods - 1).DayNumber - timeline.DateOf(0).DayNumber;
        if (timeline.Period != PeriodLength.Month && daysSpanned >= FewestDays)
        {
            var daysOfMonth = ShortCycle.Fit(Beyond(ratios, group), MostDaysInMonth, DayOfMonthOf);
            group = group with { DaysOfMonth = daysOfMonth.FactorsIfAbove(LeastShare) };
        }

        return group with
        {
            Year = _year.Fit(Beyond(ratios, group)),
        };
    }

    // Steps may be days, months or weeks, so each is tried.
    private SeasonGroup FitUndated(PooledRatios ratios)
    {
        var week = ShortCycle.Fit(ratios, DaysInWeek, WeekdayOf);
        var months = ShortCycle.Fit(ratios, MonthsInYear, period => period % MonthsInYear);
        if (Math.Max(week.RepeatingShare, months.RepeatingShare) <= LeastShare)
        {
            return None with { Year = _year.Fit(ratios) };
        }

        return week.RepeatingShare >= months.RepeatingShare
            ? None with
            {
                Weekdays = week.Factors,
            }
            : None with
            {
                Year = months.Factors,
            };
    }

    private PooledRatios Beyond(PooledRatios ratios, SeasonGroup group)
    {
        var factors = Factors(group);
        return ratios.Beyond(period => factors[period]);
    }
}
