namespace QcdMdp.Logs.Tests;

public class DriverColumnTests : LogTest
{
    private static readonly LogOptions Named = new() { Drivers = ["price"] };

    [Theory]
    [InlineData("4,$2|0,$1.50|6,", "2 1.5 NaN", true)]
    [InlineData("4,2|0,|6,1.5", "2 2 1.5", false)]
    [InlineData("4,2|0,0|6,1.5", "2 2 1.5", false)]
    [InlineData("4,2|0,#DIV/0!|6,1.5", "2 2 1.5", false)]
    [InlineData("4,8|9,18|2,3", "2 2 1.5", false)]
    public void A_price_that_would_give_the_sales_away_is_not_known_ahead(string rows, string prices, bool isKnownAhead)
    {
        var lines = rows.Split('|').Select((row, day) => $"2026-03-0{day + 2},tea,{row}");

        using var log = Open(
            "date,item,sold,Price|" + string.Join('|', lines),
            Named with
            {
                EmptyDays = EmptyDays.Open,
            }
        );

        var driver = Assert.Single(log.Series()[0].Drivers);
        Assert.Equal((prices, isKnownAhead), (string.Join(' ', driver.Values), driver.IsKnownAhead));
    }

    [Theory]
    [InlineData("2.5", "0")]
    [InlineData("1", "0")]
    [InlineData("1", "")]
    public void By_any_name_and_despite_an_exception_a_column_that_follows_the_sales_is_not_known_ahead(
        string ofSale,
        string ofNone
    )
    {
        var lines = Enumerable
            .Range(0, 90)
            .Select(day => $"{day + 1},tea,{(day % 3 == 0 ? 1 : 0)},{(day % 3 == 0 || day == 4 ? ofSale : ofNone)}");

        using var log = Open("period,item,sold,PVP|" + string.Join('|', lines), new() { Drivers = ["PVP"] });

        Assert.False(log.Series()[0].Drivers[0].IsKnownAhead);
    }

    [Fact]
    public void A_mark_is_off_where_it_is_blank_and_a_week_has_its_mean()
    {
        var lines = Enumerable
            .Range(0, 14)
            .Select(day => $"2026-03-{day + 2:00},tea,{day % 3},{(day is 7 or 8 or 10 ? "x" : "")}");

        using var log = Open(
            "date,item,sold,promo|" + string.Join('|', lines),
            new() { Drivers = ["promo"], Period = LogPeriod.Week }
        );

        Assert.Equal([0, 3.0 / 7], log.Series()[0].Drivers[0].Values);
    }

    [Fact]
    public void A_bad_cell_costs_its_row_only_the_driver()
    {
        using var log = Open(
            "date,item,sold,price|2026-03-02,tea,4,2|2026-03-03,tea,5,cheap|2026-03-04,tea,6,2",
            Named
        );

        Assert.Equal("tea: 4 5 6", Show(log.Series()));
        Assert.StartsWith("price is 'cheap', but must be a number", Assert.Single(log.Summary.Rejected).Reason);
    }

    [Theory]
    [InlineData("date,item,opening,received,sold,closing,price|2026-03-02,a,9,0,4,5,2|2026-03-03,a,5,0,3,2,3")]
    [InlineData("key,step,state,action,nextState,price|a,1,9,0,5,2|a,2,5,0,2,3")]
    public void A_log_with_stock_has_them_in_its_observations(string text)
    {
        using var log = Open(text, Named);

        Assert.Equal([2, 3], log.Observations().Select(observation => observation.Drivers["price"]));
        Assert.Equal([2, 3], log.Series()[0].Drivers[0].Values);
    }

    [Fact]
    public void Plain_ones_are_offered_and_a_profile_may_name_them()
    {
        const string Text = "date,item,sold,Unit price,Promo|2026-03-02,tea,4,2.5,no|2026-03-03,tea,9,1.5,yes";
        var profile = Write(
            """{"version":1,"name":"p","time":"date","item":"item","quantity":"sold","drivers":["Promo"]}""",
            "p.json"
        );

        using var plain = Open(Text);
        using var profiled = Open(Text, new() { Profile = profile });

        Assert.Empty(plain.Series()[0].Drivers);
        Assert.Equal(
            2,
            plain.Summary.Columns.Count(column =>
                column.Reason.EndsWith($"add --drivers \"{column.Name}\"", StringComparison.Ordinal)
            )
        );
        Assert.Equal([0, 1], profiled.Series()[0].Drivers[0].Values);
    }
}
