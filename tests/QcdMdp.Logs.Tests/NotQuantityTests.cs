namespace QcdMdp.Logs.Tests;

/// <summary>Columns of numbers whose headers share a word with sales, and that are not the units sold.</summary>
public sealed class NotQuantityTests : LogTest
{
    [Theory]
    [InlineData("Sold By")]
    [InlineData("Sold At")]
    [InlineData("Sold to date")]
    [InlineData("Units sold YTD")]
    [InlineData("Units sold last year")]
    [InlineData("Distribution Channel")]
    [InlineData("Verkaufsorganisation")]
    [InlineData("Verkäufer")]
    [InlineData("Distributor")]
    [InlineData("Points used")]
    [InlineData("Shipped from")]
    [InlineData("Expected demand")]
    [InlineData("Competitor units sold")]
    [InlineData("Unsold")]
    [InlineData("Guest Count")]
    public void A_plain_quantity_is_taken_before(string header)
    {
        using var log = Open($"Date,Item,{header},Qty|2024-03-04,a,20,3|2024-03-04,a,10,1|2024-03-05,a,30,5");
        Assert.Equal("a: 4 5", Show(log.Series()));
    }

    [Theory]
    [InlineData("Sales Rep")]
    [InlineData("Sales Order")]
    [InlineData("Sold By")]
    [InlineData("Order Type")]
    [InlineData("Order Line")]
    [InlineData("Guest Count")]
    [InlineData("Punto de venta")]
    public void With_no_other_figure_it_asks_before_each_row_is_one_unit(string header)
    {
        var lines = $"Date,Item,{header}|2024-03-04,a,20|2024-03-04,a,10|2024-03-05,a,30";
        Assert.Equal("a: 2 1", Offered(lines)["--demand \"none\""]);
        using var log = Open(lines, new() { Layout = LogLayout.Transactions });
        Assert.Equal("a: 2 1", Show(log.Series()));
    }

    [Theory]
    [InlineData("Sales", "Promo units")]
    [InlineData("Sales", "View count")]
    [InlineData("Sales", "Qty baked")]
    [InlineData("Sales", "Units ordered")]
    [InlineData("Qty", "Sold online")]
    public void A_bare_header_rivals_a_better_one_that_says_more(string bare, string other) =>
        Assert.Equivalent(
            new Dictionary<string, string>
            {
                [$"--demand \"{bare}\""] = "a: 7 3 5",
                [$"--demand \"{other}\""] = "a: 5 0 4",
            },
            Offered($"Date,Item,{bare},{other}|2024-03-04,a,7,5|2024-03-05,a,3,0|2024-03-06,a,5,4")
        );

    [Fact]
    public void Sales_in_whole_money_rival_no_count()
    {
        var days = Enumerable.Range(1, 8).Select(day => $"2024-03-0{day},a,{(day * 300) - 17},{day}");
        using var log = Open($"Date,Item,Sales,Bottles sold|{string.Join('|', days)}");
        Assert.Equal("a: 1 2 3 4 5 6 7 8", Show(log.Series()));
    }

    [Theory]
    [InlineData("Total sold")]
    [InlineData("Meter")]
    public void A_running_total_is_known_by_its_numbers_and_a_ramp_is_none(string header)
    {
        string Lines(Func<int, int> figure) =>
            $"Week,Item,{header}|"
            + string.Join('|', Enumerable.Range(1, 40).Select(week => $"{week},a,{figure(week)}"));

        Assert.Contains("--demand", Refusal(Lines(week => Enumerable.Range(1, week).Sum(earlier => earlier * 5 % 7))));
        using var ramp = Open(Lines(week => week / 2).Replace("Meter", "Sold"));
        Assert.Equal(400, ramp.Summary.Units);
    }

    [Theory]
    [InlineData("Sales by day")]
    [InlineData("Channel sales")]
    [InlineData("Issued to wards")]
    [InlineData("Units sold last year")]
    [InlineData("Order")]
    public void The_only_figure_of_a_period_is_taken_at_its_word(string header)
    {
        using var log = Open($"Date,Item,{header}|2024-03-04,a,20|2024-03-05,a,13");
        Assert.Equal("a: 20 13", Show(log.Series()));
    }

    [Theory]
    [InlineData("Date,Item,Units sold YTD|2024-03-04,a,20|2024-03-05,a,33", "is a sum over many periods")]
    [InlineData("Date,Item,Order|2024-03-04,a,1|2024-03-04,a,2|2024-03-05,a,1", "looks like an identifier")]
    [InlineData("Date,Item,Issue,Qty|2024-03-04,a,101,3|2024-03-04,a,101,1|2024-03-05,a,102,5", "--demand \"Qty\"")]
    public void A_doubt_is_refused(string lines, string problem) => Assert.Contains(problem, Refusal(lines));
}
