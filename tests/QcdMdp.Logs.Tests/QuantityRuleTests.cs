namespace QcdMdp.Logs.Tests;

/// <summary>Waste, negative stock, corrections and fractions.</summary>
public sealed class QuantityRuleTests : LogTest
{
    [Theory]
    [InlineData("waste", "3")]
    [InlineData("thrown away", "-3")]
    [InlineData("zq", "3")]
    public void A_shelf_emptied_by_waste_has_not_run_out(string header, string waste)
    {
        using var log = Open($"week,item,opening,received,sold,{header},closing|1,a,0,10,7,{waste},0|2,a,0,10,10,0,0");

        Assert.Equal([new("a", 1, 0, 10, 0) { Waste = 3 }, new Observation("a", 2, 0, 10, 0)], log.Observations());
        Assert.Equal(("a: 7 10", 1), (Show(log.Series()), log.Summary.Counts["stockOuts"]));
        Assert.Equal([true, false], log.Series()[0].InStock);
    }

    [Fact]
    public void Sales_that_follow_from_the_balance_leave_out_the_waste()
    {
        using var log = Open("week,item,opening,received,bin,closing|1,a,2,10,3,1", new() { Waste = "bin" });
        Assert.Equal("a: 8", Show(log.Series()));
    }

    [Fact]
    public void Transitions_carry_waste_and_flags()
    {
        using var log = Open(
            "step,state,action,nextState,waste,closed,inStock|1,0,5,0,2,,|2,0,5,5,,true,|3,5,0,4,,,no"
        );

        var series = Assert.Single(log.Series());
        Assert.Equal([3, 0, 1], series.Demand);
        Assert.Equal([false, true, false], series.Closed);
        Assert.Equal([true, true, false], series.InStock);
    }

    [Fact]
    public void Stock_below_zero_keeps_its_sales_and_is_no_stock_out()
    {
        using var log = Open("week,item,opening,received,sold,closing|1,a,4,0,6,-2|2,a,-2,10,3,5");

        Assert.Equal([new("a", 1, 6, 0, 0) { Demand = 6 }, new Observation("a", 2, 0, 8, 5)], log.Observations());
        Assert.Equal(new Dictionary<string, long> { ["negativeStock"] = 1 }, log.Summary.Counts);
    }

    [Theory]
    [InlineData("1,2024-01-01,a,20|2,2024-01-01,a,-18|3,2024-01-02,a,4", "a: 2 4", "corrections")]
    [InlineData("1,2024-01-01,a,-18|2,2024-01-01,a,20|3,2024-01-02,a,4", "a: 2 4", "corrections")]
    [InlineData("1,2024-01-01,a,2|2,2024-01-01,a,-5|3,2024-01-02,a,4", "a: 0 4", "corrections")]
    [InlineData("1,2024-01-01,a,20|2,2024-01-02,a,-18|3,2024-01-02,b,4", "a: 20 0; b: 0 4", "returns")]
    public void A_negative_row_is_taken_off_its_own_day_only(string rows, string demand, string count)
    {
        using var log = Open("invoice,date,item,qty|" + rows);
        Assert.Equal((demand, 1), (Show(log.Series()), log.Summary.Counts[count]));
    }

    [Theory]
    [InlineData(SalesSign.Positive, "a: 9 0 8 0 7 0")]
    [InlineData(SalesSign.Negative, "a: 0 3 0 2 0 4")]
    public void The_sign_of_a_sale_can_be_named(SalesSign sign, string demand)
    {
        using var log = Open("week,item,qty|1,a,9|2,a,-3|3,a,8|4,a,-2|5,a,7|6,a,-4", new() { SalesSign = sign });
        Assert.Equal(demand, Show(log.Series()));
    }

    [Theory]
    [InlineData(null, "a: 0 1 0 0 1 0 0 0 1 0")]
    [InlineData(0.1, "a: 3 3 3 3 3 3 3 3 3 3")]
    [InlineData(0.2, "a: 2 1 2 1 2 1 2 1 2 1")]
    public void Fractions_are_carried_or_counted_in_smaller_units(double? unit, string demand)
    {
        var rows = Enumerable.Range(1, 10).Select(week => $"{week},a,0.3");
        using var log = Open("week,item,sold|" + string.Join('|', rows), new() { Unit = unit });
        Assert.Equal(demand, Show(log.Series()));
    }

    [Theory]
    [InlineData(null, "a1 1+0>1; a2 2+0>1; a3 1+0>1")]
    [InlineData(0.1, "a1 10+0>7; a2 7+0>4; a3 4+0>1")]
    public void A_ledger_in_fractions_loses_no_sales_and_never_rounds_to_empty(double? unit, string transitions)
    {
        const string Text =
            "week,item,opening,received,sold,closing|1,a,1,0,0.3,0.7|2,a,0.7,0,0.3,0.4|3,a,0.4,0,0.3,0.1";
        using var log = Open(Text, new() { Unit = unit });
        Assert.Equal(transitions, Show(log.Observations()));
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(-1.0)]
    [InlineData(double.NaN)]
    public void A_unit_must_be_positive(double unit) =>
        Assert.Contains("must be from 0.000001", Refusal("week,sold|1,1", new() { Unit = unit }));

    [Theory]
    [InlineData("inStock", "true", "false")]
    [InlineData("in_stock", "1", "0")]
    [InlineData("Sold out", "no", "yes")]
    public void Sales_while_out_of_stock_are_marked_as_a_floor(string header, string available, string unavailable)
    {
        using var log = Open($"week,item,sold,{header}|1,a,5,{available}|2,a,1,{unavailable}|3,a,6,{available}");

        Assert.Equal((LogLayout.Sales, "a: 5 1 6", 1), (log.Layout, Show(log.Series()), log.Series()[0].StockOuts));
        Assert.Equal([true, false, true], log.Series()[0].InStock);
    }

    [Fact]
    public void A_bare_stock_level_in_one_file_leaves_the_other_files_alone()
    {
        using var log = Log.Open([
            Write("week,item,stock,received,sold\n1,a,5,2,3\n2,a,4,0,1\n3,a,3,6,1"),
            Write("week,item,received,sold,closing\n4,a,0,2,6"),
        ]);
        Assert.Equal("a1 5+2>4; a2 4+0>3; a3 3+6>8; a4 8+0>6", Show(log.Observations()));
    }

    [Fact]
    public void A_site_and_an_item_together_stay_within_the_limit_of_a_key()
    {
        var text = $"week,store,{new string('a', 200)},b|1,n,1,2|1,{new string('s', 100)},3,4|2,n,5,6";
        using var log = Open(text);
        Assert.Contains("limit of 256", Assert.Single(log.Summary.Rejected).Reason);
        Assert.Equal(14, log.Summary.Units);
    }
}
