using QcdMdp.Calendars;
using QcdMdp.Inventory;
using static QcdMdp.Tests.SampleSales;

namespace QcdMdp.Tests.Effects;

/// <summary>Simulated items sell 40 a day from 3 January 2022.</summary>
public class HolidayTests
{
    private static readonly DateOnly[] Easters =
    [
        new(2022, 4, 17),
        new(2023, 4, 9),
        new(2024, 3, 31),
        new(2025, 4, 20),
    ];

    [Theory]
    [InlineData("Easter", "2008-03-23 2025-04-20 2038-04-25")]
    [InlineData("Orthodox Easter", "2021-05-02 2024-05-05 2025-04-20")]
    [InlineData("Shrove Tuesday", "2024-02-13")]
    [InlineData("Ascension", "2024-05-09")]
    [InlineData("Whitsun", "2024-05-19")]
    [InlineData("Thanksgiving", "2018-11-22 2024-11-28")]
    [InlineData("the lunar new year", "2023-01-22 2024-02-10")]
    [InlineData("Ramadan", "2023-03-23 2024-03-11")]
    [InlineData("Eid al-Fitr", "2023-04-21 2024-04-10")]
    [InlineData("Eid al-Adha", "2023-06-28 2024-06-16")]
    [InlineData("Labor Day", "2024-09-02 2025-09-01")]
    public void A_feast_begins_on_its_published_dates(string name, string dates)
    {
        var feast = Feasts.All(calendar: null, "us").Single(feast => feast.Name == name);

        Assert.Subset(
            feast.Times.Select(time => $"{DateOnly.FromDayNumber(time.First):O}").ToHashSet(),
            dates.Split(' ').ToHashSet()
        );
    }

    [Fact]
    public void Items_with_a_season_of_their_own_do_not_give_the_others_a_holiday()
    {
        var series = Until(new(2025, 4, 30), (item, date) => item >= 2 ? 1
            : date.Month is >= 5 and <= 8 ? 2
            : 0);

        var occasions = DemandFit.Learn(series, Scenarios.Adaptive).Scenario.Learned.Effects?.Occasions ?? [];

        Assert.All(occasions, occasion => Assert.Equal(0, occasion.Effect.Usual.Size));
    }

    [Fact]
    public void Items_may_answer_one_feast_in_opposite_ways()
    {
        double[] onThursday = [3, 3, 0.3, 0.3, 1, 1];
        var series = Until(Easters[3].AddDays(-3), (item, date) =>
            Easters.Contains(date.AddDays(3)) ? onThursday[item] : 1
        );
        var scenario = DemandFit.Learn(series, Scenarios.Adaptive).Scenario;

        Assert.All(series.Zip(onThursday), item =>
        {
            var forecaster = Taught(scenario, item.First);
            Assert.Equal(40 * item.Second, forecaster.Forecast(1).Mean, tolerance: 5 + (5 * item.Second));
            Assert.Equal(40, forecaster.Forecast(2).Mean, tolerance: 5.0);
        });
    }

    [Fact]
    public void A_weekly_log_gets_its_weeks_share()
    {
        // The three days before Easter sell three times as much, so a week from Monday has 13 days' demand.
        var weeks = (Easters[3].DayNumber - DateOnly.FromDateTime(FirstMonday.Date).DayNumber) / 7;
        var series = Items(6, weeks, Week, (_, monday) =>
            40 * (Easters.Contains(DateOnly.FromDateTime(monday.Date).AddDays(6)) ? 13 : 7)
        );

        var forecaster = Taught(DemandFit.Learn(series, Scenarios.Adaptive).Scenario, series[0]);

        Assert.Equal(520, forecaster.Forecast(1).Mean, tolerance: 45);
        Assert.Equal(280, forecaster.Forecast(2).Mean, tolerance: 28);
    }

    [Theory]
    [InlineData(2022, 160)]
    [InlineData(2024, 40)]
    public void A_fixed_day_of_one_item_counts_only_if_it_has_repeated(int firstYear, double expected)
    {
        var series = Until(new DateOnly(2025, 2, 14), (item, date) =>
            item == 0 && date is { Month: 2, Day: 14 } && date.Year >= firstYear ? 4 : 1
        );

        var scenario = DemandFit.Learn(series, Scenarios.Adaptive).Scenario;

        Assert.Equal(expected, Taught(scenario, series[0]).Forecast(1).Mean, tolerance: expected / 5);
        Assert.Equal(40, Taught(scenario, series[1]).Forecast(1).Mean, tolerance: 8.0);
    }

    [Theory]
    [InlineData("US", 80)]
    [InlineData(null, 40)]
    public void A_countrys_holiday_is_tried_once_it_is_named(string country, double expected)
    {
        var series = Until(new DateOnly(2025, 9, 1), (_, date) =>
            date is { Month: 9, Day: <= 7, DayOfWeek: DayOfWeek.Monday } ? 2 : 1
        );

        var scenario = DemandFit.Learn(series, Scenarios.Adaptive with { Holidays = country }).Scenario;

        Assert.Equal(expected, Taught(scenario, series[0]).Forecast(1).Mean, tolerance: 9);
    }

    [Theory]
    [InlineData(null, 80)]
    [InlineData("item-0", 40)]
    public void A_calendars_event_is_learned_for_the_items_that_have_it(string key, double expectedOfOthers)
    {
        DateOnly[] matches = [new(2022, 2, 2), new(2022, 3, 12), new(2022, 5, 5), new(2022, 6, 21)];
        var series = Until(matches[^1], (item, date) => matches.Contains(date) && (key is null || item == 0) ? 2 : 1);
        var calendar = new ShopCalendar(
            matches.Select(date => new CalendarRow(date) { Event = "home match", Key = key })
        );

        var fit = DemandFit.Learn(series, Scenarios.Adaptive with { Calendar = calendar });

        Assert.Equal(80, Taught(fit.Scenario, series[0]).Forecast(1).Mean, tolerance: 12);
        Assert.Equal(expectedOfOthers, Taught(fit.Scenario, series[1]).Forecast(1).Mean, tolerance: 12);
        Assert.Contains(fit.Notes, note => note.StartsWith("Home match: ", StringComparison.Ordinal));
    }

    private static DemandSeries[] Until(DateOnly end, Func<int, DateOnly, double> factorOf) =>
        Items(6, end.DayNumber - DateOnly.FromDateTime(FirstMonday.Date).DayNumber, Day, (item, time) =>
            40 * factorOf(item, DateOnly.FromDateTime(time.Date))
        );
}
