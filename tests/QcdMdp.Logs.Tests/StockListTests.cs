using QcdMdp.Logs.Stock;

namespace QcdMdp.Logs.Tests;

public sealed class StockListTests : LogTest
{
    private static readonly string[] Keys = ["tea", "Crème, brûlée"];

    public static TheoryData<string> Forms => [.. SavedForms.ByName.Keys];

    [Theory]
    [MemberData(nameof(Forms))]
    public void It_reads_the_same_in_every_form(string form)
    {
        List<object[]> rows =
        [
            ["item", "on hand", "on order"],
            [Keys[1], 3, 0],
            [Keys[0], 12, 6],
        ];

        var stock = StockList.Read(Write(SavedForms.ByName[form](rows)), Keys);

        Assert.Equal("Crème, brûlée 3+0; tea 12+6", Show(stock));
    }

    [Theory]
    [InlineData("key,onHand|tea,4", "tea", "tea 4+")]
    [InlineData("key,onHand,due1,due3|tea,4,5,6", "tea", "tea 4+5,0,6")]
    [InlineData("key,onHand,onOrder,due2|tea,4,7,|pot,1,2,2", "tea", "tea 4+7; pot 1+0,2")]
    [InlineData("Product,Store,Qty|tea,north,4|tea,south,5", "north/tea south/tea", "north/tea 4+; south/tea 5+")]
    [InlineData("Title,SKU,Incoming,Committed,Available,On hand|Tea,T1,6,1,3,4", "T1", "T1 4-1+6")]
    [InlineData("Artikel;Bestand;Mindestbestand;Bestellt|T1;1.200;5;0|T2;2,5;1;3", "T1 T2", "T1 1200+0; T2 2+3")]
    [InlineData("sku,stock,stock value,safety stock|42,4,80,9", "00042", "00042 4+")]
    [InlineData("sku,stock|TEA,4|Total,4", "tea", "tea 4+")]
    [InlineData("onHand|4", "default", "default 4+")]
    public void Its_columns_are_found_by_their_headers_and_the_logs_keys(string lines, string keys, string expected) =>
        Assert.Equal(expected, Show(Read(lines, keys)));

    [Theory]
    [InlineData("sku,price|tea,4", "no column of stock on hand among sku, price")]
    [InlineData("sku,stock north,stock south|tea,4,5", "could be any of stock north, stock south. These readings")]
    [InlineData("sku,onHand|pot,4", "no column with the log's items, such as 'tea'")]
    [InlineData("sku,onHand|tea,4|tea,5", "line 3: 'tea' is also on line 2")]
    [InlineData("sku,onHand|tea,4x", "line 2: onHand is '4x', but must be a number")]
    [InlineData("sku,onHand,onOrder,due1|tea,4,9,5", "onOrder is 9, but the units due come to 5")]
    [InlineData("sku,onHand,leadTime|tea,4,1.5", "leadTime is '1.5', but must be a whole number")]
    [InlineData("sku,onHand,lead time,leadTime|tea,4,1,2", "lead time and leadTime mean the same")]
    [InlineData("sku,onHand", "has a header and no rows")]
    public void What_could_be_misread_is_refused(string lines, string problem) =>
        Assert.Contains(problem, Assert.Throws<LogException>(() => Read(lines, "tea")).Message);

    /// <summary>The log is daily, and ends on 10 March 2026.</summary>
    [Theory]
    [InlineData("sku,On hand,Committed,Available|tea,70,66,4", "tea 70-66+")]
    [InlineData("sku,Available,Reserved|tea,4,66", "tea 4+")]
    [InlineData("sku,On hand,Lot,Expiry date|tea,9,7,2026-03-10|tea,5,8,2026-03-11", "tea 14-9+")]
    [InlineData(
        "sku,On hand,On order,Expected date|tea,1,30,2026-03-13|pot,1,7,2026-01-01|cup,1,2,",
        "tea 1+0,0,30; pot 1+7; cup 1+2"
    )]
    [InlineData("sku,On hand,On order,ETA|tea,1,30,2026-03-11|pot,0,0,", "tea 1+30; pot 0+0")]
    [InlineData("sku,On hand,On order,Last delivery date|tea,1,30,2026-03-01", "tea 1+30")]
    [InlineData("sku,On hand,Active|tea,1,TRUE|pot,0,FALSE", "tea 1+")]
    [InlineData("sku,On hand,Discontinued|tea,1,no|pot,,yes", "tea 1+")]
    [InlineData("sku,On hand,Status|tea,1,Low stock|pot,2,Do not reorder|cup,3,Inactive", "tea 1+")]
    [InlineData(
        "sku,Stock,Incoming,UoM|tea,6,1,Box of 12|pot,2,0,Dozen|cup,3,0,500 g pack",
        "tea 72+12; pot 24+0; cup 3+0"
    )]
    [InlineData("sku,bin,onHand,onOrder|tea,A1,20,6|tea,B4,15,6|pot,A2,1,2|pot,A3,1,3", "tea 35+6; pot 2+5")]
    [InlineData("sku,On hand|tea,12|pot,not stocked|cup,not stocked", "tea 12+")]
    public void What_limits_its_figures_is_taken_into_account(string lines, string expected)
    {
        using var log = Open("date,item,sold|2026-03-09,tea,1|2026-03-10,tea,2");

        Assert.Equal(expected, Show(Read(lines, "tea pot cup", log)));
    }

    [Fact]
    public void A_row_with_only_its_site_is_a_subtotal() =>
        Assert.Equal(
            "north/tea 4+; south/tea 5+",
            Show(Read("Warehouse,SKU,On hand|north,,11|north,tea,4|north,,7|south,tea,5", "north/tea south/tea"))
        );

    [Theory]
    [InlineData(1, "Lead time (days)", 14, 14)]
    [InlineData(1, "Lead time in weeks", 2, 14)]
    [InlineData(7, "Lieferzeit (Tage)", 10, 2)]
    [InlineData(1, "Lead time (working days)", 10, null)]
    public void A_lead_time_that_names_its_unit_is_converted(int daysApart, string header, int given, int? periods)
    {
        var rows = Enumerable
            .Range(0, 30)
            .Select(period => $"|{new DateOnly(2026, 1, 5).AddDays(period * daysApart):O},tea,3");
        using var log = Open("date,item,sold" + string.Concat(rows));

        var stock = Read($"sku,onHand,{header}|tea,4,{given}", "tea", log);

        Assert.Equal(periods, stock.ApplyTo(Scenarios.Adaptive).Items.GetValueOrDefault("tea")?.LeadTime);
        Assert.Equal(periods is null, stock.Warnings.Count > 0);
    }

    [Fact]
    public void A_negative_or_blank_stock_is_named()
    {
        var stock = Read("sku,onHand|tea,-3|pot,|cup,2", "tea pot cup");

        Assert.Equal("tea 0+; cup 2+", Show(stock));
        Assert.Collection(
            stock.Warnings,
            warning => Assert.EndsWith("onHand is negative, and is taken as 0, for: 'tea'.", warning),
            warning => Assert.EndsWith("onHand is blank, so there is no advice for: 'pot'.", warning)
        );
    }

    [Fact]
    public void Its_settings_replace_the_scenarios_item_by_item()
    {
        var stock = Read("sku,description,onHand,Fill rate,Pack size|tea,Green tea,3,98%,|pot,,1,,6", "tea pot");

        var items = stock.ApplyTo(Scenarios.Adaptive).Items;

        Assert.Equal(Scenarios.Adaptive.Inventory with { FillRate = 0.98 }, items["tea"]);
        Assert.Equal(Scenarios.Adaptive.Inventory with { PackSize = 6 }, items["pot"]);
        Assert.Equal(("Green tea", null), (stock.NameOf("tea"), stock.NameOf("pot")));
    }

    [Fact]
    public void Another_unit_converts_the_stock_and_names_the_settings_that_it_leaves()
    {
        var path = Write("sku,onHand,Lead time,Pack size\ntea,2.5,3,5");

        var stock = StockList.Read(path, ["tea"], new() { Unit = 0.1 });

        Assert.Equal("tea 25+", Show(stock));
        Assert.Contains("in that unit already: Pack size.", Assert.Single(stock.Warnings));
    }

    /// <summary>As "tea 4+6", which is 4 on hand and 6 on order. In "tea 4-1+6", one is unavailable.</summary>
    private static string Show(StockList stock) =>
        string.Join(
            "; ",
            stock.Levels.Select(level =>
                $"{level.Key} "
                + $"{level.OnHand}{-level.Unavailable:#;-#;}+{level.OnOrder}{string.Join(',', level.Due ?? [])}"
            )
        );

    private StockList Read(string lines, string keys, Log log = null) =>
        StockList.Read(Write(lines.Replace('|', '\n')), keys.Split(' '), new() { Log = log });
}
