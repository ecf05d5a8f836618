using QcdMdp.Calendars;
using QcdMdp.Forecasting;
using static QcdMdp.Tests.SampleSales;

namespace QcdMdp.Tests.Effects;

/// <summary>In a table's text, a bar stands for a line break.</summary>
public class CalendarTests
{
    [Theory]
    [InlineData(
        "Plan for autumn||Date;SKU;Price;Closed;Notes|03.09.2026;cola;1,50 €;;|04.09.2026;cola;1,5;;x|"
            + "05.09.2026;;;ja;|;;;;"
    )]
    [InlineData("closed,price,product,DATE|,$1.50,cola,9/3/2026|,1.5,cola,9/4/2026|TRUE,,,9/5/2026")]
    [InlineData("date\titem\tprice\tclosed|03/09/26\tcola\t1.5\t|04/09/26\tcola\t1.5\t|05/09/26\t\t\tx")]
    [InlineData("from,to,item,price,closed|2026-09-03 00:00:00,4 September 2026,cola,1.5,|20260905,,,,1")]
    public void The_forms_that_people_save_give_the_same_calendar(string text)
    {
        var rows = Parse(text)
            .Days.ToRows()
            .Select(row => $"{row.Date:O} {row.Key} {string.Join(' ', row.Drivers.Values)} {row.Closed}");

        Assert.Equal(["2026-09-03 cola 1.5 ", "2026-09-04 cola 1.5 ", "2026-09-05   True"], rows);
    }

    [Theory]
    [InlineData(
        "date,item,promo|2026-09-14,cola,1|2026-09-14,Cola,0",
        "line 3 repeats 2026-09-14 for 'Cola'. Give each item one row a day."
    )]
    [InlineData("date,promo|2026-09-14,1|2026-09-14,1", "line 3 repeats 2026-09-14 for all items.")]
    [InlineData("date,promo|2026-09-14,lots", "line 2: promo is 'lots', but must be a plain number")]
    [InlineData("date,factor|2026-09-14,-2", "line 2: factor is -2, but must be from 0 to 1000.")]
    [InlineData("date,promo|2026-09-14,NaN", "line 2: promo is NaN")]
    [InlineData("date,promo|03/04/2026,1", "line 2: date is '03/04/2026', which may have the day or the month first.")]
    [InlineData("date,promo|2026-02-30,1", "line 2: date is '2026-02-30', which is not a date.")]
    [InlineData("date,until|2026-09-14,2026-09-01", "line 2 runs from 2026-09-14 until 2026-09-01.")]
    [InlineData("date,factor|2026-09-14,+20%", "line 2: factor is '+20%', but must be a plain number")]
    [InlineData("date,promo|10/01/2026,1|11/01/2026,1|12/01/2026,1", "may have the day or the month first.")]
    [InlineData("item,promo|cola,1", "has no column named date.")]
    [InlineData("date,promo,Promo|2026-09-14,1,1", "line 1: column 'Promo' says the same as one before it.")]
    [InlineData("date,prmo|2026-09-14,1", "column 'prmo' is not one of the drivers. Did you mean 'promo'?")]
    public void A_wrong_calendar_is_refused_with_its_place_and_cure(string text, string problem)
    {
        var refusal = Assert.Throws<ScenarioException>(() =>
            (Scenarios.Adaptive with { Drivers = ["promo"], Calendar = Parse(text) }).Plan()
        );

        Assert.Contains(problem, refusal.Message);
    }

    [Fact]
    public void A_day_may_have_several_events_and_they_survive_a_scenario_file()
    {
        var scenario = Scenarios.Adaptive with
        {
            Calendar = Parse("date,event,closed|2026-09-14,fair,yes|2026-09-14,match,"),
        };

        var days = Scenario.Parse(scenario.ToJson()).Calendar.Days;

        Assert.Equal(["fair", "match"], days.Events.Keys.Select(named => named.Name));
        Assert.Equal(1, days.ShareClosed(CalendarScopes.OnlyAll, new DaySpan(new DateOnly(2026, 9, 14).DayNumber, 1)));
    }

    [Theory]
    [InlineData("north/007", 5)]
    [InlineData("south/7", 4)]
    [InlineData("NORTH/8", 3)]
    [InlineData("south/8", 2)]
    public void The_narrowest_row_holds(string key, double factor)
    {
        var calendar = Parse("date,item,factor|2022-01-31,,2|2022-01-31,north,3|2022-01-31,7,4|2022-01-31,north/7,5");

        Assert.Equal(factor, Ratio(calendar, Day, key), tolerance: 1e-9);
        Assert.Equal(["north", "north/7"], calendar.ItemsNotAmong(["south/07"]));
    }

    [Theory]
    [InlineData("date,closed|2022-07-20,yes|2022-07-21,yes", 5.0 / 7)]
    [InlineData("date,factor|2022-07-18,2|2022-07-25,3", 2)]
    [InlineData("date,factor|2022-07-18,2|2022-07-19,3", 10.0 / 7)]
    [InlineData("date,factor|2022-07-23,3", 9.0 / 7)]
    [InlineData("date,factor,closed|2022-07-18,0,yes", 6.0 / 7)]
    [InlineData("day,date,until,factor,closed|Mon,2022-07-18,2022-07-24,2,|Sun,2022-07-24,,,yes", 12.0 / 7)]
    public void A_week_has_its_share_of_a_daily_calendar_and_the_whole_of_a_weekly_one(string text, double factor) =>
        Assert.Equal(factor, Ratio(Parse(text), Week, "a"), tolerance: 1e-9);

    [Fact]
    public void Announced_closures_teach_nothing()
    {
        var calendar = Parse("date,closed|2022-01-17,yes|2022-01-24,yes");
        var item = Series(0, [.. Enumerable.Range(0, 28).Select(day => day is 14 or 21 ? 0 : 50)], Day);

        Assert.Equal(50, Taught(Scenarios.Adaptive with { Calendar = calendar }, item).Forecast(1).Mean, tolerance: 1);
    }

    [Theory]
    [InlineData("""{ "drivers": ["promo", "Promo"] }""", "drivers[1] is 'Promo', which is given twice.")]
    [InlineData("""{ "drivers": ["factor"] }""", "drivers[0] is 'factor', which has a meaning of its own")]
    [InlineData(
        """{ "holidays": "Narnia" }""",
        "holidays is 'Narnia', which is not a known country. Use one of AT, AU,"
    )]
    [InlineData("""{ "calendar": [{ "date": "soon" }] }""", "calendar[0].date is 'soon', which is not a date.")]
    public void Wrong_settings_are_refused(string json, string problem)
    {
        const string Rest = """, "inventory": { "fillRate": 0.9 }, "controller": { "type": "adaptive" } }""";

        Assert.Contains(problem, Assert.Throws<ScenarioException>(() => Scenario.Parse(json[..^1] + Rest)).Message);
    }

    private static ShopCalendar Parse(string text) => ShopCalendar.Parse(text.Replace('|', '\n'), "plan.csv");

    // What the calendar multiplies the period after 28 steady ones by.
    private static double Ratio(ShopCalendar calendar, Func<int, DateTimeOffset> dateOf, string key)
    {
        var item = Series(0, [.. Enumerable.Repeat(50, 28)], dateOf) with { Key = key };
        Forecaster With(ShopCalendar given) => Taught(Scenarios.Adaptive with { Calendar = given }, item);
        return With(calendar).Forecast(1).Mean / With(null).Forecast(1).Mean;
    }
}
