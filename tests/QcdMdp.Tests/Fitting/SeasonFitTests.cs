using QcdMdp.Inventory;
using static QcdMdp.Tests.SampleSales;

namespace QcdMdp.Tests.Fitting;

/// <summary>The seasons that a fit finds, against those that the sales were drawn from.</summary>
public class SeasonFitTests
{
    private static readonly double[] Weekdays = [0.7, 0.7, 0.7, 0.7, 1.2, 2, 1];

    [Fact]
    public void Slow_daily_items_together_show_the_weekday_and_the_time_of_year()
    {
        static double Mean(int item, DateTimeOffset day) => 0.5 * Weekdays[WeekdayOf(day)] * Summer(day, 0.5);

        var season = Learn(Items(100, 730, Day, Mean)).SeasonOf("item-7");

        Assert.All(Weekdays.Zip(season.Weekdays), pair => Assert.Equal(pair.First, pair.Second, 0.06));
        Assert.Equal(0.5, FactorOn(season, 2025, 1, 15), 0.1);
        Assert.Equal(1.5, FactorOn(season, 2025, 7, 15), 0.1);
    }

    [Fact]
    public void A_weekly_log_shows_a_peak_of_one_week_on_its_date()
    {
        static bool HoldsChristmasEve(DateTimeOffset week) => week is { Month: 12, Day: >= 18 and <= 24 };

        var season = Learn(Items(60, 110, Week, (_, week) => HoldsChristmasEve(week) ? 12 : 3)).SeasonOf("item-0");

        Assert.Equal(4, FactorOn(season, 2027, 12, 20) / FactorOn(season, 2027, 10, 4), 0.8);
    }

    [Fact]
    public void A_monthly_log_gives_twelve_factors_from_January()
    {
        var season = Learn(Items(80, 36, Month, (_, month) => month.Month == 3 ? 8 : 4)).SeasonOf("item-0");

        Assert.Equal(2, season.Months[2] / season.Months[8], 0.25);
    }

    [Theory]
    [InlineData("day")]
    [InlineData("week")]
    [InlineData("month")]
    public void Steady_items_get_one_group_and_no_season_to_speak_of(string period)
    {
        var learned = Learn(
            period switch
            {
                "day" => Items(50, 800, Day, (item, _) => 1 + item),
                "week" => Items(50, 110, Week, (item, _) => 1 + item),
                _ => Items(50, 30, Month, (item, _) => 1 + item),
            }
        );

        Assert.InRange(learned.Groups.Count, 0, 1);
        var factors = learned.Groups.SelectMany(group => new[] { group.Weekdays, group.DaysOfMonth, group.Year });
        Assert.All(factors.SelectMany(cycle => cycle ?? []), factor => Assert.Equal(1, factor, 0.06));
    }

    [Fact]
    public void Summer_items_and_winter_items_get_groups_of_their_own()
    {
        var learned = Learn(Items(60, 110, Week, (item, week) => 4 * Summer(week, item % 3 == 0 ? -0.7 : 0.7)));

        Assert.Equal(2, learned.Groups.Count);
        for (var item = 0; item < 60; item++)
        {
            Assert.Equal(item % 3 == 0 ? 0.3 : 1.7, FactorOn(learned.SeasonOf($"item-{item}"), 2025, 7, 14), 0.3);
        }
    }

    [Fact]
    public void A_single_item_with_a_season_of_its_own_has_it_and_gives_it_to_no_other()
    {
        var learned = Learn(Items(40, 160, Week, (item, week) => 40 * Summer(week, item == 5 ? 0.8 : 0)));

        Assert.Equal(1.8, FactorOn(learned.SeasonOf("item-5"), 2025, 7, 14), 0.2);
        Assert.Equal(1, FactorOn(learned.SeasonOf("item-6"), 2025, 7, 14), 0.05);
    }

    [Fact]
    public void Items_that_were_listed_in_summer_make_no_season()
    {
        var summer = Week(26);

        var learned = Learn(Items(60, 60, Week, (item, week) => item % 2 == 0 && week < summer ? 0 : 5));

        Assert.All(learned.Groups.SelectMany(group => group.Year ?? []), factor => Assert.Equal(1, factor, 0.08));
        Assert.Equal(5, learned.Prior.Level, 0.3);
        Assert.Equal(5, learned.Prior.NewItemLevel, 0.5);
    }

    [Fact]
    public void Sales_that_were_cut_off_by_stock_outs_are_only_a_floor()
    {
        const int Shelf = 11;
        var demand = Items(50, 200, Day, (_, _) => 10);
        var sales = demand.Select(item =>
            item with
            {
                Demand = [.. item.Demand.Select(units => (int?)Math.Min(units.Value, Shelf))],
                InStock = [.. item.Demand.Select(units => units < Shelf)],
            }
        );

        // The sales themselves average 9.17.
        Assert.Equal(10, Learn([.. sales]).Prior.Level, 0.35);
    }

    [Fact]
    public void Without_dates_a_late_item_keeps_its_place_in_the_cycle()
    {
        const int Late = 3;
        var items = Items(20, 70, Day, (_, day) => 10 * Weekdays[WeekdayOf(day)])
            .Select(item => item with { Times = null });
        var late = new DemandSeries("late", [.. items.First().Demand.Skip(Late)]) { Offset = Late };

        var season = Learn([.. items, late]).SeasonOf("late");

        Assert.Equal(Weekdays[5], season.Weekdays[5 - Late], 0.15);
    }

    private static int WeekdayOf(DateTimeOffset day) => (day - FirstMonday).Days % 7;

    private static LearnedDemand Learn(DemandSeries[] items) =>
        DemandFit.Learn(items, Scenarios.Adaptive).Scenario.Learned;

    private static double FactorOn(ItemSeason season, int year, int month, int day) =>
        season?.CalendarFactor(step: 1, new DateOnly(year, month, day).DayNumber) ?? 1;
}
